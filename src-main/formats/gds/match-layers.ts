// Finds the GDSII layer of each LEF layer by laying the two views of some cells over each other.
import { groupBy, remember, sum } from '../../base/collections.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell, Shape } from '../../db/cell.ts';
import { boundsOf, contains, grow, meets, touches } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { areaOf, subtract, union } from '../../geometry/region.ts';
import { MASK_1_DATATYPE, MASK_COUNT } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import { areaOfFigure, layerCode, layerKey } from './figure.ts';
import type { GdsFigure, GdsLayer } from './figure.ts';

/** A cell with its GDSII, in cell coordinates. */
export interface CellViews {
  cell: Cell;
  figures: GdsFigure[];
}

const SAMPLE_CELLS = 12;
const SAMPLE_RECTS = 24;
const LEAST_FIT = 0.4;
const LEAST_OVERLAP = 0.1;

const isMaskDatatype = (datatype: number): boolean =>
  datatype >= MASK_1_DATATYPE && datatype % 100 >= 1 && datatype % 100 <= MASK_COUNT && datatype < 3 * MASK_1_DATATYPE;

export function matchLayers(views: readonly CellViews[], names: readonly string[]): LayerMap {
  const layers = new Map<number, GdsLayer>();
  for (const { figures } of views) for (const figure of figures) layers.set(layerCode(figure), figure);
  const present = [...layers.values()];
  const drawn = present.filter(({ datatype }) => !isMaskDatatype(datatype));
  // A layer given only as masks is matched by their sum.
  const masksOnly = [...groupBy(present, ({ layer }) => layer)].filter(([, own]) =>
    own.every(({ datatype }) => datatype >= 100),
  );
  const candidates: GdsLayer[][] = [
    ...drawn.map(({ layer, datatype }) => [{ layer, datatype }]),
    ...masksOnly.map(([layer, own]) => [
      { layer, datatype: 0 },
      ...own.filter(({ datatype }) => isMaskDatatype(datatype)),
    ]),
  ];
  const pairings = names
    .flatMap((name) => {
      const compare = comparer(views, name);
      return candidates.map((layers) => ({ name, drawn: layers[0], ...compare(layers) }));
    })
    .filter(({ overlap }) => overlap >= LEAST_OVERLAP)
    .sort(
      (a, b) =>
        b.fit - a.fit || b.overlap - a.overlap || a.drawn.datatype - b.drawn.datatype || a.drawn.layer - b.drawn.layer,
    );
  const map: LayerMap = [];
  for (const { name, drawn } of pairings) {
    const taken = map.some((entry) => entry.name === name || layerKey(entry.drawn) === layerKey(drawn));
    if (!taken) map.push({ name, drawn, masks: [], origin: 'matched' });
  }
  return map;
}

/** Whether these GDSII layers together hold what the LEF has on a layer. */
export const holdsLayer = (views: readonly CellViews[], name: string, layers: readonly GdsLayer[]): boolean =>
  comparer(views, name)(layers).overlap >= LEAST_OVERLAP;

/** The area that two layers share over the area of both, or 0 if their edges do not agree. */
interface Similarity {
  overlap: number;
  /** The same without the GDSII shapes that lie apart from the LEF's, since a LEF may leave a cell's inner wires out. */
  fit: number;
}

function comparer(views: readonly CellViews[], name: string): (layers: readonly GdsLayer[]) => Similarity {
  const isOn = ({ layer }: Shape): boolean => layer === name;
  const having = views.filter(
    ({ cell }) => cell.obstructions.some(isOn) || cell.pins.some(({ shapes }) => shapes.some(isOn)),
  );
  const stride = Math.ceil(having.length / SAMPLE_CELLS);
  const sample = having
    .filter((_, i) => i % stride === 0)
    .map(({ cell, figures }) => ({
      lef: union(rectsOf(onLayer(lefShapes(cell), name))),
      figures: groupBy(figures, layerKey),
      rects: new Map<string, Rect[]>(),
    }));
  return (layers) => {
    const pairs = sample.map(({ lef, figures, rects }) => ({
      lef,
      gds: layers
        .map(layerKey)
        .flatMap((key) =>
          remember(rects, key, () => (figures.get(key) ?? []).flatMap((figure) => areaOfFigure(figure).rects)),
        ),
    }));
    const fits = pairs.flatMap(({ lef, gds }) =>
      lef.slice(0, SAMPLE_RECTS).map((rect) => Number(fitsSnugly(rect, gds))),
    );
    if (fits.length === 0 || sum(fits) < LEAST_FIT * fits.length) return { overlap: 0, fit: 0 };
    const near = pairs.map(({ lef, gds }) => ({ lef, gds: gds.filter((rect) => meets([rect], lef)) }));
    return { overlap: overlapShare(pairs), fit: overlapShare(near) };
  };
}

function overlapShare(pairs: readonly Record<'lef' | 'gds', Rect[]>[]): number {
  const both = sum(pairs.map(({ lef, gds }) => areaOf([...lef, ...gds])));
  return (sum(pairs.map(({ lef, gds }) => areaOf(lef) + areaOf(gds))) - both) / both;
}

/** Covered, and along an edge: a well or an outline covers everything, but loosely. */
function fitsSnugly(rect: Rect, region: readonly Rect[]): boolean {
  const near = region.filter((other) => touches(rect, other));
  // Most layers are ruled out by their boxes alone.
  if (!contains(boundsOf(near), rect) || near.some((other) => contains(other, grow(rect, 1)))) return false;
  return subtract([rect], near).length === 0 && subtract([grow(rect, 1)], near).length > 0;
}
