import type { Design } from '../../model/design.ts';
import type { Interval, Point } from '../../model/geometry.ts';

/** A design, with the places in its file that the writer may have to change. All places are byte offsets. */
export interface Def {
  name: string;
  bytes: Buffer;
  design: Design;
  notes: string[];
  netNames: string[];
  /** Each statement and section of the file. */
  statements: { keyword: string; start: number }[];
  /** For each instance, COMPONENT_PLACES numbers: where it starts and ends, then its master, then its "( x y ) N". */
  components: number[];
  componentCount?: Interval;
  componentsEnd: number;
  /** COMPONENTMASKSHIFT, and each instance's MASKSHIFT. */
  shiftLayers?: { layers: string[]; place: Interval };
  shifts: { digits: string; place: Interval }[];
  /** Three numbers for each run of wiring: its net, its start and its end. */
  wiring: number[];
  /** For each layer, the nets that have a wire on it. */
  netsOnLayer: Map<string, Set<number>>;
  /** The connections of SPECIALNETS that name one instance. */
  supplies: { instance: number; pin: string; net: number; place: Interval }[];
  /** The members of GROUPS that name one instance. */
  members: { instance: number; place: Interval }[];
  /** What grows with the rows: each row's count, each x of the die, and each count of vertical tracks. */
  rowCounts: (Interval | undefined)[];
  diePoints: { point: Point; place: Interval }[];
  columns: { count: number; step: number; place: Interval }[];
}

export const COMPONENT_PLACES = 6;
