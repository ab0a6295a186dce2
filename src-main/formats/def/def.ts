import { PER_NM } from '../../base/units.ts';
import type { Supply } from '../../db/cell.ts';
import type { Design, Instance, Region } from '../../db/design.ts';
import type { Patterning } from '../../db/patterning.ts';
import type { Net, RoutingBlockage, Tracks } from '../../db/routing.ts';
import type { Interval, Point, Rect } from '../../geometry/rect.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { Names } from './names.ts';
import type { WildcardSearch } from './names.ts';
import type { Scanner } from './scanner.ts';

/** What a DEF says by itself. Positions and spans are byte offsets, which messages and the writer need. */
export class DefFile {
  name: string;
  bytes: Buffer;
  notes: string[] = [];
  /** Each statement and section of the file. */
  statements: { keyword: string; start: number }[] = [];
  designName = 'design';
  /** Model units in one database unit. */
  unit = PER_NM;
  /** The position of a coordinate that comes before any UNITS. */
  unitless?: number;
  /** The position of the END of PROPERTYDEFINITIONS. */
  propertiesEnd?: number;
  /** The property that names the process and the method of its wiring. */
  record?: { patterning: Patterning; span: Interval };

  diePoints: { point: Point; span: Interval }[] = [];
  rows: RowStatement[] = [];
  /** The vertical TRACKS and GCELLGRIDs, and the span of each one's count. */
  verticals: { count: number; step: number; span: Interval }[] = [];
  tracks: Tracks[] = [];
  /** For each of those, its whole statement. */
  trackSpans: Interval[] = [];
  blockages: Rect[] = [];
  routingBlockages: RoutingBlockage[] = [];
  /** A shape or a blockage has a SPACING or a DESIGNRULEWIDTH that is not kept. */
  hasOwnSpacings = false;
  regions: Region[] = [];

  /** The names that `Instance.master` counts in: those of the library, and then any that it lacks. */
  masters: string[];
  instances: Instance[] = [];
  /** Three spans for each instance: see `componentSpan`. */
  componentSpans: number[] = [];
  /** Each COMPONENTS section: the span of its count, its range of instances, and the position of its END. */
  componentSections: { count: Interval; instances: Interval; end: number }[] = [];
  /** The first instance that has the name of an earlier one. */
  repeated?: number;
  /** COMPONENTMASKSHIFT. */
  shiftLayers?: { layers: string[]; span: Interval };
  /** Each MASKSHIFT, with one digit for each of those layers. */
  shifts: { instance: number; digits: string; span: Interval }[] = [];
  /** The members of GROUPS that name one instance. */
  members: { instance: number; span: Interval }[] = [];

  /** Where each of the PINS is, if it is placed, and its net. */
  ports = new Names<{ point?: Point; net?: string }>();
  netNames: string[] = [];
  connections: Connections = { first: [0], owner: [], pin: [], start: [], pinNames: [] };
  /** The nets that have FIXED or COVER wiring. */
  fixedNets = new Set<number>();
  /** Three numbers for each ROUTED or the like in NETS: its net, its start and its end. */
  wiring: number[] = [];
  /** The starts of those that are FIXED or COVER. */
  fixedWiring = new Set<number>();
  /** By net, the end of the last word before its ";". */
  netEnds: number[] = [];
  /** For each layer, the nets that have a wire on it. */
  netsOnLayer = new Map<string, Set<number>>();
  /** `end` is that of the last word before its ";". */
  specialNets: { name: string; supply?: Supply; isSignal?: boolean; pins: Net['specialPins']; end: number }[] = [];
  /** The connections of SPECIALNETS that name one instance. */
  supplies: { instance: number; pin: string; net: number; span: Interval }[] = [];

  constructor(name: string, bytes: Buffer, masters: readonly string[]) {
    this.name = name;
    this.bytes = bytes;
    this.masters = [...masters];
  }
}

/** A DEF together with what its library makes of it. */
export interface Def extends DefFile {
  design: Design;
}

/** The first pass over a file, with the index of each name that it has met. */
export interface Parsing {
  scanner: Scanner;
  def: DefFile;
  instances: Names<number>;
  masters: Map<string, number>;
  pins: Map<string, number>;
  regions: Map<string, number>;
  /** Made for the first wildcard in GROUPS. */
  search?: WildcardSearch;
}

interface RowStatement {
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
  sitesSpan: Interval;
  /** Of the number of columns. Where there is no DO, it is empty and follows the orientation. */
  columnsSpan: Interval;
}

/** The "( owner pin )" of net n are those from `first[n]` up to `first[n + 1]`. */
interface Connections {
  first: number[];
  /** An instance, or one of OWNERS. */
  owner: number[];
  /** An index into `pinNames`. */
  pin: number[];
  start: number[];
  pinNames: string[];
}

export const OWNERS = { port: -1, everyInstance: -2, unknown: -3 };

const COMPONENT_SPANS = { whole: 0, master: 2, placement: 4 };

/** An instance's statement, its master's name, or its "( x y ) N"; if it is unplaced, where "+ PLACED" belongs. */
export function componentSpan(def: DefFile, instance: number, which: keyof typeof COMPONENT_SPANS): Interval {
  const at = 6 * instance + COMPONENT_SPANS[which];
  return [def.componentSpans[at], def.componentSpans[at + 1]];
}
