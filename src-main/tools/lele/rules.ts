// The rules of LELE: the user's settings, their defaults, and which of them go together.
import { sum } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { at, count, flagOf, nm } from '../../base/text.ts';
import { ceilTo, fromNm, gcd, toNm } from '../../base/units.ts';
import type { Resolved, TargetLayer } from '../../db/masks.ts';
import { boundsOf, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import {
  coloringDistance,
  layerSizes,
  overlayFiles,
  refuseMasksAbove,
  resolveOverlay,
  yieldNote,
} from '../patterning/index.ts';
import type { OverlayModel, SettingsOf } from '../patterning/index.ts';
import type { LELE, LELE_METHODS } from './arguments.ts';
import { USUAL_WRITER } from './engine/write-time.ts';
import type { Writer } from './engine/write-time.ts';
import type { LeleRules } from './model.ts';

/** The colouring distance, in cells. The blocking paths grow exponentially with it. */
const LONGEST_REACH = 4;
const MOST_CELLS = 1_000_000;
const WRITER_SETTINGS = Object.keys(USUAL_WRITER) as (keyof Writer)[];

export type LeleSettings = SettingsOf<typeof LELE.settings>;
export type Method = (typeof LELE_METHODS)[number];

/** What only some methods or steps use. */
export interface MethodRules extends LeleRules {
  method: Method;
  /** The side of the grid method's cells, and the longest move of wire spreading. Under other methods they are 0. */
  cell: number;
  maxMove: number;
  minArea?: number;
  balance?: number;
  /** Absent without e-beam. */
  writer?: Writer;
  yieldModel: OverlayModel;
}

export function resolveLele(settings: LeleSettings, target: TargetLayer): Resolved<MethodRules> {
  const sizes = layerSizes(target);
  const masks = settings.value('masks', 2);
  const beyond = `it has shapes on a mask beyond the ${masks} of this run.`;
  refuseMasksAbove(masks, target, beyond, 'Give more --masks, or add --recolor.');
  const distance = coloringDistance(settings, target, sizes);
  const why = target.clearance === 'maxxy' ? "the LEF's CLEARANCEMEASURE" : undefined;
  const clearance = settings.value('clearance', target.clearance ?? 'euclidean', why);
  const method = settings.value('method', 'exact');
  const yieldModel = resolveOverlay(settings, sizes);
  const overlay = fromNm(yieldModel.overlay);
  const overlap =
    method === 'grid' || overlay > sizes.width / 4
      ? settings.length('stitchOverlap', overlay, 'the overlay')
      : settings.length('stitchOverlap', sizes.width / 4, "a quarter of a wire's width");
  const stitches = !settings.value('whole', false);
  const common = { ...sizes, grid: target.grid, masks, distance, clearance, overlay, overlap, stitches };

  refuseMismatches(settings, method, masks);
  const cell = method === 'grid' ? cellSize(settings, target, common) : 0;
  const maxMove = method === 'wisdom' ? settings.length('maxMove', sizes.width + sizes.space, 'one pitch') : 0;
  settings.record('balance');
  const writer = settings.value('ebeam', false) ? writerOf(settings) : undefined;
  const { balance } = settings.given;

  const { notes = [], unchecked = [] } = WHAT_STAYS[target.source];
  return {
    rules: { ...common, method, cell, maxMove, minArea: target.layer?.minArea, balance, writer, yieldModel },
    notes: [
      writer ? EBEAM_NOTE : COST_NOTE,
      ...(method === 'grid' ? [GRID_NOTE] : method === 'wisdom' ? [WISDOM_NOTE, ...notes] : []),
      yieldNote(settings.given.yieldModel),
    ],
    unchecked: method === 'wisdom' ? [MOVES_UNCHECKED, ...unchecked] : [],
    files: overlayFiles(yieldModel),
  };
}

function refuseMismatches({ given }: LeleSettings, method: Method, masks: number): void {
  const refuse = (name: keyof typeof given, cause: string, remedy = 'Leave it out, or change --method.'): void => {
    if (given[name] !== undefined) throw new InputError(flagOf(name), cause, remedy);
  };
  if (masks !== 2 && method !== 'exact' && method !== 'primal-dual') {
    const remedy = method === 'min-cut' ? 'Leave out --method or --masks.' : 'Use exact, or --masks 2.';
    refuse('method', `${method} is for two masks, not ${masks}.`, remedy);
  }
  if (method !== 'grid') refuse('cellSize', 'it is a setting of the grid method.');
  if (method !== 'wisdom') refuse('maxMove', 'it is a setting of the wisdom method.');
  if (method === 'grid' && given.whole) refuse('whole', 'the grid method may stitch between any two cells.');
  if (!given.ebeam) {
    if (method === 'primal-dual') refuse('method', 'primal-dual needs e-beam.', 'Add --ebeam.');
    for (const name of WRITER_SETTINGS) refuse(name, 'it is a setting of the e-beam writer.', 'Add --ebeam.');
  } else if (method !== 'exact' && method !== 'primal-dual')
    refuse('ebeam', `${method} leaves nothing to e-beam.`, 'Use --method exact or primal-dual.');
}

function writerOf(settings: LeleSettings): Writer {
  const writer = { ...USUAL_WRITER };
  for (const name of WRITER_SETTINGS) writer[name] = settings.value(name, writer[name], 'a published figure');
  return writer;
}

const COST_NOTE = 'The cost is the conflicts, plus 0.1 for each stitch.';
const EBEAM_NOTE = 'The cost is the e-beam area, in nm². Stitches only break ties.';
const GRID_NOTE =
  'The grid method minimises its own cost, 10 for each pair of cells in conflict and 1 for each stitched pair.';
const WISDOM_NOTE = 'Each nm that a wire moves adds 0.001 to the cost.';
const MOVES_UNCHECKED =
  'Moved wires are checked for width and space on their own layer. They need DRC, LVS and new timing data.';
const WHAT_STAYS: Record<TargetLayer['source'], { notes?: string[]; unchecked?: string[] }> = {
  cells: {
    notes: [
      'Pins, rails and the metal on vias and contacts stay. So does all of a cell without GDSII, whose contacts are unknown.',
    ],
  },
  design: { notes: ["Only routed wires move: the cells' metal, vias, pins, and special and fixed nets stay."] },
  layout: {
    unchecked: [
      'Nothing is known of the vias and pins of a GDSII that is given alone, so a wire may have moved off them.',
    ],
  },
};

/** Each sheet's grid starts at the lower left corner of its shapes. */
function cellSize(settings: LeleSettings, target: TargetLayer, rules: LeleRules): number {
  const shapes = target.sheets.flatMap((sheet) => {
    const origin = boundsOf(sheet.rects);
    const fitOf = (rect: Rect): number => rect.map((value, i) => value - origin[i % 2]).reduce(gcd);
    return featuresOfSheet(sheet).flatMap(({ rects }) => rects.map((rect) => ({ sheet, rect, fit: fitOf(rect) })));
  });
  const largest = shapes.reduce((common, { fit }) => gcd(common, fit), 0);
  const isUsable = (size: number): boolean => rules.distance <= LONGEST_REACH * size;
  const halfPitch = ceilTo((rules.width + rules.space) / 2, target.grid);
  const cell =
    largest % halfPitch !== 0 && isUsable(largest)
      ? settings.length('cellSize', largest, 'the largest grid that holds the shapes')
      : settings.length('cellSize', halfPitch, 'half the pitch');
  const remedy = isUsable(largest)
    ? `Give --cell-size ${toNm(largest)}.`
    : `The largest grid that holds all shapes, ${nm(largest)}, is too fine for this method: use exact or wisdom.`;
  const off = shapes.find(({ fit }) => fit % cell !== 0);
  if (off)
    throw new InputError(
      off.sheet.name,
      `the shape at ${at([off.rect[0], off.rect[1]])} nm is off the grid of ${nm(cell)} cells, and Sidewall does not round geometry.`,
      remedy,
    );
  if (!isUsable(cell))
    throw new InputError('--cell-size', `the colouring distance is more than ${LONGEST_REACH} such cells.`, remedy);
  const cells = sum(shapes.map(({ rect }) => (widthOf(rect) / cell) * (heightOf(rect) / cell)));
  if (cells > MOST_CELLS) {
    const cause = `the layer has ${count(cells)} grid cells, and the limit is ${count(MOST_CELLS)}.`;
    throw new InputError('--method', cause, 'Use exact or wisdom.');
  }
  if (2 * rules.overlap >= cell)
    throw new InputError(
      settings.given.stitchOverlap === undefined ? '--overlay' : '--stitch-overlap',
      `a stitch of ${nm(rules.overlap)} takes half a grid cell of ${nm(cell)}, or more.`,
      'Give less, or use exact or wisdom.',
    );
  return cell;
}
