// Branch and bound: the solution of a system of clauses in which some spans are shortest in all.
import { sum, unique } from '../../base/collections.ts';
import { holds, ZERO } from './clauses.ts';
import type { Clause, System } from './clauses.ts';
import { SpanProgram } from './span-program.ts';
import type { Span } from './span-program.ts';

export interface Minimum {
  x: Int32Array;
  /** False if the steps ran out before the proof. */
  optimal: boolean;
}

interface Option {
  at: number;
  length: number;
}

/** `start` is any solution. */
export function minimise(system: System, spans: readonly Span[], start: Int32Array, maxSteps: number): Minimum {
  // Only the variables in use take part, which keeps each step small.
  const inClauses = system.clauses.flatMap((clause) => [...clause].filter((_, i) => i % 3 < 2));
  const used = unique([ZERO, ...spans.flat(), ...inClauses]);
  const local = new Map(used.map((variable, i) => [variable, i]));
  const clauses = system.clauses.map((clause) => clause.map((value, i) => (i % 3 < 2 ? local.get(value)! : value)));
  const localSpans = spans.map(([lo, hi]): Span => [local.get(lo)!, local.get(hi)!]);
  const program = new SpanProgram(used.length, localSpans);
  for (let i = 1; i < used.length; i++) {
    if (program.add(i, ZERO, system.lower[used[i]])) program.add(ZERO, i, -system.upper[used[i]]);
  }
  for (const clause of clauses) if (clause.length === 3) program.add(clause[0], clause[1], clause[2]);
  const open = clauses.filter((clause) => clause.length > 3);

  const best = start.slice();
  let bound = sum(spans.map(([lo, hi]) => start[hi] - start[lo]));
  let steps = 0;

  /** The clause's options that could beat the best solution, most promising first. */
  const optionsOf = (clause: Clause): Option[] => {
    const before = program.save();
    const options: Option[] = [];
    for (let at = 0; at < clause.length; at += 3, steps++) {
      if (program.add(clause[at], clause[at + 1], clause[at + 2]) && program.length < bound) {
        options.push({ at, length: program.length });
      }
      program.restore(before);
    }
    return options.sort((a, b) => a.length - b.length);
  };

  /** Of the broken clauses: one that leaves no choice, or else the one that costs most to satisfy. */
  const hardest = (): { clause: Clause; options: Option[] } | undefined => {
    let found;
    for (const clause of open) {
      if (holds(clause, program.x)) continue;
      const options = optionsOf(clause);
      if (options.length < 2) return { clause, options };
      if (!found || (options[0].length - found.options[0].length || options[1].length - found.options[1].length) > 0) {
        found = { clause, options };
      }
    }
    return found;
  };

  const branch = (): void => {
    if (program.length >= bound || steps > maxSteps) return;
    const next = hardest();
    if (!next) {
      bound = program.length;
      used.forEach((variable, i) => (best[variable] = program.x[i] - program.x[ZERO]));
      return;
    }
    for (const { at } of next.options) {
      const [a, b, c] = next.clause.subarray(at);
      const before = program.save();
      if (program.add(a, b, c)) branch();
      program.restore(before);
      if (!program.add(b, a, 1 - c)) return;
    }
  };

  branch();
  return { x: best, optimal: steps <= maxSteps };
}
