// A cell's devices and wires, flat, with a label on each pin.
import { minBy } from '../../base/collections.ts';
import { UnsupportedCell } from '../../base/errors.ts';
import { at } from '../../base/text.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import type { Drawing, NetLabel } from '../../db/circuit.ts';
import { around, centreOf, touches, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';
import { numbersOf } from '../layer-map.ts';
import type { Devices } from './device-stack.ts';
import { areaOfFigure, layerKey } from './figure.ts';
import { partsOf } from './flatten.ts';
import type { Layouts } from './layouts.ts';

const holds = (rects: readonly Rect[], point: Point): boolean => rects.some((rect) => touches(rect, around(point, 0)));

/** The pins that are wired. The others lie on a well alone, as body pins do. */
export const wiredPins = ({ pins }: Cell, { metals }: Devices): Pin[] =>
  pins.filter(({ use, shapes }) => use === 'signal' || shapes.some(({ layer }) => metals.includes(layer)));

export function drawingOf(cell: Cell, { gds, cells }: Layouts, devices: Devices): Drawing {
  const { structure, toCell } = cells.get(cell.name)!;
  const { figures, labels } = partsOf(gds, structure, toCell);
  const names = new Map(
    devices.layers.flatMap((entry) => numbersOf(entry).map((on) => [layerKey(on), entry.name] as const)),
  );
  const layers = emptyLayers(devices);
  for (const { item } of figures) {
    const name = names.get(layerKey(item));
    if (name === undefined) continue;
    const { rects, slanted } = areaOfFigure(item);
    if (slanted) throw new UnsupportedCell(`it has a slanted shape on ${name} at ${at(item.points[0])}`);
    layers[name].push(...rects);
  }
  for (const name in layers) layers[name] = union(layers[name]);
  const { dummy, stack } = devices;
  const breaks =
    dummy === undefined ? [] : layers[dummy].filter((rect) => subtract([rect], layers[stack.poly]).length === 0);
  if (breaks.length > 0) layers[stack.active] = subtract(layers[stack.active], breaks);

  const metals = devices.layers.filter(({ name }) => devices.metals.includes(name));
  const written = labels.flatMap(({ item: { element, point } }) =>
    metals
      .filter(({ name, drawn }) => drawn.layer === element.layer && holds(layers[name], point))
      .slice(0, 1)
      .map(({ name }): NetLabel => ({ text: element.text ?? '', layer: name, at: point })),
  );
  return { width: cell.width, height: cell.height, layers, labels: pinLabels(cell, devices, layers, written) };
}

/** A filler or a tap from its LEF alone: the rails, and in a tap, diffusion with a contact under each. */
export function drawingFromLef(cell: Cell, devices: Devices, isTap: boolean): Drawing {
  const { stack, metals } = devices;
  const layers = emptyLayers(devices);
  const labels = wiredPins(cell, devices).flatMap(({ name, use, shapes }): NetLabel[] => {
    const rail = minBy(rectsOf(shapes), (rect) => -widthOf(rect));
    if (!rail) return [];
    if (isTap && use === 'power') layers[stack.well].push(rail);
    for (let layer = isTap ? stack.active : metals[0]; ; layer = stack.links.find(([from]) => from === layer)![1]) {
      layers[layer].push(rail);
      if (layer === metals[0]) return [{ text: name, layer, at: centreOf(rail) }];
    }
  });
  return { width: cell.width, height: cell.height, layers, labels };
}

const emptyLayers = ({ layers }: Devices): Drawing['layers'] =>
  Object.fromEntries(layers.map(({ name }) => [name, []]));

/** A pin that the GDSII does not label is where its LEF shapes lie on metal. */
function pinLabels(cell: Cell, devices: Devices, layers: Drawing['layers'], written: NetLabel[]): NetLabel[] {
  return wiredPins(cell, devices).flatMap(({ name, shapes }) => {
    const own = written.filter(({ text }) => text === name);
    if (own.length > 0) return own;
    return devices.metals.flatMap((layer) =>
      union(rectsOf(onLayer(shapes, layer)))
        .map((rect): NetLabel => ({ text: name, layer, at: centreOf(rect) }))
        .filter((label) => holds(layers[layer], label.at)),
    );
  });
}
