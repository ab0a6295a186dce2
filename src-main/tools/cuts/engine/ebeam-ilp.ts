// The reference for e-beam cuts: the two ILPs of Ding, Chu and Mak (DAC 2014), with tall stacks.
import { range } from '../../../base/collections.ts';
import { gcd } from '../../../base/units.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { grow } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { solveByComponents } from '../../../solve/milp/by-components.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { EbeamPlan, EbeamRules, Lines } from '../model.ts';
import { canMeet, EndModel, firstFit, leastOf, mostOf, not } from './end-model.ts';
import type { End, Literal, Span } from './end-model.ts';

/** An end's cut, or a removed gap. It is on the trim mask unless `shot` is set. */
interface Shape extends Span {
  track: number;
  end: End;
  shot: number;
}

export function solveEbeamIlp(lines: Lines, rules: EbeamRules, solver: MilpSolver): EbeamPlan {
  const { cutLength, shotLength, spacings, shotCost } = rules;
  const { pitch, limits } = lines;
  const removes = rules.style === 'gap-removal';
  const model = new EndModel(lines, unitOf(lines, rules), cutLength, removes ? shotLength : cutLength);
  const inside = model.ends.filter(({ tip }) => limits[0] < tip.at && tip.at < limits[1]);
  const shapes = inside.flatMap((end): Shape[] => {
    const { track, tip, facing, fits } = end;
    const isGap = removes && facing !== undefined;
    if (!fits || (isGap && tip.sign < 0)) return [];
    const shot = model.priced(shotCost);
    if (!isGap) return [{ lo: end.lo, hi: end.hi, track, end, shot }];
    model.apart(tip, facing.tip, cutLength, [shot]);
    model.apart(tip, facing.tip, shotLength, [not(shot)]);
    return [{ lo: tip, hi: facing.tip, track, end, shot }];
  });
  spaceOrMerge(model, shapes, pitch, rules);

  const stays = firstFit(
    shapes.map((shape) => model.rectOf(shape, pitch)),
    (rect) => grow(rect, Math.max(...spacings), spacings.length * pitch),
    (a, b) => Math.max(a[0] - b[2], b[0] - a[2]) < spacings[Math.floor(Math.abs(a[1] - b[1]) / pitch)],
  );
  const start = new Float64Array(model.milp.variables.length);
  shapes.forEach(({ lo, hi, shot }, i) => (start[shot] = Number(!stays[i] || hi.at - lo.at < cutLength)));
  const { values, proved, bound } = solveByComponents(model, start, solver, rules.timeLimit);

  const [trim, shots] = [new Map<string, Rect>(), new Map<string, Rect>()];
  for (const shape of shapes) {
    const rect = model.rectOf(shape, pitch, values);
    (values[shape.shot] ? shots : trim).set(String(rect), rect);
  }
  for (const key of trim.keys()) shots.delete(key);
  const wires = model.wiresAt(values);
  const cost = wires.extension + shots.size * shotCost;
  return {
    ...wires,
    trim: [...trim.values()],
    shots: [...shots.values()],
    conflicts: inside.filter(({ fits }) => !fits).map((end) => model.rectOf(end, pitch)),
    cost,
    lowerBound: proved ? cost : Math.min(cost, Math.floor(bound * model.grid)),
  };
}

/** The longest step on which every given length lies, and so a best solution too. */
function unitOf({ wires, limits }: Lines, { cutLength, shotLength, spacings }: EbeamRules): number {
  const ofWires = wires.flatMap(({ lo, hi, allowance, walls = [] }) => [lo, hi, allowance, ...walls]);
  return [cutLength, shotLength, ...spacings, ...limits, ...ofWires].filter(Number.isFinite).reduce(gcd);
}

/** Every two trim shapes are spaced or merged. */
function spaceOrMerge(model: EndModel, shapes: readonly Shape[], pitch: number, rules: EbeamRules): void {
  const { spacings, cutLength, shotCost } = rules;
  const reaches = shapes.map(({ lo, hi, track }): Rect => [leastOf(lo), track, mostOf(hi), track]);
  const index = new RectIndex(reaches);

  /** A neck as long as a cut merges two shapes, which for end cuts means that they are aligned. */
  const stacked = (a: Shape, b: Shape, steps: number): Literal[] => {
    const [from, to] = [Math.max(leastOf(a.lo), leastOf(b.lo)), Math.min(mostOf(a.hi), mostOf(b.hi))];
    if (steps === 0 || !Number.isInteger(steps) || to - from < cutLength) return [];
    const between = range(steps - 1).map((step) => {
      const track = a.track + (step + 1) * pitch;
      return index.touching([from, track, to, track]).map((found) => shapes[found]);
    });
    if (between.some((row) => row.length === 0)) return [];
    const merged = model.milp.binary();
    model.apart(a.lo, b.hi, cutLength, [not(merged)]);
    model.apart(b.lo, a.hi, cutLength, [not(merged)]);
    for (const row of between) model.anyOf([not(merged), ...row.map((shape) => covering(model, shape, a, b))]);
    return [merged];
  };

  eachNearPair(reaches, Math.max(...spacings), spacings.length * pitch - 1, (i, j) => {
    const [a, b] = [shapes[i], shapes[j]];
    const steps = (b.track - a.track) / pitch;
    const space = spacings[Math.floor(steps)];
    if (!canMeet(a, b, space)) return;
    const merged = a.end.facing === b.end ? inOneGap(model, a, b, shotCost) : stacked(a, b, steps);
    model.spaced(a, b, space, [a.shot, b.shot, ...merged]);
  });
}

/** The two cuts of a gap merge where they touch, and are one shot where they coincide. */
function inOneGap(model: EndModel, a: Shape, b: Shape, shotCost: number): Literal[] {
  const [touching, coincident] = [model.milp.binary(), model.priced(-shotCost)];
  model.apart(b.lo, a.hi, 0, [not(touching)]);
  model.tie(a.lo, b.lo, 0, coincident);
  for (const { shot } of [a, b]) model.anyOf([not(coincident), shot]);
  return [touching];
}

/** A binary that is set only if `middle` is on the trim mask and covers all that `a` and `b` have in common. */
function covering(model: EndModel, middle: Shape, a: Shape, b: Shape): Literal {
  const [covers, startsAtB, endsAtB] = range(3).map(() => model.milp.binary());
  model.anyOf([not(covers), not(middle.shot)]);
  model.apart(middle.lo, a.lo, 0, [not(covers), startsAtB]);
  model.apart(middle.lo, b.lo, 0, [not(covers), not(startsAtB)]);
  model.apart(a.hi, middle.hi, 0, [not(covers), endsAtB]);
  model.apart(b.hi, middle.hi, 0, [not(covers), not(endsAtB)]);
  return covers;
}
