import { groupBy, mostCommon } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import type { Technology } from '../../model/technology.ts';
import type { Source } from '../source.ts';
import { isNumber } from './arguments.ts';
import { readMacro } from './macro.ts';
import type { Macro } from './macro.ts';
import { nameOf, parseLef, placeOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { readSite, readTechnology } from './technology.ts';

/** Any number of LEF files, read as one library. */
export interface Lef {
  /** Those with layers come first. */
  files: LefFile[];
  /** The top-level statements of all files, without repeated definitions. */
  statements: Statement[];
  technology: Technology;
  macros: Macro[];
}

const DEFINITIONS = ['LAYER', 'VIA', 'VIARULE', 'NONDEFAULTRULE', 'SITE', 'MACRO'];

export const hasStatement = (file: LefFile, keyword: string): boolean =>
  file.statements.some((statement) => statement.keyword === keyword);

export function readLef(sources: readonly Source[]): Lef {
  const files = sources.map(parseLef).sort((a, b) => layerCount(b) - layerCount(a));
  files.forEach(requireContent);
  const statements = withoutRepeats(files.flatMap((file) => file.statements));
  const technology = readTechnology(statements);
  const known = {
    layers: new Map(technology.layers.map((layer) => [layer.name, layer])),
    vias: new Map(technology.vias.map((via) => [via.name, via])),
  };
  const macros = statements.filter(({ keyword }) => keyword === 'MACRO').map((block) => readMacro(block, known));
  // Abstract generators call any cell a BLOCK unless told otherwise; one as high as a row is a cell.
  const rowHeight = mostCommon(macros.flatMap(({ cell }) => (cell.inRows ? [cell.height] : [])));
  for (const { cell } of macros)
    cell.inRows ||= cell.class[0] === 'BLOCK' && cell.height > 0 && cell.height === rowHeight;
  if (statements.some(({ keyword }) => keyword === 'FIXEDMASK')) for (const { cell } of macros) cell.fixedMask = true;
  return { files, statements, technology, macros };
}

const layerCount = (file: LefFile): number => file.statements.filter(({ keyword }) => keyword === 'LAYER').length;

function requireContent(file: LefFile): void {
  if ([...DEFINITIONS, 'PROPERTYDEFINITIONS'].some((keyword) => hasStatement(file, keyword))) return;
  throw new InputError(
    placeOf(file.statements.at(-1)!),
    'the file ends without defining any layer, via, site or macro.',
    'Check that it is a LEF file, and that it is not cut off.',
  );
}

/** A name defined twice in the same way counts once. In two ways it is ambiguous: tools differ on which one wins. */
function withoutRepeats(statements: readonly Statement[]): Statement[] {
  const definitions = statements.filter(({ keyword }) => DEFINITIONS.includes(keyword));
  const repeats = new Set<Statement>();
  for (const [first, ...later] of groupBy(definitions, (block) => `${block.keyword} ${nameOf(block)}`).values()) {
    for (const block of later) {
      if (meaningOf(block) !== meaningOf(first)) {
        throw new InputError(
          placeOf(block),
          `${block.keyword.toLowerCase()} ${nameOf(block)} is defined twice, and differs from the one at ${placeOf(first)}.`,
          'Remove one of the two.',
        );
      }
      repeats.add(block);
    }
  }
  return statements.filter((statement) => !repeats.has(statement));
}

/** Equal for two statements that differ only in layout, case and the spelling of numbers. */
export function meaningOf(statement: Statement): string {
  if (statement.keyword === 'SITE' && statement.children.length > 0) return JSON.stringify(readSite(statement));
  const words = statement.args.map(({ text }) =>
    isNumber(text) ? Number(text) : text.toUpperCase().replace(/\s+/g, ' '),
  );
  return `${statement.keyword} ${words.join(' ')} (${statement.children.map(meaningOf).join()})`;
}
