// A rectangle of metal or a cut, in or around a tile.
import type { Rect } from '../../../../geometry/rect.ts';
import { isCut } from '../items.ts';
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
  /** It has the layer's width and runs as the layer's rules expect, so those of line ends are for it. */
  isWire = false;
  /** Of a wire, and a bit for each side of its rectangle at which it bends instead of ending. */
  axis = 0;
  bends = 0;
  /** Other metal keeps this far from it, and a wire this far. */
  spacing = 0;
  wireSpacing = 0;
  /** 0 for none. Metal has one only where the method gives wires their masks. */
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

  constructor(kind: Shape['kind'], layer: number, isOfCut: boolean, net: number, base: Rect, rect: Rect = base) {
    this.kind = kind;
    this.layer = layer;
    this.isCut = isOfCut;
    this.net = net;
    this.base = base;
    this.rect = [rect[0], rect[1], rect[2], rect[3]];
  }

  /** A side at which a wire neither leaves the tile nor bends. */
  endsAt(side: number): boolean {
    return !isCut(this.rect[side]) && !(this.bends & (1 << side));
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
