// The wiring of a design as GDSII rectangles, and the numbers of the layers that it is on.
import { remember } from '../../base/collections.ts';
import { gcd } from '../../base/units.ts';
import type { Design } from '../../db/design.ts';
import type { SpacerMasks } from '../../db/patterning.ts';
import { drawnBy } from '../../db/routing.ts';
import type { Wire } from '../../db/routing.ts';
import type { Technology } from '../../db/technology.ts';
import { hasArea } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { numbersOf, SPACER_PARTS } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import { isFigure } from './element.ts';
import { encodeFigure, rectFigure } from './figure.ts';
import type { GdsLayer } from './figure.ts';
import { spareLayer } from './find-layers.ts';
import type { Layouts } from './layouts.ts';
import { inUnits } from './records.ts';
import { withResultLayers } from './result-layers.ts';

/** All that the DEF draws: signal and special wiring, ports and fill. */
export function* wiringOf({ routing }: Design): Generator<Wire> {
  if (!routing) return;
  for (const net of routing.nets) for (const wired of [net, ...net.ports]) yield* drawnBy(wired);
  yield* drawnBy(routing.fills);
}

type LayerUse = Map<string, { masks: number; slanted: boolean }>;

/** By layer: the highest mask of these shapes, and whether any is slanted. */
export function layersUsedBy(lists: Iterable<Pick<Wire, 'layer' | 'mask' | 'slanted'>>[]): LayerUse {
  const used: LayerUse = new Map();
  for (const shapes of lists)
    for (const { layer, mask = 0, slanted = false } of shapes) {
      const use = used.get(layer) ?? remember(used, layer, () => ({ masks: 0, slanted }));
      use.masks = Math.max(use.masks, mask);
      use.slanted ||= slanted;
    }
  return used;
}

/** The library's map, with numbers for the layers and the masks that only the design has. */
export function withLayersOf(
  { gds, map: known }: Layouts,
  { layers }: Technology,
  used: LayerUse,
  pinLayer: string,
): LayerMap {
  const present = [...gds.structures.values()].flatMap(({ elements }) => elements.filter(isFigure));
  const taken = new Set([...present, ...known.flatMap(numbersOf)].map(({ layer }) => layer));
  const map = [...known];
  for (const { name } of layers)
    if ((used.has(name) || name === pinLayer) && !map.some((entry) => entry.name === name))
      map.push(spareLayer(name, taken));
  const masksOn = (name: string): number => used.get(name)?.masks ?? 0;
  const colored = map.filter(({ name, masks }) => masks.length > 0 || masksOn(name) > 0 || name === pinLayer);
  const counted = map.map((entry) =>
    masksOn(entry.name) > (entry.maskCount ?? 2) ? { ...entry, maskCount: masksOn(entry.name) } : entry,
  );
  return withResultLayers(
    counted,
    colored.map(({ name }) => name),
  );
}

/** Of a rectangle's records, where its five points start, and the index in the rectangle of each of their coordinates. */
const POINTS_AT = 20;
const RING = [0, 1, 2, 1, 2, 3, 0, 3, 0, 1];

/** Rectangles by their GDSII number. A design has millions, so they are kept as plain coordinates. */
export class WiringRects {
  /** It divides every coordinate. */
  grid = 0;
  private readonly corners = new Map<GdsLayer, number[]>();

  /** Each of the `wires` is drawn, and copied to its mask. The `masks` are such copies alone. */
  constructor(map: LayerMap, wires: Iterable<Wire>, masks: Iterable<Wire>) {
    const entries = new Map(map.map((entry) => [entry.name, entry]));
    const addMask = ({ layer, mask, rect }: Wire): void => this.add(entries.get(layer)!.masks[(mask ?? 0) - 1], rect);
    for (const wire of wires) {
      if (wire.slanted) continue;
      this.add(entries.get(wire.layer)!.drawn, wire.rect);
      if (wire.mask) addMask(wire);
    }
    for (const wire of masks) addMask(wire);
  }

  addSpacerMasks(map: LayerMap, masks: SpacerMasks): void {
    const { spacer } = map.find(({ name }) => name === masks.layer)!;
    for (const part of SPACER_PARTS) for (const rect of masks[part]) this.add(spacer![part], rect);
  }

  encoded(unit: number): Buffer {
    const buffers = [...this.corners].map(([on, corners]) => {
      const template = encodeFigure(rectFigure(on, [0, 0, unit, unit]), unit);
      const bytes = Buffer.alloc((template.length * corners.length) / 4, template);
      for (let i = 0, at = POINTS_AT; i < corners.length; i += 4, at += template.length)
        for (let k = 0; k < RING.length; k++) bytes.writeInt32BE(inUnits(corners[i + RING[k]], unit), at + 4 * k);
      return bytes;
    });
    return Buffer.concat(buffers);
  }

  private add(on: GdsLayer | undefined, rect: Rect): void {
    if (!on || !hasArea(rect)) return;
    (this.corners.get(on) ?? remember(this.corners, on, () => [])).push(rect[0], rect[1], rect[2], rect[3]);
    for (const length of rect) if (length % this.grid !== 0) this.grid = gcd(length, this.grid);
  }
}
