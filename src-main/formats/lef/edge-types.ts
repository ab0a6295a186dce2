// The LEF58 properties that class cells' edges, and give the distances between the classes.
import { SIDES } from '../../db/cell.ts';
import type { EdgeType } from '../../db/cell.ts';
import type { EdgeSpacing } from '../../db/technology.ts';
import { decode } from '../source.ts';
import { lengthOf } from './arguments.ts';
import { after, propertyValues, statementsIn } from './properties.ts';
import { failAt, wordsOf } from './syntax.ts';
import type { Place, Statement } from './syntax.ts';

export const EDGE_TYPE = 'LEF58_EDGETYPE';
export const EDGE_SPACING_TABLE = 'LEF58_CELLEDGESPACINGTABLE';

const EDGE = /^EDGETYPE (LEFT|RIGHT|BOTH|TOP|BOTTOM) [^ ]+( (CELLROW|HALFROW) [1-9]\d{0,5}| RANGE [^ ]+ [^ ]+)*$/i;
export const ENTRY_FLAGS = ['EXCEPTABUTTED', 'EXCEPTNONFILLERINBETWEEN', 'OPTIONAL', 'SOFT', 'EXACT'];

/** Passing over it could let two cells come too close. */
function refuse(place: Place, words: readonly string[], property: string, example: string): never {
  failAt(place, `cannot read "${decode(words.join(' ')).slice(0, 60)}" in ${property}.`, `Write it as: ${example}`);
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
