// The reference for DSA cuts: the ILP of Ou et al. (GLSVLSI 2015), with shared holes and true distances.
import { groupBy, minBy, unique } from '../../../base/collections.ts';
import { gcd } from '../../../base/units.ts';
import { eachNearPair } from '../../../geometry/near-pairs.ts';
import { grow, squaredDistance } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { solveByComponents } from '../../../solve/milp/by-components.ts';
import { times } from '../../../solve/milp/milp.ts';
import type { MilpSolver } from '../../../solve/milp/milp.ts';
import type { DsaPlan, DsaRules, Lines, Template } from '../model.ts';
import { EndModel, firstFit, leastOf, mostOf, not } from './end-model.ts';
import type { End, Span } from './end-model.ts';

/** What keeps its distance from others while its binary is set: a hole, or the outline of a template. */
interface Box extends Span {
  across: Interval;
  ends: End[];
  present: number;
}

interface Candidate extends Box {
  template: Template;
}

export function solveDsaIlp(lines: Lines, rules: DsaRules, solver: MilpSolver): DsaPlan {
  const unit = lines.wires.flatMap(({ lo, hi }) => [lo, hi]).reduce(gcd, rules.grid);
  const model = new EndModel(lines, unit, rules.cutLength);
  const { milp } = model;
  const holes = model.ends.filter(({ fits }) => fits).map((end) => boxOf([end], lines, milp.binary()));
  const candidates = candidatesAmong(holes, model, lines, rules);
  const uses = groupBy(
    candidates.flatMap((candidate) => candidate.ends.map((end) => ({ end, candidate }))),
    ({ end }) => end,
  );
  const candidatesOf = (end: End): Candidate[] => uses.get(end)!.map(({ candidate }) => candidate);

  // A component that HiGHS cannot solve stays as drawn, with single holes where they fit.
  const fallback: number[] = [];
  const stays = firstFit(
    holes.map(({ lo, hi, across }) => [lo.at, across[0], hi.at, across[1]]),
    (rect) => grow(rect, rules.minSpacing),
    (a, b) => squaredDistance(a, b) < rules.minSpacing ** 2,
  );
  // Each end has a hole in one template, or shares that of the facing end, or is a conflict.
  const conflicts = holes.map(({ ends: [end], present }, i) => {
    const own = candidatesOf(end);
    const conflict = model.priced(rules.conflictCost);
    const inTemplate = own.map((candidate) => candidate.present);
    milp.equal([[-1, present], ...times(1, inTemplate)], 0);
    // Of two facing ends that share a hole, the first owns it.
    const shares = end.facing && end.tip.sign < 0 ? [milp.binary()] : [];
    for (const share of shares) {
      model.tie(end.facing!.lo, end.lo, 0, share);
      model.anyOf([not(share), holes[i - 1].present]);
    }
    milp.equal(times(1, [present, conflict, ...shares]), 1);
    fallback.push(stays[i] ? own.find(({ ends }) => ends.length === 1)!.present : conflict);
    return { end, conflict };
  });
  const hollow = new Set(rules.templates.filter((template) => !isSolid(template, rules.cutLength)));
  const outlines = candidates.filter(({ template }) => hollow.has(template));
  keepApart(model, holes, outlines, candidatesOf, rules.minSpacing);

  const start = new Float64Array(milp.variables.length);
  for (const variable of fallback) start[variable] = 1;
  const { values, proved, bound } = solveByComponents(model, start, solver, rules.timeLimit);
  for (const { end, conflict } of conflicts) if (values[conflict]) values[end.tip.variable] = 0;

  const rectOf = (end: End): Rect => model.rectOf(end, lines.width, values);
  const templates = candidates.filter(({ present }) => values[present]).map(({ ends }) => ends.map(rectOf));
  const opened = new Set(templates.flat().map(String));
  const uncut = model.ends.map(rectOf).filter((rect) => !opened.has(String(rect)));
  const wires = model.wiresAt(values);
  const cost = wires.extension + uncut.length * rules.conflictCost;
  const least = Math.floor(bound * model.grid) + (model.ends.length - holes.length) * rules.conflictCost;
  return { ...wires, templates, conflicts: uncut, cost, lowerBound: proved ? cost : Math.min(cost, least) };
}

/** Each template on each set of ends that can fill it, with the rows that tie their holes to its sites. */
function candidatesAmong(holes: readonly Box[], model: EndModel, lines: Lines, rules: DsaRules): Candidate[] {
  const index = new RectIndex(holes.map(reachOf));
  return rules.templates.flatMap((template) =>
    fillings(template, holes, index, lines.pitch).map((ends): Candidate => {
      const present = model.milp.binary();
      const offsets = template.holes.map(([, offset]) => offset - template.holes[0][1]);
      for (let i = 1; i < ends.length; i++) model.tie(ends[0].lo, ends[i].lo, offsets[i], present);
      const [first, last] = [1, -1].map((sign) => minBy(ends, (end) => sign * offsets[ends.indexOf(end)])!);
      return { ...boxOf(ends, lines, present), lo: first.lo, hi: last.hi, template };
    }),
  );
}

const reachOf = ({ lo, hi, across }: Box): Rect => [leastOf(lo), across[0], mostOf(hi), across[1]];

function boxOf(ends: End[], { width }: Lines, present: number): Box {
  const tracks = ends.map(({ track }) => track);
  const across: Interval = [Math.min(...tracks) - width / 2, Math.max(...tracks) + width / 2];
  return { lo: ends[0].lo, hi: ends[0].hi, across, ends, present };
}

/** Each way to give the template's holes to ends that can all reach them. */
function fillings(template: Template, holes: readonly Box[], index: RectIndex, pitch: number): End[][] {
  const [firstStep, firstOffset] = template.holes[0];
  const fill = (ends: End[], [from, to]: Interval): End[][] => {
    if (ends.length === template.holes.length) return [ends];
    const [step, offset] = template.holes[ends.length];
    const [track, shift] = [ends[0].track + (step - firstStep) * pitch, offset - firstOffset];
    return index.touching([from + shift, track, to + shift, track]).flatMap((found) => {
      const [end] = holes[found].ends;
      const left: Interval = [Math.max(from, leastOf(end.lo) - shift), Math.min(to, mostOf(end.lo) - shift)];
      return end.track === track && left[0] <= left[1] && !ends.includes(end) ? fill([...ends, end], left) : [];
    });
  };
  return holes.flatMap(({ ends, lo }) => fill(ends, [leastOf(lo), mostOf(lo)]));
}

/** Whether nothing can be closer to the template's outline than to its nearest hole. */
function isSolid({ holes }: Template, cutLength: number): boolean {
  const [steps, offsets] = [0, 1].map((axis) => unique(holes.map((hole) => hole[axis])).sort((a, b) => a - b));
  const within = (values: number[], most: number): boolean =>
    values.every((v, i) => i === 0 || v - values[i - 1] <= most);
  return holes.length === steps.length * offsets.length && within(steps, 1) && within(offsets, 2 * cutLength);
}

/** The paper spaces holes. That is enough for solid templates; the others have their outlines spaced as well. */
function keepApart(
  model: EndModel,
  holes: readonly Box[],
  outlines: readonly Box[],
  candidatesOf: (end: End) => Candidate[],
  minSpacing: number,
): void {
  const boxes = [...holes, ...outlines];
  eachNearPair(boxes.map(reachOf), minSpacing, minSpacing, (i, j) => {
    const [a, b] = [boxes[i], boxes[j]];
    const across = Math.max(0, a.across[0] - b.across[1], b.across[0] - a.across[1]);
    if (across >= minSpacing || a.ends.some((end) => b.ends.includes(end))) return;
    const together = j < holes.length ? candidatesOf(a.ends[0]).filter(({ ends }) => ends.includes(b.ends[0])) : [];
    const unless = [not(a.present), not(b.present), ...together.map(({ present }) => present)];
    model.spaced(a, b, Math.ceil(Math.sqrt(minSpacing ** 2 - across ** 2)), unless);
  });
}
