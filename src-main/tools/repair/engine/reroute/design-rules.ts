// The rules of the reroute, for two features at a time. They guide the search; the checker has the last word.
import { maxOf } from '../../../../base/collections.ts';
import { cureRules, maskCount, TIP_WIDTHS } from '../../../../db/rules.ts';
import type { Rules } from '../../../../db/rules.ts';
import { edgeLength } from '../../../../formats/rules/derive/tips.ts';
import { around, between, boundsOf, centreOf, grow, overlaps, touches } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { squaredClearance } from '../../../../geometry/spacing.ts';
import { frameOf } from '../../../../solve/access/frame.ts';
import type { Frame } from '../../../../solve/access/frame.ts';
import { endsOf } from '../../../../solve/clearance/metal.ts';
import type { ContactRules } from '../../model.ts';
import type { CellUnderRepair } from '../cell-under-repair.ts';
import { areFacing } from './contact-rules.ts';
import { CONTACT, JUMPER, METAL, VIA } from './model.ts';
import type { Feature, Level, Tip } from './model.ts';

/** How two shapes stand to each other: free, on different masks only, or not at all. */
export const CLEAR = 0;
export const CLOSE = 1;
export const CLASH = 2;
export type Relation = typeof CLEAR | typeof CLOSE | typeof CLASH;

export class DesignRules {
  readonly deck: Rules;
  readonly frame: Frame;
  /** The axis along which the access tracks run. */
  readonly along: 0 | 1;
  readonly grid: number;
  readonly masks: number;
  /** Of the pin layer. */
  readonly width: number;
  readonly spacing: number;
  readonly minArea: number;
  readonly tipToSide: number;
  readonly tipToTip: number;
  readonly cutSpacing: number;
  /** By level: no rule binds shapes that are this far apart. */
  readonly reach: number[];
  private readonly contactSpacing: [facing: number, corners: number];

  constructor({ input: { cell, rules }, layer, grid }: CellUnderRepair, contacts: readonly ContactRules[]) {
    const { pins, via, access } = rules;
    this.deck = rules;
    this.frame = frameOf(cell, rules);
    this.along = access.direction === 'horizontal' ? 0 : 1;
    this.grid = grid;
    this.masks = maskCount(pins);
    this.width = Math.max(layer.width ?? pins.spacer, layer.wrongWayWidth ?? 0);
    this.spacing = layer.spacing ?? pins.spacer;
    this.minArea = layer.minArea ?? 0;
    this.tipToSide = pins.tipToSide ?? 0;
    this.tipToTip = pins.tipToTip ?? this.tipToSide;
    this.cutSpacing = cureRules(pins).cutSpacing;
    this.contactSpacing = [maxOf(contacts, (own) => own.spacing), maxOf(contacts, (own) => own.cornerSpacing)];
    this.reach = [
      Math.max(...this.contactSpacing),
      Math.max(pins.sameMaskSpacing, this.spacing, this.tipToSide, this.tipToTip),
      Math.max(via.sameMaskDistance, via.minDistance),
      Math.max(access.onTrackSpace, access.pitch),
    ];
  }

  masksOn(level: Level): number {
    return level === METAL ? this.masks : level === VIA ? 2 : 1;
  }

  relation(level: Level, p: Rect, q: Rect): Relation {
    const { pins, via, access } = this.deck;
    if (level === METAL) {
      const squared = squaredClearance(p, q, pins.clearance);
      return squared < this.spacing ** 2 ? CLASH : squared < pins.sameMaskSpacing ** 2 ? CLOSE : CLEAR;
    }
    if (level === VIA) {
      const squared = ((p[0] + p[2] - q[0] - q[2]) ** 2 + (p[1] + p[3] - q[1] - q[3]) ** 2) / 4;
      return squared < via.minDistance ** 2 ? CLASH : squared < via.sameMaskDistance ** 2 ? CLOSE : CLEAR;
    }
    if (level === CONTACT)
      return squaredClearance(p, q) < this.contactSpacing[areFacing(p, q) ? 0 : 1] ** 2 ? CLASH : CLEAR;
    // The line ends on adjacent tracks are left to the analysis of pin access, which may extend them.
    const gap = (axis: number): number => Math.max(p[axis] - q[axis + 2], q[axis] - p[axis + 2]);
    return gap(1 - this.along) < access.pitch - access.width && gap(this.along) < access.onTrackSpace ? CLASH : CLEAR;
  }

  /** The worst relation of two features on one level, and the places that have it. */
  between(a: Feature, b: Feature): { relation: Relation; where: Rect[] } {
    const places: Rect[][] = [[], [], []];
    for (const p of a.rects) {
      for (const q of b.rects) {
        const relation = this.relation(a.level, p, q);
        if (relation !== CLEAR) places[relation].push(a.level === VIA ? boundsOf([p, q]) : between(p, q));
      }
    }
    // What the library draws is taken to be legal, on the layers whose rules are partly guessed.
    if (a.origin === 'drawn' && b.origin === 'drawn' && a.level !== VIA && a.level !== JUMPER)
      places[a.level === METAL ? CLOSE : CLEAR].push(...places[CLASH].splice(0));
    else places[CLASH].push(...this.crowdedTips(a, b), ...this.crowdedTips(b, a));
    const relation = places[CLASH].length > 0 ? CLASH : places[CLOSE].length > 0 ? CLOSE : CLEAR;
    return { relation, where: places[relation] };
  }

  tipsOf(rects: readonly Rect[]): Tip[] {
    if (this.tipToTip + this.tipToSide === 0) return [];
    return rects.flatMap((rect) =>
      endsOf(rect, rects).flatMap((side) => (edgeLength(rect, side) <= TIP_WIDTHS * this.width ? { rect, side } : [])),
    );
  }

  /** The room ahead of those of `a`'s tips that `b` is too near to. They may be one feature. */
  crowdedTips(a: Feature, b: Feature): Rect[] {
    return a.tips.flatMap(({ rect, side }) => {
      const [toSide, toTip] = [ahead(rect, side, this.tipToSide), ahead(rect, side, this.tipToTip)];
      const isCrowded =
        b.rects.some((other) => overlaps(other, toSide) && !touches(other, rect)) ||
        b.tips.some((tip) => tip.side === (side + 2) % 4 && overlaps(tip.rect, toTip) && !touches(tip.rect, rect));
      return isCrowded ? [toSide] : [];
    });
  }

  viaAt(x: number, y: number): Rect {
    return around([x, y], this.deck.via.size[0] / 2, this.deck.via.size[1] / 2);
  }

  /** The pin metal that a via needs. */
  padOf(via: Rect): Rect {
    return grow(via, ...this.deck.via.pinEnclosure);
  }

  /** A wire on the via's track that reaches this far from its centre each way, but stays in the cell. */
  wireOver(via: Rect, reach: number): Rect {
    const { turn, extent } = this.frame;
    const [u, v] = centreOf(turn(via));
    const half = this.deck.access.width / 2;
    return turn([Math.max(0, u - reach), v - half, Math.min(extent, u + reach), v + half]);
  }
}

/** The box in front of one side of a rectangle. */
export function ahead([x0, y0, x1, y1]: Rect, side: number, length: number): Rect {
  if (side % 2 === 0) return side === 0 ? [x0 - length, y0, x0, y1] : [x1, y0, x1 + length, y1];
  return side === 1 ? [x0, y0 - length, x1, y0] : [x0, y1, x1, y1 + length];
}
