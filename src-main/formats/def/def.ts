import type { Supply } from '../../db/cell.ts';
import type { Design, Instance, Region } from '../../db/design.ts';
import type { Net, RoutingBlockage, Tracks } from '../../db/routing.ts';
import type { Interval, Point, Rect } from '../../geometry/rect.ts';
import type { Orientation } from '../../geometry/transform.ts';
import type { Names } from './names.ts';

/** What a DEF says by itself, with the places that a message or the writer may need. All places are byte offsets. */
export interface DefFile {
  name: string;
  bytes: Buffer;
  notes: string[];
  /** Each statement and section of the file. */
  statements: { keyword: string; start: number }[];
  designName: string;
  /** Model units in one database unit. */
  unit: number;
  /** The place of a coordinate that comes before any UNITS. */
  unitless?: number;

  diePoints: { point: Point; place: Interval }[];
  rows: RowStatement[];
  /** The vertical TRACKS and GCELLGRIDs, and the place of each one's count. */
  verticals: { count: number; step: number; place: Interval }[];
  tracks: Tracks[];
  blockages: Rect[];
  routingBlockages: RoutingBlockage[];
  /** A shape or a blockage has a SPACING or a DESIGNRULEWIDTH that is not kept. */
  hasOwnSpacings?: boolean;
  regions: Region[];

  /** The names that `Instance.master` counts in: those of the library, and then any that it lacks. */
  masters: string[];
  instances: Instance[];
  /** For each instance, COMPONENT_PLACES numbers: see `componentPlace`. */
  componentPlaces: number[];
  /** Each COMPONENTS section: the place of its count, its range of instances, and the place of its END. */
  componentSections: { count: Interval; instances: Interval; end: number }[];
  /** The first instance that has the name of an earlier one. */
  repeated?: number;
  /** COMPONENTMASKSHIFT. */
  shiftLayers?: { layers: string[]; place: Interval };
  /** Each MASKSHIFT, with one digit for each of those layers. */
  shifts: { instance: number; digits: string; place: Interval }[];
  /** The members of GROUPS that name one instance. */
  members: { instance: number; place: Interval }[];

  /** Where each of the PINS is, if it is placed, and its net. */
  ports: Names<{ point?: Point; net?: string }>;
  netNames: string[];
  connections: Connections;
  /** The nets that have FIXED or COVER wiring. */
  fixedNets: Set<number>;
  /** Three numbers for each run of wiring: its net, its start and its end. */
  wiring: number[];
  /** For each layer, the nets that have a wire on it. */
  netsOnLayer: Map<string, Set<number>>;
  /** `end` is that of the last word before its ";". */
  specialNets: { name: string; supply?: Supply; isSignal?: boolean; pins: Net['specialPins']; end: number }[];
  /** The connections of SPECIALNETS that name one instance. */
  supplies: { instance: number; pin: string; net: number; place: Interval }[];
}

/** A DEF together with what its library makes of it. */
export interface Def extends DefFile {
  design: Design;
}

export interface RowStatement {
  start: number;
  name: string;
  site: string;
  origin: Point;
  orientation: Orientation;
  columns: number;
  rows: number;
  /** 0 where the site's size is meant. */
  step: Point;
  /** From its origin to the end of its DO and STEP. */
  sitesPlace: Interval;
  /** Of the number of columns. Where there is no DO, it is empty and follows the orientation. */
  columnsPlace: Interval;
}

/** The "( owner pin )" of net n are those from `first[n]` up to `first[n + 1]`. */
export interface Connections {
  first: number[];
  /** An instance, or one of OWNERS. */
  owner: number[];
  /** An index into `pinNames`. */
  pin: number[];
  start: number[];
  pinNames: string[];
}

export const OWNERS = { port: -1, everyInstance: -2, unknown: -3 };

const COMPONENT_PARTS = { whole: 0, master: 2, placement: 4 };
const COMPONENT_PLACES = 6;

/** Where an instance's statement is, or its master's name, or its "( x y ) N"; if unplaced, where "+ PLACED" belongs. */
export function componentPlace(def: DefFile, instance: number, part: keyof typeof COMPONENT_PARTS): Interval {
  const at = COMPONENT_PLACES * instance + COMPONENT_PARTS[part];
  return [def.componentPlaces[at], def.componentPlaces[at + 1]];
}
