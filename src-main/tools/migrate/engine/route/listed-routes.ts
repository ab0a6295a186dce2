// The listed routes of a net. Each has one trunk on M1, and a connection to it from each group of terminals.
import { unique } from '../../../../base/collections.ts';
import { POLARITIES } from '../../../../db/circuit.ts';
import type { Polarity } from '../../../../db/circuit.ts';
import type { Band } from '../tracks.ts';
import { cut, isPossible, wireOn } from './choices.ts';
import type { Choice, Choices, Option } from './choices.ts';
import type { GridShape } from './grid.ts';

/** A connection to the trunk, which must then span the columns from `lo` to `hi`. */
interface Connection {
  lo: number;
  hi: number;
  choice: Choice;
}

export type Trunks = Record<Band, Option[]>;

/** Gates this close are always on one stub: two stubs would not fit between them. */
const NEAR = 2;

/** The routes of a net, by the band of tracks that the trunk lies in. */
export function listRoutes(choices: Choices): Trunks {
  const { grid, net } = choices;
  const on = (band: Band): Option[] =>
    grid.bands[band].flatMap((track) => {
      const sides = POLARITIES.filter((type) => net[type].length > 0).map((type) =>
        diffusionConnections(choices, type, track),
      );
      if (net.gates.length === 0) return trunks(choices, track, sides);
      if (band === 'middle') return trunks(choices, track, [...sides, [gatesUnder(choices, track)]]);
      const stubs = (group: number[]): Connection[] => stubConnections(choices, group, 'middle', track);
      return groupings(net.gates)
        .filter((groups) => net.isPin || groups.length + sides.length > 1)
        .flatMap((groups) => trunks(choices, track, [...sides, ...groups.map(stubs)]));
    });
  // Diffusions of one side alone have no use for the other side's tracks.
  const isUseful = (band: Band): boolean =>
    band === 'middle' || net.gates.length > 0 || net[band].length > 0 || net.p.length + net.n.length === 0;
  const [p, middle, n] = (['p', 'middle', 'n'] as const).map((band) => (isUseful(band) ? on(band) : []));
  return { p, middle, n };
}

/** One option for each span of the trunk that gives every group a connection, and is no longer than those need. */
function trunks(choices: Choices, track: number, groups: readonly Connection[][]): Option[] {
  const trunk = (lo: number, hi: number): Choice => choices.segment(track, lo, hi, true);
  if (groups.length === 0) {
    // A pin that is connected to nothing lies at a side of the cell, within reach of two tracks of M2.
    const { grid } = choices;
    const places = (grid.isM2Sparse ? [1, 3] : [1]).flatMap((at) => [at, grid.columns.last - at]);
    return unique(places).map((at) => choices.option([], [trunk(at, at)]));
  }
  const [los, his] = (['lo', 'hi'] as const).map((end) => unique(groups.flat().map((connection) => connection[end])));
  return los.flatMap((lo) =>
    his.flatMap((hi) => {
      const inside = groups.map((connections) =>
        connections.filter((connection) => lo <= connection.lo && connection.hi <= hi),
      );
      const reaches = (end: 'lo' | 'hi', column: number): boolean =>
        inside.flat().some((connection) => connection[end] === column);
      if (inside.some((connections) => connections.length === 0) || !reaches('lo', lo) || !reaches('hi', hi)) return [];
      // If only one group has a connection at an end of the trunk, it must take that one.
      const needed = inside.map((connections, i) =>
        (['lo', 'hi'] as const).reduce((left, end) => {
          const isAt = (connection: Connection): boolean => connection[end] === (end === 'lo' ? lo : hi);
          return inside.some((others, j) => j !== i && others.some(isAt)) ? left : left.filter(isAt);
        }, connections),
      );
      const option = choices.option([], [trunk(lo, hi), ...needed.map((connections) => anyOf(choices, connections))]);
      return isPossible(option) ? [option] : [];
    }),
  );
}

function anyOf(choices: Choices, connections: readonly Connection[]): Choice {
  if (connections.length === 1) return connections[0].choice;
  const key = connections.map(({ choice }) => choice.options[0]?.id).join();
  return choices.choice(`any ${key}`, () => connections.map(({ choice }) => choices.option([], [choice])));
}

const contacts = (track: number, columns: readonly number[]): GridShape[] =>
  columns.map((column) => cut('V0', track, column));

function gatesUnder(choices: Choices, track: number): Connection {
  const { gates } = choices.net;
  const choice = choices.choice(`gates ${track}`, () => [choices.option(contacts(track, gates))]);
  return { lo: gates[0], hi: gates.at(-1)!, choice };
}

function diffusionConnections(choices: Choices, type: Polarity, track: number): Connection[] {
  const { grid, net } = choices;
  const columns = net[type];
  const band = grid.bandOf(track);
  const inner = type === 'p' ? grid.bands.p[0] : grid.bands.n.at(-1)!;
  const connection = (key: string, own: number[], shapes: GridShape[], further: Choice[] = []): Connection => ({
    lo: own[0],
    hi: own.at(-1)!,
    choice: choices.choice(`${key} ${type} ${track} ${own[0]}`, () => [choices.option(shapes, further)]),
  });
  const from = band === type ? track : inner;
  const drop = (column: number): GridShape[] => [wireOn('CA', column, from, track), cut('V0', track, column)];
  const joined = columns.length > 1 ? [strap(choices, type)] : [];
  const all = connection('all', columns, columns.flatMap(drop));
  if (band === type || (band === 'middle' && columns.length === 1)) return [all];
  if (band === 'middle') return [all, ...columns.map((column) => connection('one', [column], drop(column), joined))];
  // The trunk is on the other side: CA runs across where both sides are this net's, and M2 can anywhere.
  const across = columns.filter((column) => net[band].includes(column));
  if (across.length === 0) return stubConnections(choices, columns, type, track);
  const far = band === 'p' ? grid.bands.p[0] : grid.bands.n.at(-1)!;
  const join = (column: number): GridShape => wireOn('CA', column, inner, far);
  const single = across.map((column) => connection('across', [column], [join(column)], joined));
  if (columns.length === 1 || across.length < columns.length) return single;
  return [...single, connection('each', columns, columns.map(join))];
}

/** An M1 wire on one of a side's tracks, over all of the net's diffusions on that side. */
function strap(choices: Choices, type: Polarity): Choice {
  const columns = choices.net[type];
  return choices.choice(`strap ${type}`, () =>
    choices.grid.bands[type].map((track) =>
      choices.option(contacts(track, columns), [choices.segment(track, columns[0], columns.at(-1)!)]),
    ),
  );
}

/** A stub over these terminals on a track of their band, and an M2 jumper from near one of its ends to the trunk. */
function stubConnections(choices: Choices, columns: readonly number[], band: Band, trunk: number): Connection[] {
  const [first, last] = [columns[0], columns.at(-1)!];
  const jumpers = unique([first - 1, first, last, last + 1]).filter((column) => choices.grid.hasM2(column));
  return jumpers.map((at) => {
    const stubOn = (track: number): Option => {
      const jumper = [cut('V1', track, at), wireOn('M2', at, track, trunk), cut('V1', trunk, at)];
      const stub = choices.segment(track, Math.min(first, at), Math.max(last, at));
      return choices.option([...contacts(track, columns), ...jumper], [stub]);
    };
    const key = `stub ${band} ${first} ${last} ${at} ${trunk}`;
    return { lo: at, hi: at, choice: choices.choice(key, () => choices.grid.bands[band].map(stubOn)) };
  });
}

/** The gates as one group, and then split at each gap of at least some width, for each width that occurs. */
function groupings(gates: readonly number[]): number[][][] {
  const gaps = gates.slice(1).map((gate, i) => gate - gates[i]);
  return [Infinity, ...unique(gaps.filter((gap) => gap > NEAR))].map((least) => {
    const groups = [[gates[0]]];
    gaps.forEach((gap, i) => (gap >= least ? groups.push([gates[i + 1]]) : groups.at(-1)!.push(gates[i + 1])));
    return groups;
  });
}
