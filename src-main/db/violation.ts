// What every check finds, in a cell, in a design or in a layer's masks, and the forms that the reports give it.
import { toNm } from '../base/units.ts';
import { boundsOf } from '../geometry/rect.ts';
import type { Rect } from '../geometry/rect.ts';

export interface Violation {
  /** The name that waivers go by. docs/tools/check.md lists them. */
  rule: string;
  layer?: string;
  /** In the coordinates of the cell, the die or the sheet. Empty if it has no one place. */
  where: readonly Rect[];
  message: string;
  /** The cell that it is in, and the other cell if it is between two. */
  cell?: string;
  other?: string;
  /** The instances and the nets of a design that it is between. */
  instances?: readonly string[];
  nets?: readonly string[];
  /** No colouring of the drawn shapes avoids it. */
  native?: boolean;
  /** The netlist has it wherever the cells stand, as when a pin is on two nets. */
  inNetlist?: boolean;
  /** What the engine that left it in a layer's masks calls it. The checker's name is `rule`. */
  kind?: string;
}

export type CellViolation = Violation & { cell: string };
export type DesignViolation = Violation & { instances: readonly string[] };

/**
 * The rules whose violation is a limit of the input, and leaves a library fit for use: a router can add to a shape that
 * is too small, and a flow can do without a cell. Each has what is said of such a cell.
 */
export const LIMIT_RULES = {
  access: 'without access',
  area: 'with a shape too small',
  unchecked: 'that cannot be checked',
  promotion: 'not promoted',
  sadp: 'with errors on the SADP masks',
};

export const isLimit = ({ rule }: Pick<Violation, 'rule'>): boolean => Object.hasOwn(LIMIT_RULES, rule);

/** The fields that reports show as they are. */
type Shown = Omit<Violation, 'where' | 'inNetlist' | 'kind'>;

/** With a list of boxes, in nm. */
export type ViolationJson = Shown & { where: number[][] };
export type CellViolationJson = ViolationJson & { cell: string; layer: string };

/** With one box, in nm. `reason` says why it could not be removed. */
export type DesignViolationJson = Shown & { instances: readonly string[]; where: number[]; reason?: string };

/** With one box, in nm, in the sheet's own coordinates. */
export type SheetViolationJson = Pick<Violation, 'rule' | 'message'> & { sheet: string; kind: string; where: number[] };

export function violationJson(violation: Violation): ViolationJson {
  const json = { ...violation, where: violation.where.map((rect) => rect.map(toNm)) };
  delete json.inNetlist;
  return json;
}

/** Every check of a cell names the layer. */
export const cellViolationJson = (violation: CellViolation): CellViolationJson =>
  violationJson(violation) as CellViolationJson;

export const designViolationJson = (violation: DesignViolation): DesignViolationJson => ({
  ...violationJson(violation),
  instances: violation.instances,
  where: boundsOf(violation.where).map(toNm),
});

export const sheetViolationJson = (
  sheet: string,
  { rule, kind = rule, where, message }: Violation,
): SheetViolationJson => ({
  sheet,
  kind,
  rule,
  where: boundsOf(where).map(toNm),
  message,
});
