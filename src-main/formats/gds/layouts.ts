// Joins a library's GDSII to its LEF: which structure is which cell, where it lies, and which layer is which.
import { isStandardCell, lefShapes, onLayer, rectsOf } from '../../model/cell.ts';
import type { Shape } from '../../model/cell.ts';
import { minBy } from '../../model/collections.ts';
import { marksOf } from '../../model/cures.ts';
import { InputError } from '../../model/errors.ts';
import { boundsOf, cornersOf, rectOf, widthOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { listOf, plural } from '../../model/text.ts';
import { compose, IDENTITY, invert, ORIENTATIONS, shift } from '../../model/transform.ts';
import type { Transform } from '../../model/transform.ts';
import { withCutLayer, withResultLayers } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import type { Macro } from '../lef/macro.ts';
import type { Lef } from '../lef/read.ts';
import { areaOfFigure, layerKey, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { flattener } from './flatten.ts';
import { holdsLayer, matchLayers } from './match-layers.ts';
import type { TwoViews } from './match-layers.ts';
import type { Gds, Structure } from './read.ts';

/** A cell's GDSII on the layers that the rules name. Figures and shapes correspond, and are in cell coordinates. */
export interface CellLayout {
  structure: Structure;
  toCell: Transform;
  figures: GdsFigure[];
  shapes: Shape[];
  /** If the library has trim cuts. */
  cuts?: Rect[];
}

export interface Layouts {
  gds: Gds;
  map: LayerMap;
  /** By cell name. */
  cells: Map<string, CellLayout>;
  /** The cells that only the LEF has, and those that only the GDSII has. */
  missing: string[];
  extra: string[];
}

export interface LayerHints {
  /** The layers that are coloured, the pin layer first. */
  colored: string[];
  given?: { name: string; map: LayerMap };
  builtIn?: LayerMap;
}

type View = TwoViews & Pick<CellLayout, 'structure' | 'toCell'>;

export function joinLayouts(lef: Lef, gds: Gds, hints: LayerHints): Layouts {
  const flatten = flattener(gds);
  const claimed = new Set<Structure>();
  const views: View[] = [];
  const missing: string[] = [];
  // A structure can take the masks of one macro only: its namesake's, if two name it.
  const hasNamesake = (macro: Macro): number => Number(gds.structures.has(macro.cell.name));
  for (const macro of lef.macros.toSorted((a, b) => hasNamesake(b) - hasNamesake(a))) {
    const { cell, foreign } = macro;
    const structure = gds.structures.get(foreign?.name ?? cell.name) ?? gds.structures.get(cell.name);
    if (!structure || claimed.has(structure)) missing.push(cell.name);
    else if (claimed.add(structure) && isStandardCell(cell))
      views.push({ cell, structure, ...align(macro, flatten(structure)) });
  }
  const files = listOf(gds.files.map((file) => file.name));
  if (views.length === 0) {
    throw new InputError(
      files,
      `it holds none of the LEF's cells (${listOf(missing, 2)}); it has ${listOf([...gds.structures.keys()], 2) || 'no cells'}.`,
      'Give the GDSII of this library, or leave --gds out.',
    );
  }

  const map = mapWithCuts(findLayers(lef, views, hints, files), lef, hints.colored[0]);
  const placed = new Set([...gds.structures.values()].flatMap(({ elements }) => elements.map(({ target }) => target)));
  const isDesign = ({ elements }: Structure): boolean =>
    elements.some(({ target }) => target !== undefined && claimed.has(gds.structures.get(target)!));
  const extra = [...gds.structures.values()]
    .filter((s) => !claimed.has(s) && !placed.has(s.name) && !isDesign(s))
    .map(({ name }) => name);
  return { gds, map, missing, extra, cells: new Map(views.map((view) => [view.cell.name, layoutOf(view, map)])) };
}

export const mapWithCuts = (map: LayerMap, { macros }: Lef, pinLayer: string): LayerMap =>
  macros.some(({ cell }) => marksOf(cell, 'cut').length > 0) ? withCutLayer(map, pinLayer) : map;

/** The same cells, layers and alignment, in a rewritten GDSII. */
export function withGds(layouts: Layouts, gds: Gds): Layouts {
  const flatten = flattener(gds);
  const cells = [...layouts.cells].map(([name, { structure: old, toCell }]): [string, CellLayout] => {
    const structure = gds.structures.get(old.name)!;
    return [name, layoutOf({ structure, toCell, figures: inCell(flatten(structure), toCell) }, layouts.map)];
  });
  return { ...layouts, gds, cells: new Map(cells) };
}

const inCell = (figures: GdsFigure[], toCell: Transform): GdsFigure[] =>
  toCell.join() === IDENTITY.join() ? figures : figures.map((figure) => transformFigure(figure, toCell));

export function layoutNotes({ missing, extra }: Pick<Layouts, 'missing' | 'extra'>): string[] {
  return [
    missing.length > 0 &&
      `${plural(missing.length, 'cell')} in the LEF without GDSII, so known from the LEF alone: ${listOf(missing)}.`,
    extra.length > 0 &&
      `${plural(extra.length, 'cell')} in the GDSII without LEF, so neither coloured nor checked: ${listOf(extra)}.`,
  ].filter((note) => note !== false);
}

/**
 * FOREIGN gives the cell's corner in the structure. Some tools leave it at 0 0 and mean ORIGIN to move both views,
 * so where the two readings differ, the one under which more corners coincide is taken.
 */
function align({ cell, foreign, origin }: Macro, figures: GdsFigure[]): { toCell: Transform; figures: GdsFigure[] } {
  const byForeign = foreign ? invert(compose(shift(...foreign.offset), ORIENTATIONS[foreign.orientation])) : IDENTITY;
  const readings = origin.some(Boolean) ? [byForeign, compose(shift(...origin), byForeign)] : [byForeign];
  const aligned = readings.map((toCell) => ({ toCell, figures: inCell(figures, toCell) }));
  if (aligned.length === 1) return aligned[0];
  const corners = new Set(rectsOf(lefShapes(cell)).flatMap(cornersOf).map(String));
  return minBy(
    aligned,
    (reading) => -reading.figures.flatMap(({ points }) => points).filter((p) => corners.has(String(p))).length,
  )!;
}

function findLayers(
  lef: Lef,
  views: readonly View[],
  { colored, given, builtIn = [] }: LayerHints,
  files: string,
): LayerMap {
  const stack = lef.technology.layers
    .filter(({ name, type }) => type !== 'other' || colored.includes(name))
    .map(({ name }) => name);
  // A map may spell a name in another case than the LEF.
  const map = (given?.map ?? []).map((entry) => ({
    ...entry,
    name:
      stack.find((name) => name === entry.name) ??
      stack.find((name) => name.toLowerCase() === entry.name.toLowerCase()) ??
      entry.name,
  }));
  const add = (entries: LayerMap): void => {
    for (const entry of entries) {
      if (!map.some(({ name, drawn }) => name === entry.name || layerKey(drawn) === layerKey(entry.drawn)))
        map.push(entry);
    }
  };
  add(
    matchLayers(
      views,
      stack.filter((name) => !map.some((entry) => entry.name === name)),
    ),
  );

  const [pinLayer] = colored;
  const pins = withResultLayers(map, [pinLayer]).find(({ name }) => name === pinLayer);
  const isGiven = pins?.origin === 'map file';
  const drawnInLef = views.some(({ cell }) => onLayer(lefShapes(cell), pinLayer).length > 0);
  if (drawnInLef && !(pins && (!isGiven || holdsLayer(views, pinLayer, [pins.drawn, ...pins.masks])))) {
    const ratio = sizeRatio(views);
    if (ratio > 1.5 || ratio < 0.5) {
      const factor = Math.max(2, Math.round(Math.max(ratio, 1 / ratio)));
      throw new InputError(
        files,
        `the LEF is scaled against this GDSII: its cells are about ${factor}x ${ratio > 1 ? 'larger' : 'smaller'}.`,
        'Give the LEF that is drawn at the same scale, or leave --gds out.',
      );
    }
    throw isGiven
      ? new InputError(
          given?.name,
          `it puts ${pinLayer} on ${layerKey(pins.drawn)}, but that layer of ${files} does not hold the LEF's ${pinLayer} shapes.`,
          'Correct the map, or leave --layer-map out to have the layers matched.',
        )
      : new InputError(
          files,
          `no layer in it matches the LEF's shapes on ${pinLayer}.`,
          'Give the GDSII of this library, or leave --gds out.',
        );
  }

  // A built-in map speaks only for GDSII that is numbered its way.
  if (builtIn.some(({ name, drawn }) => name === pinLayer && pins && layerKey(drawn) === layerKey(pins.drawn)))
    add(builtIn);
  const used = new Set(
    [...views.flatMap(({ figures }) => figures), ...map.map(({ drawn }) => drawn)].map(({ layer }) => layer),
  );
  for (const name of colored.filter((layer) => !map.some((entry) => entry.name === layer))) {
    let layer = FIRST_SPARE_LAYER;
    while (used.has(layer)) layer++;
    used.add(layer);
    map.push({ name, drawn: { layer, datatype: 0 }, masks: [], origin: 'unused number' });
  }
  return withResultLayers(map, colored).sort(
    (a, b) => a.drawn.layer - b.drawn.layer || a.drawn.datatype - b.drawn.datatype,
  );
}

export const FIRST_SPARE_LAYER = 240;

/** The width of the widest LEF cell over that of its GDSII, in which wells that overhang count least. */
function sizeRatio(views: readonly View[]): number {
  const { cell, figures } = minBy(views, (view) => -view.cell.width)!;
  return figures.length === 0
    ? 1
    : cell.width / widthOf(boundsOf(figures.flatMap(({ points }) => points.map((p) => rectOf(p, p)))));
}

function layoutOf({ structure, toCell, figures }: Omit<View, 'cell'>, map: LayerMap): CellLayout {
  const meanings = new Map<string, Pick<Shape, 'layer' | 'mask'>>();
  for (const { name, drawn, masks } of map.filter((entry) => entry.masks.length > 0)) {
    meanings.set(layerKey(drawn), { layer: name });
    masks.forEach((gds, i) => meanings.set(layerKey(gds), { layer: name, mask: i + 1 }));
  }
  const kept = figures.filter((figure) => meanings.has(layerKey(figure)));
  const shapes = kept.map((figure) => ({ ...meanings.get(layerKey(figure))!, ...areaOfFigure(figure) }));
  const trim = map.find((entry) => entry.cuts)?.cuts;
  const cuts =
    trim &&
    figures.filter((figure) => layerKey(figure) === layerKey(trim)).flatMap((figure) => areaOfFigure(figure).rects);
  return { structure, toCell, figures: kept, shapes, cuts };
}
