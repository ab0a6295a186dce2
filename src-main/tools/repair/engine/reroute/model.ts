// A cell as the reroute sees it: nets, each with the features that it is drawn with.
import type { Supply } from '../../../../db/cell.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import type { Conductor } from './conductors.ts';

/** From the bottom up: contacts, the pin layer, the via layer and the access layer. */
export const CONTACT = 0;
export const METAL = 1;
export const VIA = 2;
export const JUMPER = 3;
export const LEVELS = [CONTACT, METAL, VIA, JUMPER] as const;
export type Level = (typeof LEVELS)[number];

/** A line end on the pin layer: the index of that side in its rectangle. */
export interface Tip {
  rect: Rect;
  side: number;
}

export interface Feature {
  net: number;
  level: Level;
  rects: Rect[];
  bounds: Rect;
  /** From 0. The search changes it, unless the feature is a rail. */
  mask: number;
  /** `reserved` is the via or the wire by which a router can reach a pin. It is kept free, and is not drawn. */
  origin: 'drawn' | 'new' | 'reserved';
  tips: Tip[];
  /** Of a rail. */
  straps: Rect[];
  /** Of a contact. */
  layer?: string;
}

export type Route = readonly Feature[];

export const featureOf = (
  net: number,
  level: Level,
  origin: Feature['origin'],
  rects: Rect[],
  more?: Partial<Feature>,
): Feature => ({ net, level, rects, bounds: boundsOf(rects), mask: 0, origin, tips: [], straps: [], ...more });

/** What a net must reach with a contact. */
export interface Terminal {
  layer: string;
  /** The contacts that it has. */
  cuts: Rect[];
  /** Where a new one may land. With none, the contact stays where it is. */
  conductors: Conductor[];
}

/**
 * Metal that is joined as metal. Where a cell leads a signal on through poly or a local wire, each end is a net of its
 * own. So no current is ever sent through a device layer that did not carry it.
 */
export interface Net {
  index: number;
  name: string;
  pin: string | null;
  drawn: Route;
  /** The part of `drawn` that every route has: a rail's vias, and the contacts under its straps. */
  kept: Route;
  terminals: Terminal[];
  rail?: { supply: Supply; straps: Rect[]; mask: number };
  /** A router has to reach it: by a via, unless it has a wire on the access layer. */
  needsAccess: boolean;
  /** It can only stay as it is drawn. */
  isFixed: boolean;
}

export const rectsAt = (route: Route, level: Level): Rect[] =>
  route.flatMap((feature) => (feature.level === level && feature.origin !== 'reserved' ? feature.rects : []));

export const isRedrawn = (route: Route): boolean => route.some(({ origin }) => origin === 'new');

/** A rail on the access layer is no jumper. */
export const jumpersOf = (route: Route): number =>
  route.some(({ straps }) => straps.length > 0)
    ? 0
    : route.filter(({ level, origin }) => level === JUMPER && origin !== 'reserved').length;
