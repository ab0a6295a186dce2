// Sorts a library's cells by what they do.
import { groupBy, minBy, remember } from '../../../base/collections.ts';
import type { CellFunction, LogicCell } from '../model.ts';
import { canonicalForm } from './canonical.ts';
import { stemsOf } from './names.ts';
import { truthTable } from './switch-level.ts';

type Identity = Pick<CellFunction, 'from'> & { key: string };

export function functionsOf(cells: readonly LogicCell[]): CellFunction[] {
  const stems = stemsOf(cells.map(({ name }) => name));
  const forms = new Map<string, string>();
  const known = cells.map((cell, i) => {
    const signals = cell.pins.filter(({ use }) => use === 'signal').map(({ name }) => name);
    const family = `${stems[i].toLowerCase()} ${signals.length}`;
    // A level shifter or an always-on buffer has a further supply, so no plain buffer stands in for it.
    const supplies = cell.pins.length - signals.length;
    const table = cell.schematic && truthTable(cell.pins, cell.schematic);
    const identity: Identity | undefined = table
      ? { from: 'circuit', key: `${supplies} ${remember(forms, String(table.columns), () => canonicalForm(table))}` }
      : cell.schematic && { from: 'name', key: `${family} ${String(signals.sort())}` };
    return { cell, stem: stems[i], family, identity };
  });
  // A cell that the netlist lacks is taken for another size of one that it has.
  const families = groupBy(known, ({ family }) => family);
  const identified = known.map(({ cell, stem, family, identity }) => {
    const sibling = families.get(family)!.find((other) => other.identity)?.identity;
    return { cell, stem, ...(identity ?? sibling ?? { from: 'name' as const, key: family }) };
  });
  return [...groupBy(identified, ({ key }) => key).values()].map((alike) => ({
    name: minBy(alike, ({ stem }) => stem.length)!.stem,
    from: alike[0].from,
    physical: alike.every(({ cell }) => cell.physical),
    cells: alike.map(({ cell }) => cell.name),
  }));
}
