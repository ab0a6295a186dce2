// A rectangle of metal or a cut, in or around a tile.
import type { Rect } from '../../../../geometry/rect.ts';
import type { Item } from '../items.ts';
import type { FixedShape } from '../obstacles.ts';

type Box = [x0: number, y0: number, x1: number, y1: number];

export class Shape {
  /** As it lies now, and without what a wire's ends have been extended by. */
  readonly rect: Box;
  readonly base: Rect;
  readonly layer: number;
  readonly net: number;
  readonly kind: FixedShape['kind'] | 'routed';
  readonly isCut: boolean;
  /** It has the layer's width and runs along its tracks, so the rules of line ends are for it. */
  isWire = false;
  /** Other metal keeps this far from it, and a wire this far. */
  spacing = 0;
  wireSpacing = 0;
  /** Of a cut: 1 or 2, or 0 for none. */
  mask = 0;
  /** The index of its subnet. -1 if the tile may not change it. */
  subnet = -1;
  item: Item | undefined = undefined;
  fixed: FixedShape | undefined = undefined;
  isFixed = false;
  /** It only holds a place for wiring that is still to be routed. */
  isReserved = false;
  /** It came with the design, and the checker accepts it. */
  isTrusted = false;
  /** The latest query that has met it. */
  seen = 0;

  constructor(kind: Shape['kind'], layer: number, isCut: boolean, net: number, base: Rect, rect: Rect = base) {
    this.kind = kind;
    this.layer = layer;
    this.isCut = isCut;
    this.net = net;
    this.base = base;
    this.rect = [rect[0], rect[1], rect[2], rect[3]];
  }

  /** Its ends may be moved. */
  get isExtendable(): boolean {
    return this.isWire && this.subnet >= 0 && !this.isTrusted && this.item?.kind === 'wire';
  }
}

export interface Violation {
  rule: string;
  /** It is of a subnet. */
  a: Shape;
  b: Shape;
  where: Rect;
}
