// The listed routes of a net. Each has one trunk on M1, and every group of terminals has some way to reach it.
import { unique } from '../../../base/collections.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Polarity } from '../../../db/circuit.ts';
import type { Piece } from './grid.ts';
import { cut, isPossible, upright } from './parts.ts';
import type { Option, Part, Parts } from './parts.ts';
import type { Band } from './split.ts';

/** A way to reach the trunk, which must then pass over the columns from `lo` to `hi`. */
interface Way {
  lo: number;
  hi: number;
  part: Part;
}

export type Trunks = Record<Band, Option[]>;

/** Gates this close are always on one stub: two stubs would not fit between them. */
const NEAR = 2;

/** By the band that the trunk lies in. */
export function listRoutes(parts: Parts): Trunks {
  const { grid, net } = parts;
  const on = (band: Band): Option[] =>
    grid.bands[band].flatMap((track) => {
      const sides = POLARITIES.filter((type) => net[type].length > 0).map((type) => diffusionWays(parts, type, track));
      if (net.gates.length === 0) return trunks(parts, track, sides);
      if (band === 'middle') return trunks(parts, track, [...sides, [gatesUnder(parts, track)]]);
      return groupings(net.gates)
        .filter((groups) => net.isPin || groups.length + sides.length > 1)
        .flatMap((groups) =>
          trunks(parts, track, [...sides, ...groups.map((group) => stubWays(parts, group, 'middle', track))]),
        );
    });
  // Diffusions of one side alone have no use for the other side's tracks.
  const isUseful = (band: Band): boolean =>
    band === 'middle' || net.gates.length > 0 || net[band].length > 0 || net.p.length + net.n.length === 0;
  const [p, middle, n] = (['p', 'middle', 'n'] as const).map((band) => (isUseful(band) ? on(band) : []));
  return { p, middle, n };
}

/** One option for each span of the trunk that leaves every group a way, and could not be shorter for those ways. */
function trunks(parts: Parts, track: number, groups: readonly Way[][]): Option[] {
  if (groups.length === 0)
    return [1, parts.grid.columns.last - 1].map((column) =>
      parts.option([], [parts.segment(track, column, column, true)]),
    );
  const [los, his] = (['lo', 'hi'] as const).map((end) => unique(groups.flat().map((way) => way[end])));
  return los.flatMap((lo) =>
    his.flatMap((hi) => {
      const inside = groups.map((ways) => ways.filter((way) => lo <= way.lo && way.hi <= hi));
      const reaches = (end: 'lo' | 'hi', column: number): boolean => inside.flat().some((way) => way[end] === column);
      if (inside.some((ways) => ways.length === 0) || !reaches('lo', lo) || !reaches('hi', hi)) return [];
      // If just one group can be the reason for an end, it has to be.
      const needed = inside.map((ways, i) =>
        (['lo', 'hi'] as const).reduce((left, end) => {
          const isAt = (way: Way): boolean => way[end] === (end === 'lo' ? lo : hi);
          return inside.some((others, j) => j !== i && others.some(isAt)) ? left : left.filter(isAt);
        }, ways),
      );
      const option = parts.option(
        [],
        [parts.segment(track, lo, hi, true), ...needed.map((ways) => anyOf(parts, ways))],
      );
      return isPossible(option) ? [option] : [];
    }),
  );
}

function anyOf(parts: Parts, ways: readonly Way[]): Part {
  if (ways.length === 1) return ways[0].part;
  const key = ways.map(({ part }) => part.options[0]?.id).join();
  return parts.part(`any ${key}`, () => ways.map(({ part }) => parts.option([], [part])));
}

function gatesUnder(parts: Parts, track: number): Way {
  const { gates } = parts.net;
  const part = parts.part(`gates ${track}`, () => [parts.option(gates.map((column) => cut('V0', track, column)))]);
  return { lo: gates[0], hi: gates.at(-1)!, part };
}

function diffusionWays(parts: Parts, type: Polarity, track: number): Way[] {
  const { grid, net } = parts;
  const columns = net[type];
  const band = grid.bandOf(track);
  const inner = type === 'p' ? grid.bands.p[0] : grid.bands.n.at(-1)!;
  const drop = (column: number): Piece => upright('CA', column, band === type ? track : inner, track);
  const way = (key: string, lo: number, hi: number, pieces: Piece[], further: Part[]): Way => ({
    lo,
    hi,
    part: parts.part(`${key} ${type} ${track} ${lo}`, () => [parts.option(pieces, further)]),
  });
  const joined = columns.length > 1 ? [strap(parts, type)] : [];
  const all = way(
    'all',
    columns[0],
    columns.at(-1)!,
    columns.flatMap((column) => [drop(column), cut('V0', track, column)]),
    [],
  );
  if (band === type) return [all];
  if (band === 'middle')
    return [
      all,
      ...(columns.length > 1
        ? columns.map((column) => way('one', column, column, [drop(column), cut('V0', track, column)], joined))
        : []),
    ];
  // The trunk is on the other side: CA runs across where both sides are this net's, and M2 can anywhere.
  const across = columns.filter((column) => net[band].includes(column));
  if (across.length === 0) return stubWays(parts, columns, type, track);
  const far = band === 'p' ? grid.bands.p[0] : grid.bands.n.at(-1)!;
  const join = (column: number): Piece => upright('CA', column, inner, far);
  return [
    ...across.map((column) => way('across', column, column, [join(column)], joined)),
    ...(columns.length > 1 && across.length === columns.length
      ? [way('each', columns[0], columns.at(-1)!, columns.map(join), [])]
      : []),
  ];
}

/** A wire on one of a side's own tracks, over all of the net's diffusions there. */
function strap(parts: Parts, type: Polarity): Part {
  const columns = parts.net[type];
  return parts.part(`strap ${type}`, () =>
    parts.grid.bands[type].map((track) =>
      parts.option(
        columns.map((column) => cut('V0', track, column)),
        [parts.segment(track, columns[0], columns.at(-1)!)],
      ),
    ),
  );
}

/** A stub over these terminals on a track of their band, and an M2 jumper from near one of its ends to the trunk. */
function stubWays(parts: Parts, columns: readonly number[], band: Band, trunk: number): Way[] {
  const [first, last] = [columns[0], columns.at(-1)!];
  const jumpers = unique([first - 1, first, last, last + 1]).filter((column) => parts.grid.isInside(column));
  return jumpers.map((at) => ({
    lo: at,
    hi: at,
    part: parts.part(`stub ${band} ${first} ${last} ${at} ${trunk}`, () =>
      parts.grid.bands[band].map((track) =>
        parts.option(
          [
            ...columns.map((column) => cut('V0', track, column)),
            cut('V1', track, at),
            upright('M2', at, track, trunk),
            cut('V1', trunk, at),
          ],
          [parts.segment(track, Math.min(first, at), Math.max(last, at))],
        ),
      ),
    ),
  }));
}

/** The gates as one group, then parted at the widest gap, at the two widest, and so on. */
function groupings(gates: readonly number[]): number[][][] {
  const gaps = gates.slice(1).map((gate, i) => gate - gates[i]);
  return [Infinity, ...unique(gaps.filter((gap) => gap > NEAR))].map((least) => {
    const groups = [[gates[0]]];
    gaps.forEach((gap, i) => (gap >= least ? groups.push([gates[i + 1]]) : groups.at(-1)!.push(gates[i + 1])));
    return groups;
  });
}
