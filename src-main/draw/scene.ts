// A picture in model coordinates, apart from whatever shows it.
import type { Point, Rect } from '../model/geometry.ts';

export type Score = 0 | 1 | 2 | 3 | 4;

export type AreaStyle =
  | 'outline'
  | 'metal'
  | 'pin'
  | 'obstacle'
  | 'extension'
  | 'conflict'
  | 'blocker'
  | 'moved'
  | `density${Score}`
  | 'via'
  | `${'mask' | 'wire' | 'via'}${1 | 2}`
  | `hit score${Score}`;

export type Item =
  | { kind: 'area'; style: AreaStyle; rects: readonly Rect[]; title?: string }
  | { kind: 'line'; style: 'track' | 'cycle'; points: readonly Point[]; title?: string }
  | { kind: 'label'; text: string; at: Point };

export interface Scene {
  /** From the back to the front. */
  items: Item[];
  bounds: Rect;
}
