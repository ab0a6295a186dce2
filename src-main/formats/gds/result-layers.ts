// The datatypes of masks, cuts and markers. An export replaces all that is on them, so none may hold the user's shapes.
import { pairs, range } from '../../base/collections.ts';
import { PER_NM } from '../../base/units.ts';
import { lefShapes, marksOf, onLayer, rectsOf } from '../../db/cell.ts';
import { DATATYPES } from '../../db/masks.ts';
import { between, grow, meets, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { MASK_1_DATATYPE, MASK_COUNT, numbersOf } from '../layer-map.ts';
import type { LayerMap, MappedLayer } from '../layer-map.ts';
import { areaOfFigure, layerCode, layerKey } from './figure.ts';
import type { GdsLayer } from './figure.ts';
import type { CellViews } from './match-layers.ts';

/** A marker is the gap between two shapes, grown by at most a database unit, and none is coarser than this. */
const MARKER_SLACK = 10 * PER_NM;

const rectsOn = ({ figures }: CellViews, layers: readonly GdsLayer[]): Rect[] =>
  figures
    .filter((figure) => layers.some((on) => on.datatype === figure.datatype && on.layer === figure.layer))
    .flatMap((figure) => areaOfFigure(figure).rects);

/**
 * Gives each of these layers the numbers for its results that the map does not name. Where the usual one is another
 * layer's, or holds other shapes in these cells, it is 100 higher.
 */
export function withResultLayers(map: LayerMap, names: readonly string[], views: readonly CellViews[] = []): LayerMap {
  const result = map.map((entry): MappedLayer =>
    names.includes(entry.name) ? { ...entry } : { ...entry, masks: [], alsoOn: metalOnly(entry), conflicts: undefined },
  );
  const given = map.flatMap((entry) => [numbersOf(entry), entry.unread ?? [], entry.conflicts ?? [], entry.trim ?? []]);
  const taken = new Set(given.flat().map(layerKey));
  const present = new Set(views.flatMap(({ figures }) => figures.map(layerCode)));
  for (const entry of names.flatMap((name) => result.filter((other) => other.name === name))) {
    const claim = (datatypes: number[], areOwn: (layers: GdsLayer[]) => boolean): GdsLayer[] => {
      for (let raise = 0; ; raise += 100) {
        const layers = datatypes.map((datatype) => ({ layer: entry.drawn.layer, datatype: datatype + raise }));
        if (layers.slice(0, entry.maskCount ?? 2).some((on) => taken.has(layerKey(on)))) continue;
        if (layers.some((on) => present.has(layerCode(on))) && !areOwn(layers)) continue;
        for (const on of layers) taken.add(layerKey(on));
        return layers;
      }
    };
    const usual = range(MASK_COUNT).map((i) => MASK_1_DATATYPE + i);
    const areMasks = (layers: GdsLayer[]): boolean => views.some((view) => hasMasks(view, entry, layers));
    if (entry.masks.length < (entry.maskCount ? MASK_COUNT : 2))
      entry.masks = [...entry.masks, ...claim(usual.slice(entry.masks.length), areMasks)];
    entry.conflicts ??= claim([DATATYPES.markers], (on) => views.every((view) => areMarkers(view, entry, on)))[0];
    entry.trim ??= claim([DATATYPES.trim], (on) =>
      views.some((view) => meets(rectsOn(view, on), marksOf(view.cell, 'cut'))),
    )[0];
  }
  return result;
}

/** On a layer that is not coloured, what lies on the numbers of its masks is metal like the rest. */
function metalOnly(entry: MappedLayer): MappedLayer['alsoOn'] {
  const others = numbersOf(entry).slice(1);
  return others.length > 0 ? others : undefined;
}

function hasMasks(view: CellViews, { name, drawn }: MappedLayer, layers: GdsLayer[]): boolean {
  const metal = [...rectsOf(onLayer(lefShapes(view.cell), name)), ...rectsOn(view, [drawn])];
  return rectsOn(view, layers).some((rect) => subtract([rect], metal).length === 0);
}

function areMarkers(view: CellViews, { masks }: MappedLayer, layers: GdsLayer[]): boolean {
  // One side of the gap may be drawn in several shapes.
  const isBetween = (marker: Rect, shapes: readonly Rect[]): boolean => {
    const apart = [...pairs(shapes.filter((shape) => touches(shape, marker)))].filter(([a, b]) => !touches(a, b));
    const gaps = apart.map(([a, b]) => grow(between(a, b), MARKER_SLACK));
    return subtract([marker], gaps).length === 0;
  };
  return rectsOn(view, layers).every((marker) => masks.some((mask) => isBetween(marker, rectsOn(view, [mask]))));
}
