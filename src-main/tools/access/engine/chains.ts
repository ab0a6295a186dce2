// Where a cell has many tracks, most tuples fall apart into chains of hit points on nearby tracks, and no rule joins two
// chains. So only the chains are visited, and their counts are put together by dynamic programming across the tracks.
import { range, remember, sum } from '../../../base/collections.ts';
import { inPinOrder } from './method.ts';
import type { Choice, HitPoint, AccessProblem } from './problem.ts';
import { emptyTally, Walk } from './walk.ts';
import type { Traversal, Tally } from './walk.ts';

/** The tables have an entry for each set of pins. */
const MAX_PINS = 12;

/** The chains that start on one track, leave the same track free for the next, and serve the same pins. */
interface ChainClass {
  first: number;
  free: number;
  pins: number;
  tally: Tally;
}

/**
 * For each track, the first after it that no rule joins to it, even by way of the cell's own shapes. It must know
 * every rule that reaches across the tracks.
 */
function freeTracks({ frame: { tracks }, rules: { via, access }, wires, vias }: AccessProblem): number[] {
  const isJoined = (gap: number): boolean =>
    gap <= access.pitch || gap < Math.max(via.minDistance, via.sameMaskDistance);
  const own = [...wires.map(({ track }) => tracks[track]), ...vias.map(({ v }) => v)].sort((a, b) => a - b);
  return tracks.map((position) => {
    const far = own.reduce((last, v) => (v > last && isJoined(v - last) ? v : last), position);
    return tracks.filter((v) => isJoined(v - far)).length;
  });
}

/** For each hit point, those that can come next in a chain. */
function successors(problem: AccessProblem, order: readonly HitPoint[], free: readonly number[]): HitPoint[][] {
  return problem.hitPoints.map((last) =>
    order.slice(order.indexOf(last) + 1).filter(({ track }) => track < free[last.track]),
  );
}

const inTrackOrder = ({ hitPoints }: AccessProblem): HitPoint[] => hitPoints.toSorted((a, b) => a.track - b.track);

/** Whether there are far fewer chains than tuples. */
export function fallsApart(problem: AccessProblem): boolean {
  const { pins } = problem;
  const tuples = pins.reduce((product, { hitPoints }) => product * hitPoints.length, 1);
  if (pins.length > MAX_PINS || tuples < 2 ** pins.length) return false;
  const order = inTrackOrder(problem);
  const next = successors(problem, order, freeTracks(problem));
  const ending = problem.hitPoints.map(({ pin }) => new Map([[1 << pin, 1]]));
  let chains = 0;
  for (const { id } of order) {
    for (const [served, count] of ending[id]) {
      if ((chains += count) > tuples / 2) return false;
      for (const { id: other, pin } of next[id]) {
        const more = served | (1 << pin);
        if (more !== served) ending[other].set(more, (ending[other].get(more) ?? 0) + count);
      }
    }
  }
  return true;
}

export function walkByChains(problem: AccessProblem): { walk: Walk; run: Traversal } {
  const [order, free] = [inTrackOrder(problem), freeTracks(problem)];
  const next = successors(problem, order, free);
  const walk = new Walk(problem, range(problem.pins.length), (hitPoint) => order.indexOf(hitPoint));
  const run: Traversal = (settle, giveUp) => {
    const classes = new Map<number, ChainClass>();
    const extend = (hitPoint: HitPoint, served: number): boolean => {
      const pins = served | (1 << hitPoint.pin);
      if (pins === served || !walk.push(hitPoint)) return true;
      settle();
      if (walk.possible.next() >= 0) {
        const chains = { first: walk.tuple[0].track, free: free[hitPoint.track], pins };
        const key = (chains.first * (free.length + 1) + chains.free) * 2 ** MAX_PINS + pins;
        walk.record(remember(classes, key, () => ({ ...chains, tally: emptyTally(problem) })).tally);
      }
      const goesOn = walk.undecided === 0 && !giveUp() && next[hitPoint.id].every((other) => extend(other, pins));
      walk.pop();
      return goesOn;
    };
    return order.every((first) => extend(first, 0)) ? combine(problem, [...classes.values()]) : undefined;
  };
  return { walk, run };
}

/** Rows of chains, one after another across the tracks, that between them serve each pin once. */
function combine(problem: AccessProblem, classes: readonly ChainClass[]): Tally {
  const [tracks, all] = [problem.frame.tracks.length, 2 ** problem.pins.length - 1];
  // By track and set of pins: the ways to serve them with chains that leave the track free, and with those from it on.
  const [before, after] = [0, 1].map(() => range(tracks + 1).map(() => new Float64Array(all + 1)));
  before[0][0] = after[tracks][0] = 1;
  const starting = range(tracks).map((track) => classes.filter(({ first }) => first === track));
  const disjoint = new Map<number, number[]>();
  const others = ({ pins }: ChainClass): number[] =>
    remember(disjoint, pins, () => range(all + 1).filter((set) => (set & pins) === 0));
  for (const track of range(tracks)) {
    before[track].forEach((count, set) => (before[track + 1][set] += count));
    for (const chains of starting[track])
      for (const set of others(chains))
        before[chains.free][set | chains.pins] += before[track][set] * chains.tally.valid;
  }
  for (const track of range(tracks).reverse()) {
    after[track].set(after[track + 1]);
    for (const chains of starting[track])
      for (const set of others(chains)) after[track][set | chains.pins] += after[chains.free][set] * chains.tally.valid;
  }

  const any = ({ tally }: ChainClass): Choice[] => tally.examples.find(Boolean)!;
  const someBefore = (track: number, set: number): Choice[] => {
    const chains = classes.find(
      ({ first, free, pins }) => free <= track && (pins & ~set) === 0 && before[first][set ^ pins] > 0,
    );
    return chains ? [...any(chains), ...someBefore(chains.first, set ^ chains.pins)] : [];
  };
  const someAfter = (track: number, set: number): Choice[] => {
    const chains = classes.find(
      ({ first, free, pins }) => first >= track && (pins & ~set) === 0 && after[free][set ^ pins] > 0,
    );
    return chains ? [...any(chains), ...someAfter(chains.free, set ^ chains.pins)] : [];
  };
  const tally = { ...emptyTally(problem), valid: after[0][all] };
  for (const chains of classes) {
    const ways = (set: number): number => before[chains.first][set] * after[chains.free][all ^ chains.pins ^ set];
    const sets = others(chains).filter((set) => ways(set) > 0);
    const total = sum(sets.map(ways));
    chains.tally.examples.forEach((choices, id) => {
      tally.through[id] += total * chains.tally.through[id];
      if (total > 0)
        tally.examples[id] ??= inPinOrder([
          ...choices!,
          ...someBefore(chains.first, sets[0]),
          ...someAfter(chains.free, all ^ chains.pins ^ sets[0]),
        ]);
    });
  }
  return tally;
}
