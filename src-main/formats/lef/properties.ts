// Properties, whose value may be a string of statements: LEF58's edge types and their spacings, and Sidewall's marks.
import { microns } from '../../base/units.ts';
import { SIDES } from '../../db/cell.ts';
import type { EdgeType, Mark } from '../../db/cell.ts';
import type { EdgeSpacing } from '../../db/technology.ts';
import { hasArea, translate } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { decode, isNumber } from '../source.ts';
import { lengthOf } from './arguments.ts';
import { childrenOf, failAt, nameOf, refuseRunOn, wordsOf } from './syntax.ts';
import type { Position, Statement } from './syntax.ts';
import type { Token } from './tokens.ts';

/** The value of each property of that name in a block. One PROPERTY statement may set several. */
export function propertyValues(block: Statement, name: string): Token[] {
  return childrenOf(block, 'PROPERTY').flatMap(({ args }) =>
    args.filter((_, i) => i % 2 === 1 && args[i - 1].text.toUpperCase() === name),
  );
}

/** A PROPERTY has pairs of a name and a value, unless it runs on into a statement with one of these keywords. */
export function refuseSwallowed(property: Statement, keywords: readonly string[]): void {
  const words = wordsOf(property);
  const isPaired = words.length % 2 === 0 && !words.some((word, i) => i % 2 === 0 && isNumber(word));
  if (!isPaired && words.some((word) => keywords.includes(word))) refuseRunOn(property);
}

/** The statements in a property's string, each as its words. */
export function statementsIn(value: Token): string[][] {
  return value.text
    .replace(/^"|"$/g, '')
    .replace(/(^|\s)#.*/g, '')
    .split(';')
    .map((statement) => statement.split(/[ \t\n\f\v]+/).filter(Boolean))
    .filter((words) => words.length > 0);
}

/** The word after `keyword`. */
export function after(words: readonly string[], keyword: string, skip = 0): string | undefined {
  const index = words.findIndex((word) => word.toUpperCase() === keyword);
  return index < 0 ? undefined : words[index + 1 + skip];
}

export const EDGE_TYPE = 'LEF58_EDGETYPE';
export const EDGE_SPACING_TABLE = 'LEF58_CELLEDGESPACINGTABLE';

const EDGE = /^EDGETYPE (LEFT|RIGHT|BOTH|TOP|BOTTOM) [^ ]+( (CELLROW|HALFROW) [1-9]\d{0,5}| RANGE [^ ]+ [^ ]+)*$/i;
export const ENTRY_FLAGS = ['EXCEPTABUTTED', 'EXCEPTNONFILLERINBETWEEN', 'OPTIONAL', 'SOFT', 'EXACT'];

/** Passing over it could let two cells come too close. */
function refuse(position: Position, words: readonly string[], property: string, example: string): never {
  failAt(position, `cannot read "${decode(words.join(' ')).slice(0, 60)}" in ${property}.`, `Write it as: ${example}`);
}

/** The types of a macro's left and right edges. Those of its top and bottom are only carried through. */
export function readEdgeTypes(macro: Statement): EdgeType[] {
  return propertyValues(macro, EDGE_TYPE).flatMap((value) =>
    statementsIn(value).flatMap((words) => {
      if (!EDGE.test(words.join(' ')))
        refuse({ file: macro.file, start: value.start }, words, EDGE_TYPE, 'EDGETYPE LEFT name ;');
      const [edge, options] = [words[1].toLowerCase(), words.slice(3)];
      const row = after(options, 'CELLROW');
      return SIDES.filter((side) => edge === side || edge === 'both').map((side) => ({
        side,
        name: words[2],
        ...(row && { row: Number(row) }),
        ...((after(options, 'HALFROW') ?? after(options, 'RANGE')) && { partial: true as const }),
      }));
    }),
  );
}

export const isEdgeSpacingTable = (definition: Statement): boolean =>
  definition.keyword === 'LIBRARY' && wordsOf(definition)[0] === EDGE_SPACING_TABLE;

/** The table's words before its first entry, and each entry's words after EDGETYPE. */
export function tableEntries(definition: Statement): { head: string[]; entries: string[][] } {
  const groups: string[][] = [[]];
  for (const word of definition.args.slice(2).flatMap(statementsIn).flat()) {
    if (word.toUpperCase() === 'EDGETYPE') groups.push([]);
    else if (word.toUpperCase() !== 'CELLEDGESPACINGTABLE') groups.at(-1)!.push(word);
  }
  return { head: groups[0], entries: groups.slice(1) };
}

export function readEdgeSpacing(definition: Statement): EdgeSpacing[] {
  const { head, entries } = tableEntries(definition);
  const fail = (words: string[]): never => refuse(definition, words, EDGE_SPACING_TABLE, 'EDGETYPE name name 0.1');
  if (head.some((word) => word.toUpperCase() !== 'NODEFAULT')) fail(head);
  return entries.flatMap((words) => {
    const [a, b, distance, ...more] = words.filter((word) => !ENTRY_FLAGS.includes(word.toUpperCase()));
    const spacing = lengthOf(distance);
    if (spacing === undefined || more.length > 0) return fail(['EDGETYPE', ...words]);
    const has = (flag: string): true | undefined => words.some((word) => word.toUpperCase() === flag) || undefined;
    // A soft entry binds no placer.
    return has('SOFT') || has('OPTIONAL')
      ? []
      : [{ a, b, spacing, exact: has('EXACT'), exceptAbutted: has('EXCEPTABUTTED') }];
  });
}

/** LEF has no statement for a trim cut or a stitch, so a macro lists them in this property. */
export const MARKS = 'SIDEWALL_CURES';

const MARK_FORM = 'Write CUT or STITCH, then the lower left and the upper right corner: CUT 0.1 0.2 0.12 0.25 ;';

export function readMarks(macro: Statement, origin: Point): Mark[] {
  return propertyValues(macro, MARKS)
    .flatMap(statementsIn)
    .map((words) => {
      const kind = words[0].toLowerCase();
      const rect = words.slice(1).map((word) => lengthOf(word) ?? NaN) as unknown as Rect;
      if ((kind === 'cut' || kind === 'stitch') && words.length === 5 && hasArea(rect))
        return { kind, rect: translate(rect, ...origin) };
      const cause = `cannot read "${words.join(' ').slice(0, 60)}" in property ${MARKS} of ${nameOf(macro)}.`;
      return failAt(macro, cause, MARK_FORM);
    });
}

/** The property's value. */
export const marksText = (marks: readonly Mark[], [ox, oy]: Point): string =>
  `"${marks.map(({ kind, rect }) => `${kind.toUpperCase()} ${translate(rect, -ox, -oy).map(microns).join(' ')} ;`).join(' ')}"`;
