// LEF58 properties: statements inside a quoted string.
import type { EdgeType } from '../../model/cell.ts';
import { SIDES } from '../../model/cell.ts';
import type { EdgeSpacing } from '../../model/technology.ts';
import { lengthOf } from './arguments.ts';
import { childrenOf, wordsOf } from './syntax.ts';
import type { Statement, Token } from './syntax.ts';

export const EDGE_TYPE = 'LEF58_EDGETYPE';
export const EDGE_SPACING_TABLE = 'LEF58_CELLEDGESPACINGTABLE';

/** The value of each property of that name in a block. One PROPERTY statement may set several. */
export function propertyValues(block: Statement, name: string): Token[] {
  return childrenOf(block, 'PROPERTY').flatMap(({ args }) =>
    args.filter((_, i) => i % 2 === 1 && args[i - 1].text.toUpperCase() === name),
  );
}

/** The statements in a property's string, each as its words. */
export function statementsIn(value: Token): string[][] {
  return value.text
    .replace(/^"|"$/g, '')
    .replace(/(^|\s)#.*/g, '')
    .split(';')
    .map((statement) => statement.split(/\s+/).filter(Boolean))
    .filter((words) => words.length > 0);
}

/** The word after `keyword`. */
export function after(words: readonly string[], keyword: string, skip = 0): string | undefined {
  const index = words.findIndex((word) => word.toUpperCase() === keyword);
  return index < 0 ? undefined : words[index + 1 + skip];
}

/** The types of a macro's left and right edges. Those of its top and bottom are only carried through. */
export function readEdgeTypes(macro: Statement): EdgeType[] {
  return propertyValues(macro, EDGE_TYPE)
    .flatMap(statementsIn)
    .flatMap((words) => {
      const edge = words[1]?.toLowerCase();
      const row = after(words.slice(3), 'CELLROW');
      return SIDES.filter((side) => words.length > 2 && (edge === side || edge === 'both')).map((side) => ({
        side,
        name: words[2],
        ...(row && { row: Number(row) }),
        ...((after(words.slice(3), 'HALFROW') ?? after(words.slice(3), 'RANGE')) && { partial: true as const }),
      }));
    });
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

const ENTRY_FLAGS = ['EXCEPTABUTTED', 'EXCEPTNONFILLERINBETWEEN', 'OPTIONAL', 'SOFT', 'EXACT'];

export function readEdgeSpacing(definition: Statement): EdgeSpacing[] {
  return tableEntries(definition).entries.flatMap((words) => {
    const [a, b, distance] = words.filter((word) => !ENTRY_FLAGS.includes(word.toUpperCase()));
    const spacing = lengthOf(distance);
    const has = (flag: string): true | undefined => words.some((word) => word.toUpperCase() === flag) || undefined;
    // A soft entry binds no placer.
    return spacing === undefined || has('SOFT') || has('OPTIONAL')
      ? []
      : [{ a, b, spacing, exact: has('EXACT'), exceptAbutted: has('EXCEPTABUTTED') }];
  });
}
