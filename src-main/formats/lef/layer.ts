// What Sidewall needs of a LAYER's rules.
import { PER_MICRON } from '../../base/units.ts';
import type { Layer } from '../../db/technology.ts';
import type { Point } from '../../geometry/rect.ts';
import { Arguments, lengthOf, readAll } from './arguments.ts';
import { readLayerRules } from './layer-rules.ts';
import { after, propertyValues, statementsIn } from './properties.ts';
import { childOf, childrenOf, nameOf, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';

type Rule = string[];

/** Each starts with the least width that it allows. */
const WIDTH_PROPERTIES = ['LEF58_WIDTH', 'LEF58_MINWIDTH', 'LEF58_WIDTHTABLE', 'LEF58_SPANLENGTHTABLE'];

const largest = (words: readonly (string | undefined)[]): number | undefined =>
  words.map(lengthOf).reduce((most, length) => (length === undefined ? most : Math.max(length, most ?? 0)), undefined);

export function readLayer(block: Statement): Layer {
  // A table of current densities has a WIDTH of its own, just before its entries.
  const own = block.children.filter((_, i) => block.children[i + 1]?.keyword !== 'TABLEENTRIES');
  const value = <T>(keyword: string, read: (args: Arguments) => T): T | undefined => {
    const statement = own.findLast((child) => child.keyword === keyword);
    return statement && readAll(statement, read);
  };
  const property = (name: string): Rule[] =>
    propertyValues(block, name)
      .flatMap(statementsIn)
      .map((rule) => rule.map((word) => word.toUpperCase()));

  const type = value('TYPE', readWord);
  const direction = value('DIRECTION', readWord);
  const width = value('WIDTH', readSize);
  const area = value('AREA', readAmount);
  const wrongWayWidth = largest(
    WIDTH_PROPERTIES.flatMap(property)
      .filter((rule) => rule.includes('WRONGDIRECTION'))
      .map((rule) => rule[1]),
  );
  const spacings = childrenOf(block, 'SPACING').map((statement) => {
    new Arguments(statement).number();
    return wordsOf(statement);
  });
  const rowPitch = property('LEF58_PITCH')[0] ?? [];
  const [pitch, edge] = [after(rowPitch, 'PITCH'), after(rowPitch, 'FIRSTLASTPITCH')].map(lengthOf);
  const kind = type === 'routing' || type === 'cut' ? type : 'other';
  return {
    name: nameOf(block),
    type: kind,
    ...((type === 'implant' || type === 'overlap') && { purpose: type }),
    ...(kind === 'other' && wellOf(block)),
    masks: value('MASK', (args) => Number(args.matching(/^\d{1,2}$/, 'a count of masks'))),
    direction: direction === 'horizontal' || direction === 'vertical' ? direction : undefined,
    width,
    ...(wrongWayWidth !== undefined && { wrongWayWidth }),
    ...leastSpacing(spacings, childrenOf(block, 'SPACINGTABLE').map(wordsOf), width ?? 0),
    endSpacing: largest([
      ...[...spacings, ...property('LEF58_SPACING').map((rule) => rule.slice(1))]
        .filter((rule) => after(rule, 'ENDOFLINE'))
        .map((rule) => after(rule, 'ENDTOEND') ?? rule[0]),
      ...property('LEF58_EOLKEEPOUT').map((rule) => after(rule, 'EXTENSION', 2)),
    ]),
    minArea: area === undefined ? undefined : Math.round(area * PER_MICRON ** 2),
    pitch: value('PITCH', (args) => readPair(args, readSize)),
    offset: value('OFFSET', (args) => readPair(args, () => Math.round(args.number() * PER_MICRON) + 0)),
    rowTracks: pitch && edge && pitch > 0 && edge > 0 ? { pitch, edge } : undefined,
    wireExtension: lengthOf(childOf(block, 'WIREEXTENSION')?.args[0]?.text),
    ...readLayerRules(kind, width, own.flatMap(rulesIn)),
  };
}

/** A statement's words, led by its keyword; or those of each statement in a LEF57 or LEF58 property, led by its name. */
function rulesIn(statement: Statement): Rule[] {
  const words = wordsOf(statement);
  if (statement.keyword !== 'PROPERTY') return [[statement.keyword, ...words]];
  return statement.args.flatMap((value, i) =>
    i % 2 === 1 && /^LEF5\d_/.test(words[i - 1])
      ? statementsIn(value).map((rule) => [words[i - 1], ...rule.map((word) => word.toUpperCase())])
      : [],
  );
}

const readWord = (args: Arguments): string => args.name().toLowerCase();

function readAmount(args: Arguments): number {
  const amount = args.number();
  return amount < 0 ? args.fail('a width, pitch or area cannot be negative.') : amount;
}

/** A rule is no geometry, so the nearest length will do. */
const readSize = (args: Arguments): number => Math.round(readAmount(args) * PER_MICRON) + 0;

function readPair(args: Arguments, read: (args: Arguments) => number): Point {
  const x = read(args);
  return [x, args.atNumber ? read(args) : x];
}

/** The space that two wires of the layer's own width, or two cuts of different nets, must always keep. */
function leastSpacing(spacings: Rule[], tables: Rule[], width: number): Pick<Layer, 'spacing' | 'centreToCentre'> {
  const fromCentres = spacings.filter((rule) => rule.length === 2 && rule[1] === 'CENTERTOCENTER');
  const always = spacings.filter((rule) => rule.length === 1);
  if (always.length === 0 && fromCentres.length > 0)
    return { spacing: largest(fromCentres.map((rule) => rule[0])), centreToCentre: true };
  const inRange = spacings.filter(
    (rule) => rule.length === 4 && rule[1] === 'RANGE' && lengthOf(rule[2])! <= width && width <= lengthOf(rule[3])!,
  );
  const tabled = tables
    .filter((table) => table[0] === 'PARALLELRUNLENGTH' || table[0] === 'TWOWIDTHS')
    .map((table) => after(table, 'WIDTH', after(table, 'WIDTH', 1) === 'PRL' ? 3 : 1));
  return {
    spacing: largest([...always, ...inRange].map((rule) => rule[0])) ?? largest(tabled),
    centreToCentre: false,
  };
}

/** By its LEF58_TYPE, or else by its name. */
function wellOf(block: Statement): Pick<Layer, 'purpose'> {
  const stated = propertyValues(block, 'LEF58_TYPE').flatMap(statementsIn).at(0)?.[1] ?? nameOf(block);
  if (/^d?n[-_]?w(ell?)?\d*$|^well$/i.test(stated)) return { purpose: 'nwell' };
  return /^p[-_]?w(ell?)?\d*$|^p?[-_]?sub(strate)?$/i.test(stated) ? { purpose: 'pwell' } : {};
}
