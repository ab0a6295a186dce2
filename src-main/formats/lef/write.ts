// Sorts the statements of any number of LEF files into one technology file and one cell file. Each statement keeps
// its text and the comments before it, and writing what was written gives the same bytes.
import { groupBy, minBy, unique } from '../../base/collections.ts';
import { lefShapes } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { layersByName } from '../../db/technology.ts';
import type { Interval } from '../../geometry/rect.ts';
import { bytesOf } from '../source.ts';
import { splice } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { NAMED } from './grammar.ts';
import { endOfLine, lineAfter } from './lines.ts';
import { meaningOf } from './read.ts';
import type { Lef } from './read.ts';
import { childOf, childrenOf, hasStatement, nameOf, withKeyword, wordsOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { databaseUnits } from './technology.ts';
import { propertyDefinitions, withStandIns } from './write-definitions.ts';
import { macroEdits, variantEdits } from './write-macro.ts';

/**
 * `given` is the library that `lef` holds, with the changes that `macroEdits` can make, variants after its cells, another
 * spacing table, and other numbers of masks.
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
  const spans = new Map(lef.files.flatMap(spansOf));
  const textOf = (statement: Statement): string => {
    const text = splice(statement.file.text, edits.get(statement) ?? [], ...spans.get(statement)!);
    return text.endsWith('\n') ? text : `${text}\n`;
  };
  const written = new Set([tech, cells].flatMap(({ opening, body, extensions }) => opening.concat(body, extensions)));
  // The comments of a repeated definition go with it.
  const isLeftOut = (statement: Statement): boolean => !written.has(statement) && !NAMED.has(statement.keyword);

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
        ...unique([...files].map((file) => leftoverCommentsOf(file, isLeftOut))),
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
  const layers = layersByName(technology);
  const masters = new Map(macros.map((macro) => [macro.cell.name, macro]));
  return cells.slice(macros.length).map((cell) => {
    const macro = masters.get(cell.variantOf!)!;
    const { file, start, end } = macro.block;
    return `\n${splice(file.text, [...macroEdits(macro, cell, layers), ...variantEdits(macro, cell.name)], start, end)}\n`;
  });
}

function editsFor(lef: Lef, { technology, cells }: Library): Map<Statement, Edit[]> {
  const layers = layersByName(technology);
  const edits = new Map(lef.macros.map((macro, i) => [macro.block, macroEdits(macro, cells[i], layers)]));
  const masks = new Map<string, number>();
  for (const { layer, mask } of cells.flatMap(lefShapes))
    if (mask) masks.set(layer, Math.max(2, mask, masks.get(layer) ?? layers.get(layer)?.masks ?? 0));
  for (const { name, masks: count } of technology.layers) if (count && !masks.has(name)) masks.set(name, count);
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
  if (declared) return Number(declared.text) === count ? [] : [{ ...declared, text: String(count) }];
  const type = childOf(layer, 'TYPE');
  return [lineAfter((type ?? layer.args[0]).end, type ?? layer, `MASK ${count} ;`)];
}

/** A file has each of these once, and opens with them. */
const HEADER = ['VERSION', 'NAMESCASESENSITIVE', 'BUSBITCHARS', 'DIVIDERCHAR', 'UNITS'];
const SETTINGS = ['MANUFACTURINGGRID', 'USEMINSPACING', 'CLEARANCEMEASURE', 'NOWIREEXTENSIONATPIN'];
/** They hold for the names that follow, so a file that differs from the one before keeps its own. */
const NAME_RULES = ['BUSBITCHARS', 'DIVIDERCHAR'];
/** A definition may name only those of the stages before its own, and of its own stage that come earlier. */
const STAGES = new Map(
  ['FIXEDMASK', 'LAYER', 'MAXVIASTACK VIA VIARULE SPACING', 'NONDEFAULTRULE', 'MACRO', 'BEGINEXT'].flatMap(
    (keywords, stage) => keywords.split(' ').map((keyword) => [keyword, stage]),
  ),
);

interface Order {
  /** Before the property definitions. */
  opening: Statement[];
  body: Statement[];
  /** After all else. */
  extensions: Statement[];
}

/** The top-level statements of one written file, in LEF's order. `files` are those that it stands for, and `isOwn` picks its statements. */
function orderOf(lef: Lef, files: ReadonlySet<LefFile>, isOwn: (statement: Statement) => boolean): Order {
  const header = HEADER.flatMap((keyword) => headerStatement(withKeyword(lef.statements, keyword), files));
  const inForce = new Map(header.map((statement) => [statement.keyword, meaningOf(statement)]));
  const seen = new Set<string>();
  const kept = lef.statements.filter((statement) => {
    const { keyword, file } = statement;
    if (NAME_RULES.includes(keyword) && files.has(file) && meaningOf(statement) !== inForce.get(keyword))
      return inForce.set(keyword, meaningOf(statement));
    if (HEADER.includes(keyword) || keyword === 'PROPERTYDEFINITIONS' || keyword === 'END') return false;
    if (!isOwn(statement)) return false;
    if (!SETTINGS.includes(keyword) && keyword !== 'FIXEDMASK') return true;
    return !seen.has(meaningOf(statement)) && seen.add(meaningOf(statement));
  });
  const bySetting = groupBy(kept, ({ keyword }) => SETTINGS.includes(keyword));
  const staged = inStages(bySetting.get(false) ?? []);
  const last = staged.findIndex(({ keyword }) => keyword === 'BEGINEXT');
  return {
    opening: [...header, ...(bySetting.get(true) ?? [])],
    body: last < 0 ? staged : staged.slice(0, last),
    extensions: last < 0 ? [] : staged.slice(last),
  };
}

/** The one from the written file's own files, or else from any. Of several UNITS, the finest. */
function headerStatement(all: readonly Statement[], files: ReadonlySet<LefFile>): Statement[] {
  const coarseness = (statement: Statement): number => (statement.keyword === 'UNITS' ? -databaseUnits(statement) : 0);
  const best = minBy(all, (statement) => 2 * coarseness(statement) + Number(!files.has(statement.file)));
  return best && (best.keyword !== 'VERSION' || files.has(best.file)) ? [best] : [];
}

/** A statement of no stage stays behind the one that it follows, but a site goes before the macros. */
function inStages(statements: readonly Statement[]): Statement[] {
  const [macros, ends] = [STAGES.get('MACRO')!, STAGES.get('BEGINEXT')!];
  let stage = STAGES.get('LAYER')!;
  const staged = statements.map((statement) => {
    const own = STAGES.get(statement.keyword);
    if (own && own !== ends) stage = own;
    return { statement, stage: own ?? (statement.keyword === 'SITE' ? Math.min(stage, macros - 1) : stage) };
  });
  return staged.sort((a, b) => a.stage - b.stage).map(({ statement }) => statement);
}

/** Past the rest of the line, if that is only white space or a comment. */
function pastLine(text: string, position: number): number {
  const end = endOfLine(text, position);
  return text[end] === '\n' ? end + 1 : end;
}

/** The comments that open a file, such as its licence. */
const preambleOf = ({ text, statements }: LefFile): string =>
  text.slice(0, text.lastIndexOf('\n', statements[0].start) + 1);

/** For each top-level statement, the text that goes with it, comments included: from the end of the one before to the end of its line. */
function spansOf(file: LefFile): [Statement, Interval][] {
  let position = preambleOf(file).length;
  return file.statements.map((statement) => [statement, [position, (position = pastLine(file.text, statement.end))]]);
}

/** The comments around the statements that are left out or made anew, and those that end the file. */
function leftoverCommentsOf(file: LefFile, isLeftOut: (statement: Statement) => boolean): string {
  const { text } = file;
  const spans = spansOf(file);
  const stretches = spans.flatMap(([statement, [start, end]]) => {
    if (!isLeftOut(statement)) return [];
    const inner =
      statement.keyword === 'PROPERTYDEFINITIONS'
        ? statement.children.flatMap((child) => [child.start, endOfLine(text, child.end)])
        : [statement.start, statement.end];
    const cuts = [start, ...inner, end];
    return cuts.flatMap((cut, i) => (i % 2 === 0 ? [text.slice(cut, cuts[i + 1])] : []));
  });
  const comments = [...stretches, text.slice(spans.at(-1)![1][1])].join('\n').match(/#.*/g) ?? [];
  return comments.map((comment) => `${comment}\n`).join('');
}
