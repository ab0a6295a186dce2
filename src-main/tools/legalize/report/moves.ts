// The instances that have changed, a row each, alike in report.json and in the Placement view. Lengths are in nm.
import { compact } from '../../../base/collections.ts';
import { count } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import type { Cell } from '../../../db/cell.ts';
import { isMirrored, shiftOn } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import type { Cause, Mover, MoveRecord } from '../../../db/moves.ts';
import type { Rules } from '../../../db/rules.ts';

export type PlaceJson = Pick<Instance, 'x' | 'y' | 'orientation'>;

export interface MoveRow {
  instance: string;
  master: string;
  /** Absent if it had no place. */
  from?: PlaceJson;
  to: PlaceJson;
  /** Along x and y together. */
  distance: number;
  flipped: boolean;
  /** The master in another colouring that it has now. */
  variant?: string;
  /** It has lost the MASKSHIFT of the pin layer. */
  recolored?: true;
  locked?: true;
  /** In the order in which they last moved it. Empty if that was not recorded. */
  by: Mover[];
  /** Of the legaliser's last move. */
  causes: Cause[];
  /** Those in words, for a table that has no room for a list. */
  reason: string;
}

/** The masters fix the pin layer's masks, so an output has no MASKSHIFT on that. */
export const losesShift = (instance: Instance, cells: readonly Cell[], { pins }: Rules): boolean =>
  shiftOn(instance, pins.layer) > 0 && cells[instance.master].inRows;

const placeJson = ({ x, y, orientation }: Instance): PlaceJson => ({ x: toNm(x), y: toNm(y), orientation });

export function moveRow(
  before: Instance,
  after: Instance,
  cells: readonly Cell[],
  { by = [], causes = [], ...more }: MoveRecord & Pick<MoveRow, 'recolored' | 'locked'>,
): MoveRow {
  const hadPlace = !before.unplaced;
  return {
    instance: before.name,
    master: cells[before.master].name,
    ...(hadPlace && { from: placeJson(before) }),
    to: placeJson(after),
    distance: hadPlace ? toNm(Math.abs(after.x - before.x) + Math.abs(after.y - before.y)) : 0,
    flipped: hadPlace && isMirrored(after.orientation) !== isMirrored(before.orientation),
    ...(after.master !== before.master && { variant: cells[after.master].name }),
    ...(more.recolored && { recolored: true }),
    ...(more.locked && { locked: true }),
    by,
    causes,
    reason: causeTexts({ by, causes }).join(' '),
  };
}

/** Such as "moved 190 nm, flipped". */
export const changeText = ({ from, to, distance, flipped, variant, recolored, locked }: MoveRow): string =>
  compact([
    !from && 'placed',
    distance > 0 && `moved ${count(distance)} nm`,
    flipped && 'flipped',
    !!from && distance === 0 && !flipped && from.orientation !== to.orientation && 'turned over',
    variant !== undefined && `given the variant ${variant}`,
    !!recolored && 'recoloured, by the loss of its MASKSHIFT',
    !!locked && 'locked',
  ]).join(', ');

export const moverText = ({ by }: MoveRow): string =>
  by.map((mover) => (mover === 'hand' ? 'by hand' : 'by the legaliser')).join(', then ');

const NO_CAUSE =
  'No cause shows: no violation was found where it was, it would be clear of the other cells there now, and its own nets are no shorter.';

/** A sentence each. */
export const causeTexts = ({ by, causes }: Pick<MoveRow, 'by' | 'causes'>): string[] =>
  causes.length === 0 && by.includes('legalizer') ? [NO_CAUSE] : causes.map(({ message }) => message);
