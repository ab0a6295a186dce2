// The layer that is to be printed: from a library's cells, a design, or a GDSII alone.
import { unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Outcome } from '../../../base/errors.ts';
import { listOf, plural } from '../../../base/text.ts';
import { gcd } from '../../../base/units.ts';
import { lefShapes } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import { placing } from '../../../db/design.ts';
import type { Sheet, TargetLayer } from '../../../db/masks.ts';
import { patternedLayers } from '../../../db/rules.ts';
import type { Rules } from '../../../db/rules.ts';
import { readPlacement } from '../../../formats/def/read.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { Gds } from '../../../formats/gds/read.ts';
import { numbersOf } from '../../../formats/layer-map.ts';
import { unreadNotes } from '../../../formats/read-layer-map.ts';
import type { Source } from '../../../formats/source.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import { cellChooser, deckFor } from '../../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import { LayerReader } from '../formats/layer-reader.ts';
import { addLayout, cellSheet, fixedIn, HIDDEN_METAL, hidesMetal } from './cell-layer.ts';
import { paintDesign } from './design-layer.ts';
import { chooseLayers, knownLayers } from './layer-choice.ts';
import type { JoinedLayer } from './layer-choice.ts';
import { REDRAW, SheetBuilder } from './sheet-builder.ts';
import { withTrackMasks } from './track-masks.ts';

export type Cells = Pick<LoadedLibrary, 'lef' | 'library' | 'layouts'> & Partial<Pick<LoadedLibrary, 'deck'>>;

type LibrarySource = { loaded: Cells; def?: Source; layerMap?: Source };
type LayoutSource = { gds: Source[]; layerMap?: Source };
export type LayerSource = LibrarySource | LayoutSource;

export interface LayerChoice {
  layer: string;
  cells?: readonly string[];
  top?: string;
  recolor?: boolean;
}

export function targetOf(from: LayerSource, choice: LayerChoice): TargetLayer {
  if (choice.top !== undefined && 'loaded' in from)
    throw new InputError('--top', 'it chooses the cell of a GDSII that is given alone.', 'With a LEF, use --cells.');
  if (choice.cells?.length && !('loaded' in from && !from.def))
    throw new InputError('--cells', "it chooses among a library's cells, but a design or a layout is taken whole.");
  const target =
    'gds' in from ? layoutTarget(from, choice) : from.def ? designTarget(from, choice) : cellsTarget(from, choice);
  if (choice.recolor) for (const sheet of target.sheets) delete sheet.masks;
  return 'loaded' in from ? withPinRules(target, from.loaded) : target;
}

/** A layer of the deck takes its rules from there, and any layer its measure from the LEF. */
export function withPinRules(target: TargetLayer, loaded: Cells): TargetLayer {
  const rules = rulesOf(loaded);
  const isTarget = ({ layer }: { layer: string }): boolean => layer === target.layer?.name;
  const own = rules && isTarget(rules.pins) && { sameMaskSpacing: rules.pins.sameMaskSpacing };
  const patterned = rules && patternedLayers(rules).find(isTarget);
  return { ...target, ...own, patterned, clearance: loaded.library.technology.clearance };
}

/** Not every technology can give a deck. */
function rulesOf({ deck, library }: Cells): Rules | undefined {
  try {
    return (deck ?? deckFor(library, { lef: [], gds: [], rules: 'auto' })).rules;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

/** What a target has of its layers. */
export const describedBy = (joined: readonly JoinedLayer[]): Pick<TargetLayer, 'name' | 'layer' | 'gds'> => ({
  name: joined.map(({ name }) => name).join(),
  layer: joined.find(({ layer }) => layer)?.layer,
  gds: joined.map(({ name, drawn }) => ({ name, ...drawn })),
});

export const gridOf = ({ files }: Gds): number => files.map(({ unit }) => Math.ceil(unit)).reduce(gcd);

const spareNotes = (joined: readonly JoinedLayer[]): string[] =>
  joined
    .filter(({ isSpare }) => isSpare)
    .map(({ name, drawn }) => `No layer map numbers ${name}, so it is written on ${layerKey(drawn)}.`);

export const emptyLayer = (joined: readonly JoinedLayer[], where: string, others: readonly string[]): InputError =>
  new InputError(
    '--layer',
    `layer ${listOf(joined.map(({ name }) => name))} is empty in ${where}.`,
    others.length > 0 ? `There are shapes on ${listOf(others, 40)}.` : 'No other layer has shapes either.',
  );

/** The chosen layers of a library, and a function that gives a cell's shapes on them. */
export function cellLayers(
  { loaded: { library, layouts }, layerMap }: LibrarySource,
  layer: string,
): { joined: JoinedLayer[]; sheetOf: (cell: Cell) => Outcome<Sheet>; present: (cells: readonly Cell[]) => string[] } {
  const joined = chooseLayers(
    layer,
    library.technology.layers,
    layouts?.map ?? knownLayers(library, layerMap, layer.split(',')),
  );
  const views = layouts && { layouts, reader: new LayerReader(layouts.gds, joined.flatMap(numbersOf)) };
  return {
    joined,
    sheetOf: (cell) => cellSheet(cell, joined, views),
    present: (cells) => unique([...cells.flatMap(lefShapes).map((s) => s.layer), ...(views?.reader.layers() ?? [])]),
  };
}

function cellsTarget(from: LibrarySource, { layer, cells: globs = [] }: LayerChoice): TargetLayer {
  const { library } = from.loaded;
  const { joined, sheetOf, present } = cellLayers(from, layer);
  const isChosen = cellChooser(library, globs);
  const cells = library.cells.filter(({ name }) => isChosen(name));
  const fixedOf = fixedIn(library.technology, from.loaded.layouts, joined);
  const sheets: Sheet[] = [];
  const skipped: TargetLayer['skipped'] = [];
  for (const cell of cells) {
    const { value, error } = hidesMetal(cell, joined, from.loaded.layouts) ? { error: HIDDEN_METAL } : sheetOf(cell);
    if (!value) skipped.push({ name: cell.name, reason: `${error}.`, bounds: [0, 0, cell.width, cell.height] });
    else if (value.rects.length > 0) sheets.push({ ...value, fixed: fixedOf(cell, value.rects) });
  }
  if (sheets.length === 0 && skipped.length > 0) throw new InputError(skipped[0].name, skipped[0].reason, REDRAW);
  if (sheets.length === 0) throw emptyLayer(joined, `the ${plural(cells.length, 'cell')}`, present(cells));
  const bare = cells.length - sheets.length - skipped.length;
  const notes = [...spareNotes(joined), ...(bare > 0 ? [`The layer is empty in ${plural(bare, 'cell')}.`] : [])];
  return { ...describedBy(joined), source: 'cells', sheets, skipped, grid: library.technology.grid, notes };
}

function designTarget(from: LibrarySource, { layer }: LayerChoice): TargetLayer {
  const { lef, library } = from.loaded;
  const { joined, sheetOf, present } = cellLayers(from, layer);
  const def = readPlacement(from.def!, library);
  const { sheet, bounds, notes } = paintDesign(def, {
    lef,
    cells: library.cells,
    layers: joined.map((one) => one.layer),
    sheetOf: ({ name, master }) => {
      const cell = library.cells[master];
      const { value, error } = sheetOf(cell);
      if (!value) throw new InputError(def.name, `${name} is a ${cell.name}, and ${error}.`, REDRAW);
      return value;
    },
  });
  if (sheet.rects.length === 0) {
    const used = unique(def.instances.map(({ master }) => library.cells[master]));
    throw emptyLayer(joined, def.name, unique([...present(used), ...def.netsOnLayer.keys()]));
  }
  const fixed = sheet.rects.filter((rect) => !sheet.movable.has(rect));
  const drawn = { ...sheet.sheet(def.designName, bounds), fixed };
  const rules = joined.length === 1 ? rulesOf(from.loaded) : undefined;
  const wires = rules && patternedLayers(rules).find((own) => own.layer === joined[0].layer?.name);
  const sheets = [wires ? withTrackMasks(drawn, def.tracks, wires) : drawn];
  const allNotes = [...def.notes, ...notes, ...spareNotes(joined)];
  const hidden = library.cells.map((cell) => hidesMetal(cell, joined, from.loaded.layouts));
  const skipped = def.instances.flatMap((instance) => {
    const { name, master, orientation, x, y } = instance;
    if (instance.unplaced) return { name, reason: 'It is not placed. "sidewall legalize" places it.', bounds };
    if (!hidden[master]) return [];
    const cell = library.cells[master];
    const outline = applyToRect(placing(cell, orientation, x, y), [0, 0, cell.width, cell.height]);
    return { name, reason: `It is a ${cell.name}, and ${HIDDEN_METAL}.`, bounds: outline };
  });
  return { ...describedBy(joined), source: 'design', sheets, skipped, grid: library.technology.grid, notes: allNotes };
}

function layoutTarget({ gds, layerMap }: LayoutSource, { layer, top }: LayerChoice): TargetLayer {
  const map = knownLayers(undefined, layerMap, layer.split(','));
  const joined = chooseLayers(layer, [], map, () => new LayerReader(gds, []).layers());
  const reader = new LayerReader(gds, joined.flatMap(numbersOf));
  const structure = reader.top(top);
  const sheet = new SheetBuilder();
  addLayout(sheet, reader.rects(structure), joined);
  if (sheet.rects.length === 0)
    throw emptyLayer(joined, `cell ${structure.name} of ${structure.file.name}`, reader.layers());
  const others = reader.layers().filter((key) => !joined.some(({ drawn }) => layerKey(drawn) === key));
  const names = joined.map(({ name }) => name);
  const notes = unreadNotes(map, names, new Set(others));
  const sheets = [sheet.sheet(structure.name)];
  return { ...describedBy(joined), source: 'layout', sheets, grid: gridOf(reader.gds), notes };
}
