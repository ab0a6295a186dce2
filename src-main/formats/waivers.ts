// A waivers file, and what it excuses in one run.
import picomatch from 'picomatch';
import { z } from 'zod';
import type { Judgement, Verdict, Waiver } from '../db/verdict.ts';
import { violationJson } from '../db/violation.ts';
import type { Violation } from '../db/violation.ts';
import { contains } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';
import { parseJsonc } from './jsonc.ts';
import type { Source } from './source.ts';

const text = z.string().trim().min(1, 'must not be empty');
const box = z.array(z.number()).length(4, 'must be [x0, y0, x1, y1] in nm');
export const waiverSchema = z.strictObject({
  rule: text,
  cell: text.optional(),
  instance: text.optional(),
  net: text.optional(),
  where: z.union([box.transform((one) => [one]), z.array(box)], 'must be [x0, y0, x1, y1] in nm').optional(),
  reason: text,
});

export const isAimless = ({ cell, instance, net }: Waiver): boolean => (cell ?? instance ?? net) === undefined;

export function readWaivers(source: Source): Waiver[] {
  const help = 'Write a list: [{ "rule": "access", "cell": "DFF*", "reason": "why it may stay" }]';
  const words = { file: 'a waivers file', key: 'key of a waiver', help };
  const { json, refuse } = parseJsonc(source, z.array(waiverSchema), words);
  const aimless = json.findIndex(isAimless);
  if (aimless >= 0) throw refuse([[aimless], 'this waiver names no "cell", "instance" or "net".', help]);
  return json;
}

/** It remembers what it has excused, so each run takes its own, and shows it each violation once. */
export class Waivers {
  private readonly tests: [Waiver, (violation: Violation) => boolean][];
  private readonly given: [readonly Waiver[], readonly Waiver[]];
  private readonly used: Set<Waiver>;
  private readonly waived: Judgement['waived'] = [];

  /** The `others` may be meant for another command, so they are not reported if they match nothing. */
  constructor(waivers: readonly Waiver[] = [], others: readonly Waiver[] = []) {
    this.tests = [...waivers, ...others].map((waiver) => [waiver, matcherOf(waiver)]);
    this.given = [waivers, others];
    this.used = new Set(others);
  }

  get all(): Waiver[] {
    return this.tests.map(([waiver]) => waiver);
  }

  /** The same, with nothing excused yet. */
  afresh(): Waivers {
    return new Waivers(...this.given);
  }

  get isEmpty(): boolean {
    return this.tests.length === 0;
  }

  matches(violation: Violation): boolean {
    return this.tests.some(([, matches]) => matches(violation));
  }

  /** Whether a waiver matches. If so, the violation is listed as waived. */
  excuses(violation: Violation): boolean {
    const matching = this.tests.flatMap(([waiver, matches]) => (matches(violation) ? [waiver] : []));
    for (const waiver of matching) this.used.add(waiver);
    if (matching.length > 0) this.waived.push({ ...violationJson(violation), waived: matching[0].reason });
    return matching.length > 0;
  }

  /** Those that no waiver matches. */
  remaining<T extends Violation>(violations: readonly T[]): T[] {
    return violations.filter((violation) => !this.excuses(violation));
  }

  /** To be taken last, with the verdict on what remains. */
  judgement(verdict: Verdict, unchecked: readonly string[] = []): Judgement {
    const unusedWaivers = this.tests.flatMap(([waiver]) => (this.used.has(waiver) ? [] : [waiver]));
    return { verdict, unchecked: [...unchecked], waived: [...this.waived], unusedWaivers };
  }
}

const asRect = ([xa, ya, xb, yb]: number[]): Rect => [
  Math.min(xa, xb),
  Math.min(ya, yb),
  Math.max(xa, xb),
  Math.max(ya, yb),
];

/** All that the waiver gives must match. With `where`, the whole violation lies in its boxes. */
function matcherOf({ rule, cell, instance, net, where }: Waiver): (violation: Violation) => boolean {
  // In the name of an instance or a net, brackets are those of a bus.
  const literal = (glob?: string): string | undefined => glob?.replace(/[[\]\\()]/g, '\\$&');
  const [hasRule, hasCell, hasInstance, hasNet] = [rule, cell, literal(instance), literal(net)].map(nameTest);
  const isThere = (violation: Violation): boolean => {
    const boxes = violationJson(violation).where.map(asRect);
    return boxes.length > 0 && boxes.every((inner) => where!.some((outer) => contains(asRect(outer), inner)));
  };
  return (violation) =>
    hasRule([violation.rule]) &&
    hasCell(violation.cell === undefined ? [] : [violation.cell]) &&
    hasInstance(violation.instances) &&
    hasNet(violation.nets) &&
    (!where?.length || isThere(violation));
}

function nameTest(glob: string | undefined): (names?: readonly string[]) => boolean {
  if (glob === undefined) return () => true;
  const matches = picomatch(glob, { dot: true, bash: true, nonegate: true });
  return (names = []) => names.some((name) => name === glob || matches(name));
}
