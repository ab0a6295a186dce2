// A design's wiring as the Routing view draws it: in sheets of plain numbers, which it can leave out by their length.
import { remember } from '../../../base/collections.ts';
import { gcd } from '../../../base/units.ts';
import type { SpacerMasks } from '../../../db/patterning.ts';
import { drawnBy } from '../../../db/routing.ts';
import type { Routing, Wire, Wired } from '../../../db/routing.ts';
import { heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Sheet } from './model.ts';

export function sheetsOf({ nets, fills }: Routing, masks: readonly SpacerMasks[]): Sheet[] {
  const sheets = new Map<string, Omit<Sheet, 'data' | 'step'> & { values: number[] }>();
  const add = ({ layer, rect, mask = 0 }: Wire, role: Sheet['role'], net: number): void => {
    const length = 2 ** Math.ceil(Math.log2(Math.max(1, widthOf(rect), heightOf(rect))));
    const make = (): NonNullable<ReturnType<typeof sheets.get>> => ({ layer, role, mask, length, values: [] });
    remember(sheets, `${role} ${mask} ${length} ${layer}`, make).values.push(...rect, net);
  };
  const addGiven = (wired: Wired, net: number): void => {
    for (const wire of drawnBy(wired)) add(wire, 'given', net);
  };
  for (const own of masks)
    for (const role of ['core', 'trim', 'dummy'] as const)
      for (const rect of own[role]) add({ layer: own.layer, rect }, role, -1);
  addGiven(fills, -1);
  nets.forEach(({ wires, vias, ports }, net) => {
    for (const wire of wires) add(wire, wire.special ? 'given' : 'wire', net);
    for (const wire of drawnBy({ wires: [], vias })) add(wire, wire.special ? 'given' : 'via', net);
    for (const port of ports) addGiven(port, net);
  });
  return [...sheets.values()].map(({ values, ...sheet }) => ({ ...sheet, ...encoded(values) }));
}

/** Exact, unless the die is too large for 32 bits on the wiring's own grid. */
function encoded(values: readonly number[]): Pick<Sheet, 'data' | 'step'> {
  const isNet = (i: number): boolean => i % 5 === 4;
  let [grid, farthest] = [0, 1];
  values.forEach((value, i) => {
    if (isNet(i)) return;
    if (value % grid !== 0) grid = gcd(Math.round(Math.abs(value)), grid);
    farthest = Math.max(farthest, Math.abs(value));
  });
  const step = Math.max(grid, Math.ceil(farthest / (2 ** 31 - 1)));
  const numbers = Int32Array.from(values, (value, i) => (isNet(i) ? value : Math.round(value / step)));
  return { data: Buffer.from(numbers.buffer).toString('base64'), step };
}
