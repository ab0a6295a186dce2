// Sorts the statements of any number of LEF files into one technology file and one cell file. Each statement keeps
// its text and the comments before it, and writing what was written gives the same bytes.
import { unique } from '../../base/collections.ts';
import { lefShapes } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { bytesOf } from '../source.ts';
import { splice } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { NAMED } from './grammar.ts';
import { lineAfter } from './lines.ts';
import { looseCommentsOf, passagesOf, preambleOf } from './passages.ts';
import type { Lef } from './read.ts';
import { orderOf } from './statement-order.ts';
import type { Order } from './statement-order.ts';
import { childOf, childrenOf, hasStatement, nameOf, wordsOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { propertyDefinitions, withStandIns } from './write-definitions.ts';
import { macroEdits, variantEdits } from './write-macro.ts';

/**
 * `given` is the library that `lef` holds, with the changes that `macroEdits` can make, variants after its cells, and
 * another spacing table.
 */
export function writeLef(lef: Lef, given: Library): { tech: Uint8Array; cells: Uint8Array } {
  const library = withStandIns(lef, given);
  const withMacros = new Set(lef.files.filter((file) => hasStatement(file, 'MACRO')));
  const cellFiles = new Set([...withMacros].filter((file) => !hasStatement(file, 'LAYER')));
  const techFiles = new Set(lef.files.filter((file) => !cellFiles.has(file)));
  const inCells = ({ keyword, file }: Statement): boolean => keyword === 'MACRO' || cellFiles.has(file);
  const tech = orderOf(lef, techFiles, (statement) => !inCells(statement));
  const cells = orderOf(lef, withMacros, inCells);

  const edits = editsFor(lef, library);
  const passages = new Map(lef.files.flatMap(passagesOf));
  const textOf = (statement: Statement): string => {
    const text = splice(statement.file.text, edits.get(statement) ?? [], ...passages.get(statement)!);
    return text.endsWith('\n') ? text : `${text}\n`;
  };
  const written = new Set([tech, cells].flatMap(({ opening, body, extensions }) => opening.concat(body, extensions)));
  // The comments of a repeated definition go with it.
  const isLoose = (statement: Statement): boolean => !written.has(statement) && !NAMED.has(statement.keyword);

  const assemble = (files: Set<LefFile>, order: Order, definitions: string, added: string[]): Uint8Array =>
    bytesOf(
      [
        ...unique([...files].map(preambleOf)),
        order.opening[0]?.keyword === 'VERSION' ? '' : 'VERSION 5.8 ;\n',
        ...order.opening.map(textOf),
        definitions,
        ...order.body.map(textOf),
        ...added,
        ...order.extensions.map(textOf),
        ...unique([...files].map((file) => looseCommentsOf(file, isLoose))),
        '\nEND LIBRARY\n',
      ].join(''),
    );
  const definitions = propertyDefinitions(lef, library, cellFiles);
  return {
    tech: assemble(techFiles, tech, definitions.tech, []),
    cells: assemble(withMacros, cells, definitions.cells, variantsOf(lef, library)),
  };
}

function variantsOf({ macros }: Lef, { technology, cells }: Library): string[] {
  const layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
  const masters = new Map(macros.map((macro) => [macro.cell.name, macro]));
  return cells.slice(macros.length).map((cell) => {
    const macro = masters.get(cell.variantOf!)!;
    const { file, start, end } = macro.block;
    return `\n${splice(file.text, [...macroEdits(macro, cell, layers), ...variantEdits(macro, cell.name)], start, end)}\n`;
  });
}

function editsFor(lef: Lef, { technology, cells }: Library): Map<Statement, Edit[]> {
  const layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
  const edits = new Map(lef.macros.map((macro, i) => [macro.block, macroEdits(macro, cells[i], layers)]));
  const masks = new Map<string, number>();
  for (const { layer, mask } of cells.flatMap(lefShapes))
    if (mask) masks.set(layer, Math.max(2, mask, masks.get(layer) ?? 0));
  for (const statement of lef.statements) {
    const { keyword } = statement;
    const replace = (text: string): unknown =>
      edits.set(statement, [{ start: statement.start + keyword.length, end: statement.close, text: ` ${text} ` }]);
    // Masks came with LEF 5.8, which always tells upper from lower case.
    if (keyword === 'VERSION' && !(parseFloat(wordsOf(statement)[0]) >= 5.8)) replace('5.8');
    if (keyword === 'NAMESCASESENSITIVE' && wordsOf(statement)[0] !== 'ON') replace('ON');
    if (keyword === 'LAYER' && masks.has(nameOf(statement)))
      edits.set(statement, declareMasks(statement, masks.get(nameOf(statement))!));
  }
  return edits;
}

function declareMasks(layer: Statement, count: number): Edit[] {
  const declared = childrenOf(layer, 'MASK').at(-1)?.args[0];
  if (declared) return Number(declared.text) >= count ? [] : [{ ...declared, text: String(count) }];
  const type = childOf(layer, 'TYPE');
  return [lineAfter((type ?? layer.args[0]).end, type ?? layer, `MASK ${count} ;`)];
}
