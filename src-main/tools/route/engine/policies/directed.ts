// Method 4 (Ihara, Hongo, Takahashi and Kodama): SAQP on a three-colour grid, whose tertiary lines are directed.
import { sum } from '../../../../base/collections.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Subnet } from '../detail/subnets.ts';
import type { Tile } from '../detail/tile.ts';
import { lineAt, maskOfLine, TERTIARY } from '../lattice.ts';
import { isPlanar } from '../stack.ts';
import type { Policy } from './policy.ts';
import { oneWayStreets } from './switches.ts';

export function directed(tile: Tile): Policy {
  const { layers } = tile.job.stack;
  const streets = oneWayStreets(tile, ({ lines }) => ({
    runsUp: (axis, line) => (line & 1 ? (line & 2) >> 1 !== axis : undefined),
    turnCost: (_before, from) =>
      maskOfLine('directed', lines[0][from]) === maskOfLine('directed', lines[1][from]) ? 0 : Infinity,
  }));
  const isTertiary = ({ items }: Subnet): boolean =>
    items.some(({ kind, layer, line }) => {
      const lines = kind === 'pin' ? layers[layer]?.lattice?.lines : undefined;
      return lines?.every((own, axis) => maskOfLine('directed', lineAt(own, line[axis])) === TERTIARY);
    });
  // Tertiary nets have the least choice.
  const order = (subnets: readonly Subnet[]): Subnet[] => [
    ...subnets.filter(isTertiary),
    ...subnets.filter((subnet) => !isTertiary(subnet)),
  ];
  const prices = { present: 4, history: 1 };
  if (!isPlanar(tile.job.stack)) return { ...streets, order, prices };
  return { ...streets, order, prices, greed: 1, polishes: 3, pushes: true, isSettled: hasNoDetour };
}

function hasNoDetour({ items }: Subnet): boolean {
  const lengthOf = ([x0, y0, x1, y1]: Rect): number => x1 - x0 + y1 - y0;
  const lines = items.map(({ line }) => line);
  return (
    sum(lines.map(lengthOf)) <= lengthOf(boundsOf(items.flatMap(({ kind, line }) => (kind === 'pin' ? [line] : []))))
  );
}
