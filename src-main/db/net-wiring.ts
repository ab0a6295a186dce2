// A net's signal wiring as a DEF states it: centre lines, vias and patches. `routing.ts` has the shapes that these draw.
import type { Point, Rect } from '../geometry/rect.ts';
import type { Orientation } from '../geometry/transform.ts';
import type { Layer, Via } from './technology.ts';

/** Parallel to an axis. `from` is its lower or left end. */
export interface Segment {
  layer: string;
  from: Point;
  to: Point;
  width: number;
  /** How far its metal runs past `from` and past `to`. */
  extensions: readonly [number, number];
  mask?: number;
}

export interface ViaUse {
  /** Its shapes are as they lie, after any turn. */
  via: Via;
  orientation?: Orientation;
  at: Point;
  /** Of its bottom metal, its cut and its top metal; 0 for none. */
  masks?: readonly [number, number, number];
}

/** A rectangle of metal, in die coordinates, that belongs to the wiring at a point. */
export interface Patch {
  layer: string;
  at: Point;
  rect: Rect;
  mask?: number;
}

export interface NetWiring {
  segments: Segment[];
  vias: ViaUse[];
  patches: Patch[];
}

export const NO_WIRING: NetWiring = { segments: [], vias: [], patches: [] };

/** Along the centre lines. */
export const wireLengthOf = ({ segments }: Pick<NetWiring, 'segments'>): number =>
  segments.reduce((total, { from, to }) => total + to[0] - from[0] + to[1] - from[1], 0);

/** One of no length runs the way of its layer, or else horizontally. */
export const metalOfSegment = ({ from, to, width, extensions: [low, high] }: Segment, layer?: Layer): Rect =>
  from[1] === to[1] && (from[0] !== to[0] || layer?.direction !== 'vertical')
    ? [from[0] - low, from[1] - width / 2, to[0] + high, to[1] + width / 2]
    : [from[0] - width / 2, from[1] - low, to[0] + width / 2, to[1] + high];
