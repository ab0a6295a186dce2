// Sorts the statements of any number of LEF files into one technology file and one cell file. Each statement keeps
// its text and the comments before it, and writing what was written gives the same bytes.
import { lefShapes } from '../../model/cell.ts';
import { groupBy, minBy, unique } from '../../model/collections.ts';
import type { Library } from '../../model/library.ts';
import { isOwnEdgeType } from '../../model/technology.ts';
import type { EdgeSpacing } from '../../model/technology.ts';
import { microns } from '../../model/units.ts';
import { bytesOf } from '../source.ts';
import { splice } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { MARKS } from './marks.ts';
import { EDGE_SPACING_TABLE, EDGE_TYPE, isEdgeSpacingTable, propertyValues, tableEntries } from './properties.ts';
import { hasStatement, meaningOf } from './read.ts';
import type { Lef } from './read.ts';
import { childOf, nameOf, wordsOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { databaseUnits } from './technology.ts';
import { lineAfter, macroEdits, variantEdits } from './write-macro.ts';

/** Statements that a file has once, in the order in which they open it. */
const HEADER = ['VERSION', 'NAMESCASESENSITIVE', 'BUSBITCHARS', 'DIVIDERCHAR', 'UNITS'];
const SETTINGS = ['MANUFACTURINGGRID', 'USEMINSPACING', 'CLEARANCEMEASURE', 'NOWIREEXTENSIONATPIN', 'FIXEDMASK'];

/** `library` is the one that `lef` holds, with the changes that `macroEdits` can make, variants after its cells, and another spacing table. */
export function writeLef(lef: Lef, library: Library): { tech: Uint8Array; cells: Uint8Array } {
  const edits = editsFor(lef, library);
  const passages = new Map(lef.files.flatMap(passagesOf));
  const textOf = (statement: Statement): string => {
    const [start, end] = passages.get(statement)!;
    return splice(statement.file.text, edits.get(statement) ?? [], start, end).replace(/(?<!\n)$/, '\n');
  };
  const inCells = ({ keyword, file }: Statement): boolean => keyword === 'MACRO' || isCellFile(file);

  const assemble = (
    files: LefFile[],
    statements: Statement[],
    definitions: string,
    added: string[] = [],
  ): Uint8Array => {
    const first = (keyword: string): Statement[] => headerStatement(keyword, files, lef);
    const settings = statements.filter(({ keyword }) => SETTINGS.includes(keyword));
    const others = statements.filter(
      ({ keyword }) => ![...HEADER, ...SETTINGS, 'PROPERTYDEFINITIONS', 'END'].includes(keyword),
    );
    return bytesOf(
      [
        ...unique(files.map(preambleOf)),
        ...(first('VERSION').length > 0 ? [] : ['VERSION 5.8 ;\n']),
        ...HEADER.flatMap(first).map(textOf),
        ...[...groupBy(settings, meaningOf).values()].map(([statement]) => textOf(statement)),
        definitions,
        ...others.map(textOf),
        ...added,
        ...unique(files.map(closingCommentsOf)),
        '\nEND LIBRARY\n',
      ].join(''),
    );
  };

  const blocks = lef.statements.filter(({ keyword }) => keyword === 'PROPERTYDEFINITIONS');
  const definitions = blocks.flatMap((block) => block.children);
  const plain = definitions.filter((definition) => !isEdgeSpacingTable(definition));
  const table = spacingTable(definitions.filter(isEdgeSpacingTable), library.technology.edgeSpacing);
  const forCells = plain.filter((d) => isCellFile(d.file) || ['MACRO', 'PIN'].includes(d.keyword));
  const undeclared = [
    ...(library.cells.some((cell) => cell.edgeTypes.length > 0) ? [EDGE_TYPE] : []),
    ...(lef.macros.some(({ block }) => propertyValues(block, MARKS).length > 0) ? [MARKS] : []),
  ].filter((name) => !forCells.some((definition) => wordsOf(definition)[0] === name));
  return {
    tech: assemble(
      lef.files.filter((file) => !isCellFile(file)),
      lef.statements.filter((statement) => !inCells(statement)),
      propertyDefinitions(
        plain.filter((definition) => !forCells.includes(definition)),
        table,
      ),
    ),
    cells: assemble(
      lef.files.filter((file) => hasStatement(file, 'MACRO')),
      lef.statements.filter(inCells),
      propertyDefinitions(
        forCells,
        undeclared.map((name) => `MACRO ${name} STRING ;`),
      ),
      variantsOf(lef, library),
    ),
  };
}

function variantsOf({ macros }: Lef, { technology, cells }: Library): string[] {
  const layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
  return cells.slice(macros.length).map((cell) => {
    const macro = macros.find((other) => other.cell.name === cell.variantOf)!;
    const { file, start, end } = macro.block;
    return `\n${splice(file.text, [...macroEdits(macro, cell, layers), ...variantEdits(macro, cell.name)], start, end)}\n`;
  });
}

const isCellFile = (file: LefFile): boolean => hasStatement(file, 'MACRO') && !hasStatement(file, 'LAYER');

function editsFor(lef: Lef, { technology, cells }: Library): Map<Statement, Edit[]> {
  const layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
  const edits = new Map(lef.macros.map((macro, i) => [macro.block, macroEdits(macro, cells[i], layers)]));
  const masks = new Map<string, number>();
  for (const { layer, mask } of cells.flatMap(lefShapes))
    if (mask) masks.set(layer, Math.max(2, mask, masks.get(layer) ?? 0));
  for (const statement of lef.statements) {
    const { keyword, args } = statement;
    // Masks came with LEF 5.8.
    if (keyword === 'VERSION' && Number(args[0]?.text) < 5.8) edits.set(statement, [{ ...args[0], text: '5.8' }]);
    if (keyword === 'LAYER' && masks.has(nameOf(statement))) {
      edits.set(statement, declareMasks(statement, masks.get(nameOf(statement))!));
    }
  }
  return edits;
}

function declareMasks(layer: Statement, count: number): Edit[] {
  const declared = childOf(layer, 'MASK')?.args[0];
  if (declared) return Number(declared.text) >= count ? [] : [{ ...declared, text: String(count) }];
  const type = childOf(layer, 'TYPE');
  return [lineAfter((type ?? layer.args[0]).end, type ?? layer, `MASK ${count} ;`)];
}

/** The statement of this keyword from the output's own files, or else from any. Of several UNITS, the finest. */
function headerStatement(keyword: string, files: readonly LefFile[], lef: Lef): Statement[] {
  const all = lef.statements.filter((statement) => statement.keyword === keyword);
  const coarseness = (statement: Statement): number => (keyword === 'UNITS' ? -databaseUnits(statement) : 0);
  const best = minBy(all, (statement) => 2 * coarseness(statement) + Number(!files.includes(statement.file)));
  return best && (keyword !== 'VERSION' || files.includes(best.file)) ? [best] : [];
}

function propertyDefinitions(definitions: readonly Statement[], added: readonly string[]): string {
  const distinct = groupBy(definitions, (definition) => `${definition.keyword} ${nameOf(definition)}`);
  const lines = [...distinct.values()].map(([{ file, start, end }]) =>
    file.text.slice(start, endOfLine(file.text, end)).trimEnd(),
  );
  const body = [...lines, ...added].map((line) => `  ${line}\n`).join('');
  return body && `\nPROPERTYDEFINITIONS\n${body}END PROPERTYDEFINITIONS\n`;
}

/** The user's entries as they were, then Sidewall's. */
function spacingTable(given: readonly Statement[], spacings: readonly EdgeSpacing[]): string[] {
  const tables = given.map(tableEntries);
  const kept = tables.flatMap(({ entries }) => entries).filter((words) => !isOwnEdgeType(words[0]));
  const own = spacings.filter(({ a }) => isOwnEdgeType(a)).map(({ a, b, spacing }) => [a, b, microns(spacing)]);
  const entries = unique([...kept, ...own].map((words) => `\n    EDGETYPE ${words.join(' ')}`));
  const head = ['CELLEDGESPACINGTABLE', ...unique(tables.flatMap((table) => table.head))].join(' ');
  return entries.length > 0 ? [`LIBRARY ${EDGE_SPACING_TABLE} STRING "${head}${entries.join('')} ;" ;`] : [];
}

/** Past the rest of the line, if that is only white space or a comment. */
function endOfLine(text: string, position: number): number {
  const rest = /[ \t]*(#.*)?(\n|$)/y;
  rest.lastIndex = position;
  return position + (rest.exec(text)?.[0].length ?? 0);
}

/** The comments that open a file, such as its licence. */
const preambleOf = ({ text, statements }: LefFile): string =>
  text.slice(0, text.lastIndexOf('\n', statements[0].start) + 1);

/** For each top-level statement, its stretch of the text: from the end of the one before to the end of its line. */
function passagesOf(file: LefFile): [Statement, [number, number]][] {
  let position = preambleOf(file).length;
  return file.statements.map((statement) => [statement, [position, (position = endOfLine(file.text, statement.end))]]);
}

/** The comments that no written statement carries: those around PROPERTYDEFINITIONS and END LIBRARY. */
function closingCommentsOf(file: LefFile): string {
  const passages = passagesOf(file);
  const stretches = passages.flatMap(([{ keyword, children }, [start, end]]) => {
    if (keyword !== 'END' && keyword !== 'PROPERTYDEFINITIONS') return [];
    const cuts = [start, ...children.flatMap((child) => [child.start, endOfLine(file.text, child.end)]), end];
    return cuts.flatMap((cut, i) => (i % 2 === 0 ? [file.text.slice(cut, cuts[i + 1])] : []));
  });
  const comments = [...stretches, file.text.slice(passages.at(-1)![1][1])].join('\n').match(/#.*/g) ?? [];
  return comments.map((comment) => `${comment}\n`).join('');
}
