// Which subcircuits contain which, and whether all can be flattened.
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import type { Card, Netlist, Subcircuit } from './cards.ts';

const MAX_DEPTH = 64;
/** Over the whole netlist, the elements that flattening brings in from inner subcircuits. */
const MAX_INHERITED = 1_000_000;
const CELLS_ONLY = 'Give the netlist of the cells alone.';

/** The subcircuit that a statement is an instance of, if any. */
export const childOf = ({ key, words }: Card, { subcircuits }: Netlist): Subcircuit | undefined =>
  key[0] === 'x' ? subcircuits.get((words.at(-1) ?? '').toLowerCase().replace(/^\//, '')) : undefined;

interface Extent {
  elements: number;
  depth: number;
}

/** Counts before anything is flattened, so that a refusal is quick. */
export function checkHierarchy(netlist: Netlist): void {
  const extents = new Map<Subcircuit, Extent>();
  let inherited = 0;
  const measure = (cell: Subcircuit, outer: readonly Subcircuit[]): Extent => {
    const path = [...outer, cell];
    const extent = { elements: cell.body.length, depth: 1 };
    for (const card of cell.body) {
      const child = childOf(card, netlist);
      if (!child) continue;
      if (path.includes(child)) throw new InputError(card.where, `${child.name} contains itself.`);
      const inner = extents.get(child) ?? (path.length < MAX_DEPTH ? measure(child, path) : undefined);
      if (!inner || path.length + inner.depth > MAX_DEPTH)
        throw new InputError(card.where, `subcircuits are nested more than ${MAX_DEPTH} deep, the limit.`, CELLS_ONLY);
      extent.elements += inner.elements;
      extent.depth = Math.max(extent.depth, inner.depth + 1);
      inherited += inner.elements;
      if (inherited > MAX_INHERITED) {
        const cause = `the instances come to more than ${count(MAX_INHERITED)} elements, the limit.`;
        throw new InputError(card.where, cause, CELLS_ONLY);
      }
    }
    extents.set(cell, extent);
    return extent;
  };
  for (const cell of netlist.subcircuits.values()) if (!extents.has(cell)) measure(cell, []);
}
