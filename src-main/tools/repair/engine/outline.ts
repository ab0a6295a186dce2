// How near to its cell's outline a spread may take a wire, so that no neighbour can clash with it.
import { TIP_WIDTHS } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import { edgeLength } from '../../../formats/rules/derive/tips.ts';
import { boundsOf, contains, grow } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { subtract } from '../../../geometry/region.ts';
import { keepBack, marginsOn } from '../../../solve/clearance/margins.ts';
import { EVERY_SIDE } from '../../../solve/clearance/metal.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import type { RepairInput } from '../model.ts';

export class Outline {
  /** Where new metal may lie, where it leaves the masks of any neighbour free, and where a new tip may point outward. */
  private readonly forMetal: Rect;
  private readonly forMasks: Rect;
  private readonly forTips: Rect;
  private readonly tipLength: number;

  constructor({ cell, rules: { pins }, technology, margins }: RepairInput, layer: Layer) {
    const { tipToSide = 0, tipToTip = 0, sameMaskSpacing } = pins;
    const [x, y] = marginsOn(margins, layer.name) ?? [];
    const within = (toSides: number, toRows: number): Rect =>
      grow([0, 0, cell.width, cell.height], -keepBack(toSides, x), -keepBack(toRows, y));
    // The edge spacing table is made afterwards, and covers the masks and the LEF's rules side by side. Nothing separates two rows.
    const toRows = Math.max(sameMaskSpacing, new Spacing(technology).reachOf(layer.name), tipToSide);
    this.forMetal = within(Math.max(layer.spacing ?? pins.spacer, tipToSide), toRows);
    this.forMasks = grow([0, 0, cell.width, cell.height], -sameMaskSpacing / 2);
    this.forTips = within(Math.max(tipToSide, tipToTip), Math.max(tipToSide, tipToTip));
    this.tipLength = TIP_WIDTHS * (layer.width ?? pins.spacer);
  }

  /** `after` has a wire for each of `before`. */
  allows(before: readonly Rect[], after: readonly Rect[]): boolean {
    const room = boundsOf([this.forMasks, ...before]);
    const beyond = (rect: Rect, side: number): number => (side < 2 ? -1 : 1) * (rect[side] - this.forTips[side]);
    const tipBeyond = (rect: Rect, side: number): number =>
      edgeLength(rect, side) <= this.tipLength ? Math.max(0, beyond(rect, side)) : 0;
    return (
      subtract(after, before).every((rect) => contains(room, rect) && contains(this.forMetal, rect)) &&
      after.every((rect, i) => EVERY_SIDE.every((side) => tipBeyond(rect, side) <= tipBeyond(before[i], side)))
    );
  }
}
