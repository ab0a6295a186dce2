import { at } from '../base/text.ts';
import type { Spot } from '../db/masks.ts';
import { centreOf } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';

export interface Finding {
  /** docs/tools/check.md lists them. */
  rule: string;
  layer: string;
  message: string;
  where: Rect[];
  /** No colouring of the drawn shapes does better. */
  native?: boolean;
}

export interface CellFinding extends Finding {
  cell: string;
  /** The cell that it is at odds with, if it is between two. */
  other?: string;
}

/**
 * The rules whose violation is a limit of the input, and leaves a library fit for use: a router can add to a shape that
 * is too small, and a flow can do without a cell. Each has what is said of such a cell.
 */
export const LIMITS = {
  access: 'without access',
  area: 'with a shape too small',
  unchecked: 'that cannot be checked',
  promotion: 'not promoted',
};

export const isLimit = ({ rule }: Pick<Finding, 'rule'>): boolean => Object.hasOwn(LIMITS, rule);

/** A fault of a layer's masks. */
export const spotAt = (kind: string, where: Rect, text: string): Spot => ({
  kind,
  where,
  message: `${text}, at ${at(centreOf(where))}.`,
});
