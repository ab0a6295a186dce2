// Joins a library's GDSII to its LEF: which structure is which cell, where it lies, and which layer is which.
import { compact, groupBy } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { isStandardCell, marksOf, rectsOf } from '../../db/cell.ts';
import type { Shape } from '../../db/cell.ts';
import type { Rect } from '../../geometry/rect.ts';
import { IDENTITY } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { coloredLayers, layersByNumber } from '../layer-map.ts';
import type { LayerMap } from '../layer-map.ts';
import { LIMITS } from '../lef/limits.ts';
import type { Lef } from '../lef/read.ts';
import { unreadNotes } from '../read-layer-map.ts';
import { isFigure } from './element.ts';
import { areaOfFigure, figureOf, layerCode, layerKey, transformFigure } from './figure.ts';
import type { GdsFigure } from './figure.ts';
import { findLayers, WRONG_GDS } from './find-layers.ts';
import type { LayerHints } from './find-layers.ts';
import { flattener } from './flatten.ts';
import { alignment, foreignNotes, structureOf } from './foreign.ts';
import { offGrid, refusal } from './hierarchy.ts';
import type { CellViews } from './match-layers.ts';
import { targetsOf, topStructures } from './read.ts';
import type { Gds, Structure } from './read.ts';

/** A macro's structure, and where that lies in the macro. */
interface MacroStructure {
  structure: Structure;
  toCell: Transform;
}

/** A cell's GDSII on the layers that the rules name. Figures and shapes correspond, and are in cell coordinates. */
export interface CellLayout extends MacroStructure {
  figures: GdsFigure[];
  shapes: Shape[];
  /** If the library has trim cuts. */
  cuts?: Rect[];
}

export interface Layouts {
  gds: Gds;
  map: LayerMap;
  /** The standard cells, by name. */
  cells: Map<string, CellLayout>;
  /** The other macros. */
  blocks: Map<string, MacroStructure>;
  /** The cells that only the LEF has, and those that only the GDSII has. */
  missing: string[];
  extra: string[];
  /** On what the layer map or a FOREIGN names, but is not read. */
  mapNotes: string[];
}

type View = CellViews & MacroStructure;

/** That of a standard cell or of any other macro. */
export const viewOf = ({ cells, blocks }: Layouts, name: string): MacroStructure | undefined =>
  cells.get(name) ?? blocks.get(name);

/** Each standard cell has a structure of its own, as after `withOwnStructures`. */
export function joinLayouts(lef: Lef, gds: Gds, hints: LayerHints): Layouts {
  const found = lef.macros.map((macro) => ({ macro, structure: structureOf(gds, macro)! }));
  const missing = found.filter(({ structure }) => !structure).map(({ macro }) => macro.cell.name);
  const [standard, others] = [true, false].map((inRows) =>
    found.filter(({ macro, structure }) => structure && isStandardCell(macro.cell) === inRows),
  );
  const claimed = new Set([...standard, ...others].map(({ structure }) => structure));
  const flatten = flattener(
    gds,
    standard.map(({ structure }) => structure),
  );
  const views = standard.map(({ macro, structure }): View => {
    const figures = flatten(structure);
    const toCell = alignment(gds, macro, () => figures);
    return { cell: macro.cell, structure, toCell, figures: inCell(figures, toCell) };
  });
  // A block is too large to flatten for this, and has its pins at the top.
  const blocks = others.map(({ macro, structure }): [string, MacroStructure] => {
    const figures = (): GdsFigure[] => structure.elements.filter(isFigure).map((one) => figureOf(one, structure.file));
    return [macro.cell.name, { structure, toCell: alignment(gds, macro, figures) }];
  });
  const files = listOf(gds.files.map((file) => file.name));
  // A routed design may have no cells, and its map shows that the file is one.
  const isOfRouting = hints.given?.map.some(({ unread }) => unread?.some(({ purpose }) => purpose === 'core'));
  if (claimed.size === 0 && !isOfRouting) {
    const held = listOf([...gds.structures.keys()], 2) || 'no cells';
    throw new InputError(files, `it holds none of the LEF's cells (${listOf(missing, 2)}); it has ${held}.`, WRONG_GDS);
  }

  const map = mapWithCuts(findLayers(lef, views, hints, files), lef, hints.colored[0]);
  const isDesign = (top: Structure): boolean => targetsOf(top).some((name) => claimed.has(gds.structures.get(name)!));
  const extra = topStructures(gds)
    .filter((top) => !claimed.has(top) && !isDesign(top))
    .map(({ name }) => name);
  const present = new Set(hints.given ? views.flatMap(({ figures }) => figures.map(layerKey)) : []);
  const mapNotes = [...unreadNotes(map, hints.colored, present), ...foreignNotes(lef, gds)];
  return {
    gds,
    map,
    missing,
    extra,
    mapNotes,
    blocks: new Map(blocks),
    cells: new Map(views.map((view) => [view.cell.name, layoutOf(view, map)])),
  };
}

/** What a structure itself draws on a layer's masks, without the structures that it places. */
export function topMaskShapes({ gds, map }: Layouts, name: string, layer: string): { rect: Rect; mask: number }[] {
  const structure = gds.structures.get(name);
  const masks = map.find((entry) => entry.name === layer)?.masks.map(layerCode) ?? [];
  return (structure?.elements ?? []).filter(isFigure).flatMap((element) => {
    const figure = transformFigure(figureOf(element, structure!.file), IDENTITY);
    const mask = masks.indexOf(layerCode(figure)) + 1;
    return mask > 0 ? areaOfFigure(figure).rects.map((rect) => ({ rect, mask })) : [];
  });
}

/** The number for trim cuts is read and written only in a library that has some. */
export const mapWithCuts = (map: LayerMap, { macros }: Lef, pinLayer: string): LayerMap =>
  macros.some(({ cell }) => marksOf(cell, 'cut').length > 0)
    ? map.map((entry) => (entry.name === pinLayer ? { ...entry, cuts: entry.trim } : entry))
    : map;

/** The same cells, layers and alignment, in a rewritten GDSII. */
export function withGds(layouts: Layouts, gds: Gds): Layouts {
  const flatten = flattener(gds);
  const cells = [...layouts.cells].map(([name, { structure: old, toCell }]): [string, CellLayout] => {
    const structure = gds.structures.get(old.name)!;
    return [name, layoutOf({ structure, toCell, figures: inCell(flatten(structure), toCell) }, layouts.map)];
  });
  const blocks = [...layouts.blocks].map(([name, { structure, toCell }]): [string, MacroStructure] => [
    name,
    { structure: gds.structures.get(structure.name)!, toCell },
  ]);
  return { ...layouts, gds, cells: new Map(cells), blocks: new Map(blocks) };
}

const inCell = (figures: GdsFigure[], toCell: Transform): GdsFigure[] =>
  toCell.join() === IDENTITY.join() ? figures : figures.map((figure) => transformFigure(figure, toCell));

export function layoutNotes({ missing, extra, mapNotes }: Pick<Layouts, 'missing' | 'extra' | 'mapNotes'>): string[] {
  return compact([
    ...mapNotes,
    missing.length > 0 &&
      `${plural(missing.length, 'cell')} in the LEF without GDSII, so known from the LEF alone: ${listOf(missing)}.`,
    extra.length > 0 &&
      `${plural(extra.length, 'cell')} in the GDSII without LEF, so neither coloured nor checked: ${listOf(extra)}.`,
  ]);
}

function layoutOf({ structure, toCell, figures }: Omit<View, 'cell'>, map: LayerMap): CellLayout {
  const meanings = layersByNumber(coloredLayers(map));
  const kept = figures.filter((figure) => meanings.has(layerKey(figure)));
  const shapes = shapesOf(kept, meanings);
  checkShapes(structure, shapes);
  const trim = map.find((entry) => entry.cuts)?.cuts;
  const cuts =
    trim &&
    figures.filter((figure) => layerKey(figure) === layerKey(trim)).flatMap((figure) => areaOfFigure(figure).rects);
  return { structure, toCell, figures: kept, shapes, cuts };
}

/** The engines take whole coordinates, and no more shapes from the GDSII than from the LEF. */
function checkShapes(structure: Structure, shapes: readonly Shape[]): void {
  const most = LIMITS.standardCell.rectangles;
  for (const own of groupBy(shapes, ({ layer, mask }) => `${layer} ${mask}`).values()) {
    const { layer } = own[0];
    if (rectsOf(own).length > most) {
      const cause = `has more than ${count(most)} rectangles on ${layer}, the limit for a standard cell`;
      throw refusal(structure, cause, 'If it is a block, give it CLASS BLOCK in the LEF.');
    }
    if (own.some(({ rects, slanted }) => !slanted && !rects.every((rect) => rect.every(Number.isSafeInteger))))
      throw offGrid(structure, `has a shape on ${layer}`);
  }
}

/** A standard cell's figures on all layers, in cell coordinates. */
export function cellFigures({ gds, cells }: Layouts, name: string): GdsFigure[] {
  const { structure, toCell } = cells.get(name)!;
  return inCell(flattener(gds)(structure), toCell);
}

/** What a standard cell's GDSII has on those of these layers that the map names. */
export function shapesOnLayers(layouts: Layouts, layers: readonly string[], name: string): Shape[] {
  const meanings = layersByNumber(layouts.map.filter((entry) => layers.includes(entry.name)));
  return meanings.size === 0 ? [] : shapesOf(cellFigures(layouts, name), meanings);
}

const shapesOf = (figures: readonly GdsFigure[], meanings: ReturnType<typeof layersByNumber>): Shape[] =>
  figures.flatMap((figure) => {
    const meaning = meanings.get(layerKey(figure));
    return meaning ? { ...meaning, ...areaOfFigure(figure) } : [];
  });
