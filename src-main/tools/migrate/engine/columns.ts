// Puts the transistors into poly columns, in their drawn order, and finds the terminals of each net.
import { compact, minBy, range, remember } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Circuit, Polarity, Transistor } from '../../../db/circuit.ts';

/** The transistors on one poly, which share its gate. With none, it is a dummy. */
export type Poly = Partial<Record<Polarity, Transistor>>;

/** The columns that a net's wires must reach, ascending. */
export interface Net extends Record<Polarity | 'gates', number[]> {
  name: string;
  isPin: boolean;
}

export interface Columns {
  /** The column of the cell's right edge. The left edge is column 0. */
  last: number;
  /** The polys of columns 2, 4, 6 and so on. */
  polys: readonly Poly[];
  /** By side, the net of each column of diffusion. One that only brings a rail to the tracks gets no active. */
  diffusion: Record<Polarity, Map<number, string>>;
  /** The column of each of the circuit's islands. */
  islands: number[];
  nets: Net[];
  rails: Record<Polarity, string>;
}

const COLUMN_COST = 100;
/** Separating two transistors that could share a diffusion costs a wire. */
const SEPARATION_COST = 30;

function railsOf({ pins }: Circuit): Record<Polarity, string> {
  const [p, n] = ['power', 'ground'].map((supply) => {
    const pin = pins.find(({ use }) => use === supply);
    if (!pin) throw new UnsupportedCell(`it has no ${supply} pin`);
    return pin.name;
  });
  return { p, n };
}

/**
 * Finds the fewest polys, by dynamic programming over the P and the N row. Gates of different nets or lengths need
 * different polys, and diffusions of different nets need a dummy between them.
 */
export function alignGates(circuit: Circuit, lengthOf = ({ length }: Transistor): number => length): Poly[] {
  const rails = railsOf(circuit);
  const [p, n] = POLARITIES.map((type) => circuit.transistors.filter((t) => t.type === type).sort((a, b) => a.x - b.x));
  type Rest = { cost: number; poly?: Poly; rest?: Rest };
  const known = new Map<string, Rest>();

  const sideCost = (row: Transistor[], next: number, follows: boolean, places: boolean): number => {
    if (!follows || next === row.length) return 0;
    const shares = row[next - 1].right === row[next].left;
    if (places) return shares ? 0 : Infinity;
    return shares && row[next].left !== rails[row[next].type] ? SEPARATION_COST : 0;
  };
  const best = (i: number, j: number, afterP: boolean, afterN: boolean): Rest =>
    remember(known, `${i} ${j} ${afterP} ${afterN}`, () => {
      if (i === p.length && j === n.length) return { cost: 0 };
      const polys = compact<Poly>([
        i < p.length && p[i].gate === n.at(j)?.gate && lengthOf(p[i]) === lengthOf(n[j]) && { p: p[i], n: n[j] },
        i < p.length && { p: p[i] },
        j < n.length && { n: n[j] },
        (afterP || afterN) && {},
      ]);
      const tries = polys.map((poly): Rest => {
        const [hasP, hasN] = [poly.p !== undefined, poly.n !== undefined];
        const rest = best(i + Number(hasP), j + Number(hasN), hasP, hasN);
        const cost = COLUMN_COST + sideCost(p, i, afterP, hasP) + sideCost(n, j, afterN, hasN) + rest.cost;
        return { cost, poly, rest };
      });
      return minBy(tries, ({ cost }) => cost)!;
    });

  const polys: Poly[] = [];
  for (let at = best(0, 0, false, false); at.rest; at = at.rest) polys.push(at.poly!);
  return polys;
}

export function columnsOf(circuit: Circuit, polys: readonly Poly[], leastSites: number): Columns {
  const rails = railsOf(circuit);
  const diffusion = { p: new Map<number, string>(), n: new Map<number, string>() };
  const nets = new Map<string, Net>();
  const netNamed = (name: string, isPin = false): Net =>
    remember(nets, name, () => ({ name, isPin, p: [], n: [], gates: [] }));
  for (const { name } of circuit.pins) if (name !== rails.p && name !== rails.n) netNamed(name, true);

  polys.forEach((poly, i) => {
    const gate = (poly.p ?? poly.n)?.gate;
    if (gate !== undefined) netNamed(gate).gates.push(2 * i + 2);
    for (const { type, left, right } of Object.values(poly)) diffusion[type].set(2 * i + 1, left).set(2 * i + 3, right);
  });
  // Diffusions without a transistor go to the right of the transistors.
  const first = polys.length > 0 ? 2 * polys.length + 3 : 1;
  const next = { p: first, n: first };
  const append = (type: Polarity, net: string): number => {
    diffusion[type].set(next[type], net);
    return (next[type] += 2) - 2;
  };
  const islands = circuit.islands.map(({ type, net }) => append(type, net));
  for (const type of POLARITIES)
    for (const [column, net] of diffusion[type]) if (net !== rails[type]) netNamed(net)[type].push(column);

  // A supply that also goes to a gate, or to the other side, is wired from the nearest of its ties to the rail.
  for (const type of POLARITIES) {
    const net = nets.get(rails[type]);
    if (!net) continue;
    const [near] = [...net.gates, ...net.p, ...net.n];
    const ties = [...diffusion[type]].flatMap(([column, other]) => (other === net.name ? [column] : []));
    net[type].push(minBy(ties, (column) => Math.abs(column - near)) ?? append(type, net.name));
  }
  const wired = [...nets.values()].filter(({ isPin, p, n, gates }) => isPin || p.length + n.length + gates.length > 1);
  const last = Math.max(next.p - 1, next.n - 1, 2 * leastSites, wired.length > 0 ? 4 : 2);
  return { last, polys, diffusion, islands, nets: wired, rails };
}

/** Adds a dummy poly where `congestion` is highest, preferring a place that separates no shared diffusion. */
export function withDummy({ polys, rails }: Columns, congestion: readonly number[]): Poly[] {
  const worth = (at: number): number => {
    const separated = POLARITIES.filter((type) => {
      const [before, after] = [polys[at - 1]?.[type], polys[at]?.[type]];
      return before && after && after.left !== rails[type];
    });
    // A second dummy in one place helps far less than the first.
    const dummies = [polys[at - 1], polys[at]].filter((poly) => poly && !poly.p && !poly.n);
    const relief = congestion[2 * at] + 2 * congestion[2 * at + 1] + congestion[2 * at + 2];
    return relief / (1 + separated.length + 8 * dummies.length);
  };
  const best = minBy(range(polys.length + 1), (at) => -worth(at))!;
  return polys.toSpliced(best, 0, {});
}
