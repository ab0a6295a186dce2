// The settings that only the grid and wire-spreading methods of LELE have.
import { sum } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { at, count, flagOf, nm } from '../../base/text.ts';
import { ceilTo, gcd, toNm } from '../../base/units.ts';
import type { Target } from '../../db/masks.ts';
import { boundsOf, heightOf, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import type { Choices } from '../patterning/index.ts';
import type { LeleRules } from './model.ts';

/** The colouring distance, in cells. The blocking paths grow exponentially with it. */
const LONGEST_REACH = 4;
const MOST_CELLS = 1_000_000;

interface Settings {
  cellSize?: number;
  maxMove?: number;
  stitchOverlap?: number;
  whole?: boolean;
}

export interface MethodRules {
  cell: number;
  maxMove: number;
  minArea?: number;
}

type Rules = LeleRules & { method: string };

export function methodRules(
  settings: Settings,
  target: Target,
  rules: Rules,
  choices: Choices,
): { own: MethodRules; notes: string[]; unchecked: string[] } {
  const { method, masks, width, space } = rules;
  const [isGrid, isWisdom] = [method === 'grid', method === 'wisdom'];
  const refuse = (name: keyof Settings, cause: string): void => {
    if (settings[name] !== undefined) throw new InputError(flagOf(name), cause, 'Leave it out, or change --method.');
  };
  if ((isGrid || isWisdom) && masks !== 2)
    throw new InputError('--method', `${method} is for two masks, not ${masks}.`, 'Use exact, or --masks 2.');
  if (!isGrid) refuse('cellSize', 'it is a setting of the grid method.');
  if (!isWisdom) refuse('maxMove', 'it is a setting of the wisdom method.');
  if (isGrid && settings.whole) refuse('whole', 'the grid method may stitch between any two cells.');
  const own = {
    cell: isGrid ? cellSize(settings.cellSize, target, rules, choices) : 0,
    maxMove: isWisdom ? choices.length('maxMove', settings.maxMove, width + space, 'one pitch') : 0,
    minArea: target.layer?.minArea,
  };
  if (isGrid && 2 * rules.overlap >= own.cell)
    throw new InputError(
      settings.stitchOverlap === undefined ? '--overlay' : '--stitch-overlap',
      `a stitch of ${nm(rules.overlap)} takes half a grid cell of ${nm(own.cell)}, or more.`,
      'Give less, or use exact or wisdom.',
    );
  if (!isWisdom) return { own, notes: isGrid ? [GRID_NOTE] : [], unchecked: [] };
  const { notes = [], unchecked = [] } = PINNED[target.source];
  return { own, notes: [WISDOM_NOTE, ...notes], unchecked: [MOVES_UNCHECKED, ...unchecked] };
}

const GRID_NOTE =
  'The grid method minimises its own cost, 10 for each pair of cells in conflict and 1 for each stitched pair.';
const WISDOM_NOTE = 'Each nm that a wire moves adds 0.001 to the cost.';
const MOVES_UNCHECKED =
  'Moved wires are checked for width and space on their own layer. They need DRC, LVS and new timing data.';
const PINNED: Record<Target['source'], { notes?: string[]; unchecked?: string[] }> = {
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
function cellSize(given: number | undefined, target: Target, rules: Rules, choices: Choices): number {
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
      ? choices.length('cellSize', given, largest, 'the largest grid that holds the shapes')
      : choices.length('cellSize', given, halfPitch, 'half the pitch');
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
  if (cells > MOST_CELLS)
    throw new InputError(
      '--method',
      `the layer has ${count(cells)} grid cells, and the limit is ${count(MOST_CELLS)}.`,
      'Use exact or wisdom.',
    );
  return cell;
}
