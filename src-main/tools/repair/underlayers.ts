// What the reroute needs to know of the layers under each cell's metal.
import { once, remember } from '../../base/collections.ts';
import { isStandardCell } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { ruleLayers } from '../../db/rules.ts';
import { devicesFinder } from '../../formats/gds/cell-devices.ts';
import { deviceLayers } from '../../formats/gds/devices.ts';
import { union } from '../../geometry/region.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { contactRulesOf } from './engine/reroute/contact-rules.ts';
import type { Underlayers } from './model.ts';

/** The rules of contacts are taken from this many cells, spread over the library. */
const SAMPLE_CELLS = 60;

/** A function that gives them for a cell, or the reason why they are not known. */
export function underlayersFinder({
  library,
  layouts,
  deck: { rules },
}: Pick<LoadedLibrary, 'library' | 'deck' | 'layouts'>): (cell: Cell) => Underlayers | string {
  const devicesOf = devicesFinder(layouts, library.technology, rules);
  const known = new Map<Cell, Omit<Underlayers, 'contactRules'> | string>();
  const layersOf = (cell: Cell): Omit<Underlayers, 'contactRules'> | string =>
    remember(known, cell, () => {
      const devices = devicesOf(cell);
      if (typeof devices === 'string') return devices;
      const isContact = (key: string): boolean => devices.contactLayers.some((own) => own.key === key);
      const layers = deviceLayers(layouts, rules.pins.layer, cell.name, cell.movedContacts).filter(
        ({ key }) => !isContact(key),
      );
      return { ...devices, layers: Object.fromEntries(layers.map(({ key, rects }) => [key, union(rects)])) };
    });
  const contactRules = once(() => {
    const cells = library.cells.filter(isStandardCell);
    const step = Math.ceil(cells.length / SAMPLE_CELLS);
    const sample = cells.filter((_, i) => i % step === 0).map(layersOf);
    return contactRulesOf(
      sample.filter((own) => typeof own !== 'string'),
      ruleLayers(rules),
    );
  });
  return (cell) => {
    const own = layersOf(cell);
    return typeof own === 'string' ? own : { ...own, contactRules: contactRules() };
  };
}
