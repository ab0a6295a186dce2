// Random nets on a lattice, whose pins are far enough apart that none is buried.
import { range } from '../../src-main/base/collections.ts';
import type { Point } from '../../src-main/geometry/rect.ts';
import { seededRandom } from '../../src-main/solve/random.ts';
import type { GridOptions } from './kinds.ts';

/**
 * The free cells around a pin. There are more where its net has two colours, and must recolour cells beside it, and on
 * the grid of `directed`, where a primary or secondary wire can turn only at every fourth.
 */
const ROOM = 2;
const MORE_ROOM = 4;
const MIXED_SHARE = 0.11;
const GREEN_SHARE = 0.4;
const MAX_TRIES = 10_000;

/** The cells whose x and y are both `residue`, modulo `period`. */
interface Cells {
  period: number;
  residue: number;
}

/** Whether the nth item is among a share that is spread evenly. */
const isAmong = (n: number, share: number): boolean => Math.floor((n + 1) * share) > Math.floor(n * share);

/** For the nth net's first pin, and for its others. */
function cellsOf({ cells }: GridOptions, n: number, coin: number): [Cells, Cells] {
  if (cells === 'two-color') {
    const other = isAmong(n, MIXED_SHARE) ? 1 - coin : coin;
    return [
      { period: 2, residue: coin },
      { period: 2, residue: other },
    ];
  }
  const colored = isAmong(n, GREEN_SHARE) ? { period: 2, residue: 1 } : { period: 4, residue: 2 * coin };
  const own = cells === 'any' ? { period: 1, residue: 0 } : colored;
  return [own, own];
}

/** The pins of each net, as indices of the vertical and the horizontal lines. */
export function randomNets(options: GridOptions): Point[][] {
  const { size, nets, reach, branching = 0, seed = 1 } = options;
  const random = seededRandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  const between = (low: number, high: number, { period, residue }: Cells): number => {
    const first = Math.ceil((Math.max(low, ROOM) - residue) / period);
    const last = Math.floor((Math.min(high, size - 1 - ROOM) - residue) / period);
    return residue + period * (first + below(last - first + 1));
  };
  const rooms = new Map<number, number>();
  const isFree = ([x, y]: Point, room: number): boolean => {
    for (let dx = -MORE_ROOM; dx <= MORE_ROOM; dx++)
      for (let dy = -MORE_ROOM; dy <= MORE_ROOM; dy++) {
        const other = rooms.get((x + dx) * 2 * size + y + dy);
        if (other && apart([0, 0], [dx, dy]) <= Math.max(room, other)) return false;
      }
    return true;
  };

  return range(nets).map((n) => {
    const [own, others] = cellsOf(options, n, below(2));
    const room = own.residue === others.residue && options.cells !== 'directed' ? ROOM : MORE_ROOM;
    const further = isAmong(n, branching) ? 2 + below(2) : 1;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const [x, y] = [between(0, size, own), between(0, size, own)];
      const near = (): Point => [between(x - reach, x + reach, others), between(y - reach, y + reach, others)];
      const pins: Point[] = [[x, y], ...range(further).map(near)];
      if (pins.some((a, i) => !isFree(a, room) || pins.slice(0, i).some((b) => apart(a, b) <= ROOM))) continue;
      for (const pin of pins) rooms.set(pin[0] * 2 * size + pin[1], room);
      return pins;
    }
    throw new RangeError(`Only ${n} of ${nets} nets fit on ${size} by ${size} points.`);
  });
}

const apart = (a: Point, b: Point): number => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
