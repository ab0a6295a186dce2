// The deck's rules for the wires of the access layer and the vias under it: among all those of one cell, and between
// any two of different cells.
import { pairs, range, sum, unique } from '../../base/collections.ts';
import { clusters } from '../../base/disjoint-sets.ts';
import { at, nm } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { AccessRules, LineEndRules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { centreOf, squaredDistance } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { covers } from '../../geometry/region.ts';
import { classifyConflicts, fewestConflicts } from './native-conflicts.ts';
import type { ConflictEdge } from './native-conflicts.ts';

export interface ColoredRect {
  rect: Rect;
  mask?: number;
}

type Size = { width: number; height: number };

/** A rectangle's ends along the tracks, and its middle and breadth across them. */
export function measure(
  [x0, y0, x1, y1]: Rect,
  { access }: AccessRules,
): Record<'lo' | 'hi' | 'middle' | 'breadth', number> {
  return access.direction === 'horizontal'
    ? { lo: x0, hi: x1, middle: (y0 + y1) / 2, breadth: y1 - y0 }
    : { lo: y0, hi: y1, middle: (x0 + x1) / 2, breadth: x1 - x0 };
}

/** The number of the cell's track at this position, counted from 0, or -1 if there is none. */
export function trackNumber(position: number, cell: Size, rules: AccessRules): number {
  const { period, offsets } = rules.access.tracks;
  const starts = offsets.map((offset) => offset % period);
  const { breadth } = measure([0, 0, cell.width, cell.height], rules);
  if (position <= 0 || position >= breadth || !starts.includes(position % period)) return -1;
  return starts.reduce(
    (below, start) => below + Math.max(0, Math.ceil((position - start) / period)) - Number(start === 0),
    0,
  );
}

/** 0 for a track on the first one's mask, and otherwise 1. A gap wider than the pitch holds one more track, such as a rail. */
export function trackParity(position: number, { access: { tracks, pitch } }: AccessRules): number {
  const cycle = unique(tracks.offsets.map((offset) => offset % tracks.period || tracks.period)).sort((a, b) => a - b);
  const swaps = cycle.map((track, i) => (cycle[i + 1] ?? cycle[0] + tracks.period) - track <= pitch);
  const below = (track: number): number => Math.max(0, Math.ceil((position - track) / tracks.period));
  return sum(cycle.map((track, i) => (swaps[i] ? below(track) : 0))) % 2;
}

/** Whether these touching rectangles, whose bounding box is given, make one wire on a track. */
export function isWire(rects: readonly Rect[], bounds: Rect, cell: Size, rules: AccessRules): boolean {
  const { middle, breadth } = measure(bounds, rules);
  return breadth === rules.access.width && trackNumber(middle, cell, rules) >= 0 && covers(rects, bounds);
}

export function checkWires(
  placed: readonly ColoredRect[],
  obstacles: readonly Rect[],
  cell: Size,
  rules: AccessRules,
): Violation[] {
  const { access } = rules;
  const violations: Violation[] = [];
  const wires = placed.map((wire) => {
    const { lo, hi, middle } = measure(wire.rect, rules);
    const name = `${toNm(lo)}..${toNm(hi)} on track ${toNm(middle)}`;
    return { ...wire, lo, hi, middle, name, track: trackNumber(middle, cell, rules) };
  });
  const violation = (rule: string, subjects: typeof wires, cause: string): void => {
    const subject = `${access.layer} ${subjects.length > 1 ? 'wires' : 'wire'} ${subjects.map(({ name }) => name).join(' and ')}`;
    const where = subjects.map(({ rect }) => rect);
    violations.push({ rule, layer: access.layer, message: `${subject} ${cause}.`, where });
  };

  const space = access.pitch - access.width;
  for (const wire of wires) {
    if (wire.hi - wire.lo < access.minLength)
      violation('access.minLength', [wire], `is shorter than ${nm(access.minLength)}`);
    if (obstacles.some((rect) => squaredDistance(rect, wire.rect) < space ** 2))
      violation('access.pitch', [wire], `is within ${nm(space)} of an off-track shape`);
    const [first] = wires;
    if ((wire.mask === first.mask) !== (trackParity(wire.middle, rules) === trackParity(first.middle, rules)))
      violation('mask', [first, wire], 'do not alternate their masks with the tracks');
  }
  for (const pair of pairs(wires)) {
    const [a, b] = pair;
    const adjacent = Math.abs(a.track - b.track) === 1 && Math.abs(a.middle - b.middle) <= access.pitch;
    if (a.track === b.track || adjacent)
      for (const [rule, cause] of brokenLineEndRules(a, b, !adjacent, rules)) violation(rule, pair, cause);
  }
  return violations;
}

/** A wire's ends along its track. */
type Run = { lo: number; hi: number };

/** The ends of two wires that a rule is about. */
type Ends = [keyof Run, keyof Run];

const FACING: Ends[] = [
  ['hi', 'lo'],
  ['lo', 'hi'],
];

/** Between two wires on one track, or on adjacent ones. */
export function* brokenLineEndRules(
  a: Run,
  b: Run,
  sameTrack: boolean,
  { access }: { access: LineEndRules },
): Generator<[rule: string, cause: string, ends: Ends]> {
  if (sameTrack) {
    if (a.lo - b.hi < access.onTrackSpace && b.lo - a.hi < access.onTrackSpace)
      yield [
        'access.onTrackSpace',
        `are less than ${nm(access.onTrackSpace)} apart`,
        a.lo < b.lo ? FACING[0] : FACING[1],
      ];
    return;
  }
  for (const ends of FACING) {
    const overlap = ends[0] === 'hi' ? a.hi - b.lo : b.hi - a.lo;
    if (overlap >= access.offTrackOverlap || -overlap >= access.offTrackSpace) continue;
    if (overlap > 0) yield ['access.offTrackOverlap', `overlap by less than ${nm(access.offTrackOverlap)}`, ends];
    else yield ['access.offTrackSpace', `have facing ends less than ${nm(access.offTrackSpace)} apart`, ends];
  }
  for (const end of FACING[1]) {
    const [offset, least] = [Math.abs(a[end] - b[end]), access.offTrackOffset];
    if (offset > 0 && offset < least)
      yield ['access.offTrackOffset', `end ${nm(offset)} apart: neither aligned nor ${nm(least)} apart`, [end, end]];
  }
}

/** Vias without masks are checked for whether any masks would do; a violation among them is native. */
export function checkVias(unordered: readonly ColoredRect[], { via: rules }: AccessRules): Violation[] {
  const vias = unordered.toSorted((a, b) => a.rect[0] - b.rect[0]);
  const centres = vias.map(({ rect }) => centreOf(rect));
  const squared = ([a, b]: ConflictEdge): number =>
    (centres[a][0] - centres[b][0]) ** 2 + (centres[a][1] - centres[b][1]) ** 2;
  const violation = (rule: string, members: readonly number[], cause: string, native: boolean): Violation => ({
    rule,
    layer: rules.layer,
    message: `${rules.layer} vias at ${members.map((i) => at(centres[i])).join(', ')} ${cause}.`,
    where: members.map((i) => vias[i].rect),
    native,
  });
  const all = [...pairs(range(vias.length))];
  const within = (distance: number): ConflictEdge[] => all.filter((edge) => squared(edge) < distance ** 2);
  const masks = vias.map(({ mask = 0 }) => mask);
  const isColored = masks.every(Boolean);
  const [edges, distance] = [within(rules.sameMaskDistance), nm(rules.sameMaskDistance)];
  const oddCycle = `hold an odd cycle at ${distance}, so two masks cannot print them`;
  const sameMask = isColored
    ? classifyConflicts(masks, [], edges, 2).map(({ edge, native }) =>
        violation('via.sameMaskDistance', edge, `share a mask within ${distance}`, native),
      )
    : clusters(edges, (a, b) => a.some((via) => b.includes(via)))
        .filter((group) => fewestConflicts(group, () => undefined) !== 0)
        .map((group) => violation('via.sameMaskDistance', unique(group.flat()), oddCycle, true));
  const tooNear = within(rules.minDistance).map((edge) =>
    violation('via.minDistance', edge, `are less than ${nm(rules.minDistance)} apart`, !isColored),
  );
  return [...tooNear, ...sameMask];
}

export type BrokenRule = Pick<Violation, 'rule' | 'message'>;

/** No rule binds two wires or vias whose edges are this far apart. */
export function accessReach({ via, access }: AccessRules): number {
  const { pitch, onTrackSpace, offTrackSpace } = access;
  return Math.max(via.minDistance, via.sameMaskDistance, pitch, onTrackSpace, offTrackSpace);
}

export function wireViolation(a: ColoredRect, b: ColoredRect, rules: AccessRules): BrokenRule | undefined {
  const { layer, pitch, width } = rules.access;
  const [first, second] = [measure(a.rect, rules), measure(b.rect, rules)];
  const apart = Math.abs(first.middle - second.middle);
  const [broken] = apart <= pitch ? brokenLineEndRules(first, second, apart <= width, rules) : [];
  return broken && { rule: broken[0], message: `${layer} wires ${broken[1]}` };
}

export function viaViolation(a: ColoredRect, b: ColoredRect, { via }: AccessRules): BrokenRule | undefined {
  const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
  const distance = Math.hypot(ax - bx, ay - by);
  const broken = (key: 'minDistance' | 'sameMaskDistance', how: string): BrokenRule => ({
    rule: `via.${key}`,
    message: `${via.layer} vias ${how} ${nm(distance)} apart; the rule is ${nm(via[key])}`,
  });
  // Two rows may share a via on their rail.
  if (distance === 0 && a.mask === b.mask) return undefined;
  if (distance < via.minDistance) return broken('minDistance', 'are');
  return a.mask === b.mask && distance < via.sameMaskDistance
    ? broken('sameMaskDistance', 'on one mask are')
    : undefined;
}
