// A cell's devices and wires, flat, with a label on each pin.
import { UnsupportedCell } from '../../base/errors.ts';
import { at } from '../../base/text.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import type { Drawing, NetLabel } from '../../db/circuit.ts';
import { centreOf, holdsPoint } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';
import { layersByNumber } from '../layer-map.ts';
import type { Devices } from './device-stack.ts';
import { areaOfFigure, layerKey } from './figure.ts';
import { figuresAndLabels } from './flatten.ts';
import type { Layouts } from './layouts.ts';

/** The pins that are wired. The others lie on a well alone, as bulk pins do. */
export const wiredPins = ({ pins }: Cell, { metals }: Devices): Pin[] =>
  pins.filter(({ use, shapes }) => use === 'signal' || shapes.some(({ layer }) => metals.includes(layer)));

export function drawingOf(cell: Cell, { gds, cells }: Layouts, devices: Devices): Drawing {
  const { structure, toCell } = cells.get(cell.name)!;
  const { figures, labels } = figuresAndLabels(gds, structure, toCell);
  const meanings = layersByNumber(devices.layers);
  const layers = emptyLayers(devices);
  for (const { item } of figures) {
    const name = meanings.get(layerKey(item))?.layer;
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
      .filter(({ name, drawn }) => drawn.layer === element.layer && holdsPoint(layers[name], point))
      .slice(0, 1)
      .map(({ name }): NetLabel => ({ text: element.text ?? '', layer: name, at: point })),
  );
  return { width: cell.width, height: cell.height, layers, labels: pinLabels(cell, devices, layers, written) };
}

export const emptyLayers = ({ layers }: Devices): Drawing['layers'] =>
  Object.fromEntries(layers.map(({ name }) => [name, []]));

/** A pin that the GDSII does not label is where its LEF shapes lie on metal. */
function pinLabels(cell: Cell, devices: Devices, layers: Drawing['layers'], written: NetLabel[]): NetLabel[] {
  return wiredPins(cell, devices).flatMap(({ name, shapes }) => {
    const own = written.filter(({ text }) => text === name);
    if (own.length > 0) return own;
    return devices.metals.flatMap((layer) =>
      union(rectsOf(onLayer(shapes, layer)))
        .map((rect): NetLabel => ({ text: name, layer, at: centreOf(rect) }))
        .filter((label) => holdsPoint(layers[layer], label.at)),
    );
  });
}
