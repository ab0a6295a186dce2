// 2-SAT, by unit propagation.
import { groupBy } from '../../base/collections.ts';

export type Literal = readonly [variable: number, value: boolean];

/** Values under which one literal of each clause holds, and that are the preferred ones wherever that is still possible. */
export function solveTwoSat(
  preferred: readonly boolean[],
  clauses: readonly (readonly [Literal, Literal])[],
): boolean[] | undefined {
  const byVariable = groupBy(
    clauses.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]),
    ([[variable]]) => variable,
  );
  const values = new Map<number, boolean>();

  // A choice whose consequences agree leaves only clauses that it has not touched, so it is never taken back.
  const assume = (first: Literal): boolean => {
    const implied = new Map([first]);
    for (const [variable, value] of implied) {
      for (const [[, wanted], [other, needed]] of byVariable.get(variable) ?? []) {
        if (wanted === value) continue;
        if ((values.get(other) ?? implied.get(other)) === !needed) return false;
        if (!values.has(other)) implied.set(other, needed);
      }
    }
    for (const [variable, value] of implied) values.set(variable, value);
    return true;
  };
  const solved = preferred.every((value, i) => values.has(i) || assume([i, value]) || assume([i, !value]));
  return solved ? preferred.map((_, i) => values.get(i)!) : undefined;
}
