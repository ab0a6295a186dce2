// LVS names a net by the label that lies on it, so when metal is edited its labels, and their pin shapes, go with it.
import { minBy } from '../../base/collections.ts';
import { floorTo } from '../../base/units.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Pin } from '../../db/cell.ts';
import { heightOf, holdsPoint, meets, squaredDistance, touches, translate, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { featuresOf, intersect, runsOf, subtract } from '../../geometry/region.ts';
import { numbersOf } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import { areaOfFigure, layerKey, rectFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import type { Label } from './flatten.ts';

export interface CellChange {
  before: Cell;
  after: Cell;
  /** The layers that the edit touches. */
  layers: string[];
  /** Those of the technology that are no cut layers. */
  metals: string[];
  /** The edited metal of the net that was at a point, if the cell's circuit is known. */
  netMetal?: (layer: string, point: Point) => Rect[] | undefined;
}

/** What becomes of the labels that lie on edited metal. One that stays maps to itself, and one whose metal is gone to nothing. */
interface MovedLabels {
  labels: Map<Label, Label[]>;
  /** The shapes, on a datatype of their own, that mark a pin around its label. */
  markers: Map<GdsFigure, GdsFigure[]>;
}

const metalOf = (cell: Cell, layer: string): Rect[] => rectsOf(onLayer(cell.layout!, layer));
const pinMetal = (pins: readonly Pin[], layer: string): Rect[] =>
  pins.flatMap(({ shapes }) => rectsOf(onLayer(shapes, layer)));

/** All in cell coordinates. */
export function followLabels(
  change: CellChange,
  labels: readonly Label[],
  figures: readonly GdsFigure[],
  map: LayerMap,
  grid: number,
): MovedLabels {
  const followed: MovedLabels = { labels: new Map(), markers: new Map() };
  const mapped = new Set(map.flatMap((entry) => [...numbersOf(entry), entry.conflicts ?? entry.drawn]).map(layerKey));
  const metals = map.filter(({ name }) => change.metals.includes(name));
  for (const { name: layer, drawn } of metals.filter(({ name }) => change.layers.includes(name))) {
    const features = featuresOf(metalOf(change.before, layer));
    const shapes = figures.filter((figure) => figure.layer === drawn.layer && !mapped.has(layerKey(figure)));
    for (const label of labels) {
      const feature = features.find((rects) => holdsPoint(rects, label.point));
      if (!feature && label.element.layer === drawn.layer && isCaptured(change.after, layer, label))
        followed.labels.set(label, []);
      if (!feature || !isFor(layer, label, change.before, map)) continue;
      const net = netAfter(change, layer, feature, label);
      const point = holdsPoint(net.all, label.point) ? label.point : nearestInside(net.best, label.point, grid);
      if (!point) followed.labels.set(label, onOtherLayer(label, change.after, metals, grid));
      else followed.labels.set(label, [point === label.point ? label : { ...label, point }]);
      for (const shape of shapes) {
        const { rects } = areaOfFigure(shape);
        if (holdsPoint(rects, label.point) && subtract(rects, feature).length === 0)
          followed.markers.set(shape, point ? markerAfter(shape, label.point, point, net.all) : []);
      }
    }
  }
  return followed;
}

/** Whether a label that lay on no metal would now name a net that is not its own. */
function isCaptured(cell: Cell, layer: string, { element, point }: Label): boolean {
  const own = cell.pins.filter(({ name }) => name === element.text);
  return holdsPoint(metalOf(cell, layer), point) && !holdsPoint(pinMetal(own, layer), point);
}

/** A label on a layer number of its own belongs to the first layer on which its pin lies under it. */
function isFor(layer: string, { element, point }: Label, { pins }: Cell, map: LayerMap): boolean {
  const namesakes = map.filter(({ drawn }) => drawn.layer === element.layer);
  if (namesakes.length > 0) return namesakes.some(({ name }) => name === layer);
  const own = pins.filter(({ name }) => name === element.text);
  return map.find(({ name }) => holdsPoint(pinMetal(own, name), point))?.name === layer;
}

/** The edited metal of the pin or wire that `feature` was: all of it, and where a label had best go. */
function netAfter(
  { before, after, netMetal }: CellChange,
  layer: string,
  feature: Rect[],
  label: Label,
): Record<'all' | 'best', Rect[]> {
  const metal = metalOf(after, layer);
  const owners = before.pins.filter((pin) => meets(pinMetal([pin], layer), feature));
  const owner = owners.find(({ name }) => name === label.element.text) ?? owners.at(0);
  const isOwn = ({ name }: Pin): boolean => name === owner?.name;
  const own = pinMetal(after.pins.filter(isOwn), layer);
  const others = after.pins.flatMap((pin) => (isOwn(pin) ? [] : pinMetal([pin], layer)));
  const best = owner
    ? intersect(own, metal)
    : (netMetal?.(layer, label.point) ?? wireAfter(feature, metalOf(before, layer), subtract(metal, others), others));
  const joined = featuresOf(metal).filter((rects) => meets(rects, best));
  return { best, all: [...best, ...subtract(joined.flat(), others)] };
}

/** Without the circuit, a wire has no name to go by: it is what is left of it, or else a new wire that is joined to nothing that was there. */
function wireAfter(feature: Rect[], before: Rect[], after: Rect[], pins: Rect[]): Rect[] {
  const left = intersect(feature, after);
  if (left.length > 0) return left;
  const isNew = (rects: Rect[]): boolean =>
    !meets(rects, before) && !rects.some((a) => pins.some((b) => touches(a, b)));
  return featuresOf(after).filter(isNew).flat();
}

/** A pin that has no metal left on its label's layer may have some on another. */
function onOtherLayer(label: Label, cell: Cell, metals: LayerMap, grid: number): Label[] {
  const pins = cell.pins.filter(({ name }) => name === label.element.text);
  return metals
    .flatMap(({ name, drawn }) => {
      const point = nearestInside(intersect(pinMetal(pins, name), metalOf(cell, name)), label.point, grid);
      return point ? [{ ...label, point, layer: drawn.layer }] : [];
    })
    .slice(0, 1);
}

/** The nearest point on the centre line of a run of the region. */
function nearestInside(region: readonly Rect[], [x, y]: Point, grid: number): Point | undefined {
  const rect = minBy(runsOf(region), (run) => squaredDistance(run, [x, y, x, y]));
  if (!rect) return undefined;
  const inset = floorTo(Math.min(widthOf(rect), heightOf(rect)) / 2, grid);
  const clamp = (value: number, lo: number, hi: number): number => Math.max(lo + inset, Math.min(hi - inset, value));
  return [clamp(x, rect[0], rect[2]), clamp(y, rect[1], rect[3])];
}

/** Some tools take a pin shape for metal, so it must not reach beyond that. */
function markerAfter(marker: GdsFigure, from: Point, to: Point, metal: readonly Rect[]): GdsFigure[] {
  const rects = areaOfFigure(marker).rects.map((rect) => translate(rect, to[0] - from[0], to[1] - from[1]));
  if (to === from && subtract(rects, metal).length === 0) return [marker];
  return intersect(rects, metal).map((rect) => rectFigure(marker, rect));
}
