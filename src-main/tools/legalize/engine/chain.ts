// A segment is a chain: with the order of its cells given, dynamic programming over (cell, site, look) finds the
// placement with the fewest faults, and of those the lowest price.
import { segmentEnd } from './board.ts';
import type { Board, Piece, Segment } from './board.ts';
import type { Look } from './catalog.ts';
import type { Gaps } from './gaps.ts';
import type { Run } from './implants.ts';
import { FAULT } from './interplay.ts';

/** What one cell may do: take one of these looks, within `radius` sites of where it is, at this price. */
export interface Leeway {
  looks: readonly Look[];
  radius: number;
  price: (look: Look, x: number) => number;
}

interface State {
  look: Look;
  x: number;
  /** The first site after it and its padding. */
  end: number;
  faults: number;
  price: number;
  before: State | undefined;
  /** Only if implants have rules. Its faults are among the state's. */
  run: Run | undefined;
}

/** Overlay only breaks ties: a whole cell edge of it is worth far less than the smallest step of wire. */
const OVERLAY_WEIGHT = 1e-7;

/** How many ways to reach one place of a narrow cell are kept: as a rule, and with access patterns, which multiply them. */
const [MAX_HISTORIES, MAX_WIRED_HISTORIES] = [32, 3];

/**
 * Moves the segment's pieces to the best placement that their leeway allows. They must not overlap to begin with.
 * Gives false if a run of narrow cells had too many ways to try them all.
 */
export function solveChain(
  board: Board,
  segment: Segment,
  gaps: Gaps,
  leewayOf: (piece: Piece, index: number) => Leeway,
): boolean {
  const { pieces, row } = segment;
  const { interplay, implants } = board;
  const hasImplants = implants.reach > 0;
  const far = hasImplants ? Infinity : Math.max(Math.ceil(interplay.reach / row.step), gaps.allFillableFrom);
  const [from, to] = board.implantSpan(segment.x, segmentEnd(segment));
  const beside = hasImplants ? board.inRow([from, to], row.y, row.y + row.height, segment) : [];
  const room = board.roomOn(segment.level);
  const start = implants.follow(
    beside.filter(({ x }) => x < segment.x),
    from,
    room,
  );
  const holeFault = (length: number): number => (gaps.isFillable(length / row.step) ? 0 : FAULT.unfillable);
  let [taken, rest] = [0, pieces.reduce((total, piece) => total + board.spanOf(piece, row), 0)];
  let states: State[] = [];
  let isExact = true;

  pieces.forEach((piece, index) => {
    const { looks, radius, price } = leewayOf(piece, index);
    const span = board.spanOf(piece, row);
    const [first, last] = [
      Math.max(taken, board.siteOf(piece, segment) - radius),
      Math.min(segment.sites - rest, board.siteOf(piece, segment) + radius),
    ];
    const [left, right] = [board.xAt(piece, segment, first), board.xAt(piece, segment, last) + piece.look.body.width];
    const isExposed =
      interplay.acrossRows || left - segment.x < interplay.reach || segmentEnd(segment) - right < interplay.reach;
    const outsiders = isExposed ? board.near(left, row.y, right, row.y + row.height, segment) : [];
    const dieFaults = board.die.along(piece, looks, [left, right - piece.look.body.width], row.y);
    const supplyFaults = board.supplies.along(piece, looks[0].body, row.y);
    // The cells before one this narrow can still trouble the cell after it.
    const isNarrow = piece.look.body.width < interplay.reach;
    const next: State[] = [];
    // States are in the order of their ends. Of those too far to matter, only the best is kept.
    let passed = 0;
    let distant: State | undefined;

    for (let site = first; site <= last; site++) {
      const x = board.xAt(piece, segment, site);
      for (; passed < states.length && site - states[passed].end >= far; passed++)
        if (isBetter(states[passed], distant)) distant = states[passed];
      const unfed = supplyFaults(x);
      for (const look of looks) {
        const own = {
          faults: board.faultsAmong(outsiders, look, x, row.y) + dieFaults(look, x) + unfed,
          price: price(look, x),
        };
        const mine = next.length;
        const offer = (before: State | undefined, faults: number, cost: number): void => {
          const last = before ? before.run : start;
          const run = hasImplants ? implants.advance(last, look.body, x, room) : undefined;
          const all = faults + own.faults + (run ? FAULT.illegal * (run.faults - (last?.faults ?? 0)) : 0);
          const state = { look, x, end: site + span, faults: all, price: cost + own.price, before, run };
          let rival = mine;
          while (
            isNarrow &&
            rival < next.length &&
            !sameWithinReach(next[rival].before, before, x + look.body.width - interplay.reach)
          )
            rival++;
          if (rival - mine === (look.pattern < 0 ? MAX_HISTORIES : MAX_WIRED_HISTORIES)) {
            isExact = false;
            for (let i = (rival = mine) + 1; i < next.length; i++) if (isBetter(next[rival], next[i])) rival = i;
          }
          if (isBetter(state, next[rival])) next[rival] = state;
        };
        if (index === 0) offer(undefined, holeFault(x - segment.x), 0);
        if (distant) offer(distant, distant.faults, distant.price);
        for (let i = passed; i < states.length && states[i].end <= site; i++) {
          const before = states[i];
          if (!isNarrow && next.length > mine && before.faults + own.faults > next[mine].faults) continue;
          const gap = x - before.x - before.look.body.width;
          let faults = before.faults + holeFault(gap);
          for (
            let other: State | undefined = before;
            other && x - other.x - other.look.body.width < interplay.reach;
            other = other.before
          ) {
            faults += interplay.faults(other.look, look, x - other.x, 0);
          }
          offer(before, faults, before.price - OVERLAY_WEIGHT * interplay.shelter(before.look.body, look.body, gap));
        }
      }
    }
    states = next;
    taken += span;
    rest -= span;
  });

  let best: State | undefined;
  const after = beside.filter(({ x }) => x >= segment.x);
  for (const state of states) {
    state.faults += holeFault(segmentEnd(segment) - state.x - state.look.body.width);
    if (state.run) state.faults += FAULT.illegal * (implants.finish(state.run, after, to, room) - state.run.faults);
    if (isBetter(state, best)) best = state;
  }
  for (let i = pieces.length - 1; best; i--, best = best.before) {
    segment.touched ||= best.x !== pieces[i].x || best.look.body !== pieces[i].look.body;
    board.move(pieces[i], best.look, best.x, row.y);
  }
  return isExact;
}

const isBetter = (a: State, b: State | undefined): boolean => !b || (a.faults - b.faults || a.price - b.price) < 0;

/** Whether two histories agree in all the cells that end beyond `limit`. */
function sameWithinReach(a: State | undefined, b: State | undefined, limit: number): boolean {
  const matters = (state: State | undefined): state is State =>
    state !== undefined && state.x + state.look.body.width > limit;
  for (; matters(a) && matters(b); a = a.before, b = b.before) if (a.x !== b.x || a.look !== b.look) return false;
  return !matters(a) && !matters(b);
}
