import type { Technology } from '../../db/technology.ts';
import type { Source } from '../source.ts';
import { inStackOrder } from './file-order.ts';
import { NAMED } from './grammar.ts';
import { repeatAllowance, statementAllowance } from './limits.ts';
import { readMacro } from './macro.ts';
import type { Macro } from './macro.ts';
import { parseLef } from './parse.ts';
import { withoutRepeats } from './repeats.ts';
import { settleStandardCells } from './standard-cells.ts';
import { failAt, withKeyword } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { readTechnology } from './technology.ts';

/** Any number of LEF files, read as one library. */
export interface Lef {
  /** Those with layers come first. */
  files: LefFile[];
  /** The top-level statements of all files, without repeated definitions. */
  statements: Statement[];
  technology: Technology;
  macros: Macro[];
}

export function readLef(sources: readonly Source[]): Lef {
  const [allowance, repeats] = [statementAllowance(), repeatAllowance()];
  const files = inStackOrder(sources.map((source) => parseLef(source, allowance)));
  files.forEach(requireContent);
  const statements = withoutRepeats(files.flatMap((file) => file.statements));
  const technology = readTechnology(statements, repeats);
  const known = {
    layers: new Map(technology.layers.map((layer) => [layer.name, layer])),
    vias: new Map(technology.vias.map((via) => [via.name, via])),
    repeats,
    unreadRules: new Set(technology.unreadRules),
  };
  const macros = withKeyword(statements, 'MACRO').map((block) => readMacro(block, known));
  technology.unreadRules = [...known.unreadRules];
  settleStandardCells(macros, technology);
  if (statements.some(({ keyword }) => keyword === 'FIXEDMASK')) for (const { cell } of macros) cell.fixedMask = true;
  return { files, statements, technology, macros };
}

/** A file of settings alone must say that it is whole. */
function requireContent({ statements }: LefFile): void {
  if (statements.some(({ keyword }) => NAMED.has(keyword) || keyword === 'PROPERTYDEFINITIONS' || keyword === 'END'))
    return;
  failAt(
    statements.at(-1)!,
    'the file ends without defining any layer, via, site or macro.',
    'Check that it is a LEF file, and that it is not cut off.',
  );
}
