// What passes between the Routing view, its operations and their threads. A net is an index into the design's nets.
import type { Patterning } from '../../../db/patterning.ts';
import type { Routes } from '../../../db/routes.ts';
import type { Verdict } from '../../../db/verdict.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import type { Source } from '../../../formats/source.ts';
import type { RouteReport } from '../report/json.ts';
import type { RouteOptions } from '../tool.ts';

/** The flags of `route` that the view has controls for. */
export type RouteSettings = Patterning & Omit<RouteOptions, keyof Patterning | 'recolor'> & { recolor?: boolean };

/** A design of an open library at one moment, as a thread gets it. */
export interface DesignState extends Omit<Routes, 'run'> {
  /** The library's file. */
  library: string;
  /** Its DEF with the cells where they stand, and with the wiring that it came with. */
  placed: Source;
  /** Packed. */
  run?: Uint8Array;
  /** By net: see stamps.ts. */
  stamps: Record<'now' | 'given', string[]>;
}

/** What is drawn on one layer, in one role, on one mask and of about one length. */
export interface Sheet {
  layer: string;
  /** `via` is a cut or a pad. `given` is the power grid, the ports and the fill. */
  role: 'wire' | 'via' | 'given' | 'core' | 'trim' | 'dummy';
  /** 0 for none. */
  mask: number;
  /** None of its rectangles is longer, nor half as long. */
  length: number;
  /** In base64, as 32-bit integers: each rectangle's four coordinates in `step`s, and then its net or -1, by net. */
  data: string;
  step: number;
}

/** How a net's wiring compares with that of the design's file. */
export interface NetChange {
  /** Absent if the file gives it no wiring. */
  given?: { length: number; vias: number };
  /** Its wires or vias lie elsewhere, or are new or gone. */
  isRerouted: boolean;
  /** What has put it out of date: a move or an edit of its cells, or else only their masks or the rules. */
  outdatedBy?: 'cells' | 'rules';
}

export interface RoutesView {
  /** Those of the last run, or else those that suit the wiring that the design came with. */
  settings: RouteSettings;
  /** Absent while no signal net has wiring. */
  judgement?: { verdict: Verdict; grounds: string; unchecked: string[] };
  /** Why the placement cannot be routed, if it cannot. */
  misplaced?: { count: number; first: string };
  /** The first of the report's, and then the limits: what no router can mend, and the errors on a trim mask. */
  violations: (DesignViolation & { limit?: 'given' | 'trim' })[];
  figures: Pick<RouteReport, 'nets' | 'unrouted' | 'vias' | 'stitches' | 'passes' | 'doubled'> & {
    violations: number;
    /** In the report's words. */
    wire: string;
    ofMethod: string;
  };
  outOfDate: number[];
  /** The nets that are not whole. */
  open: number[];
  /** By net. */
  nets: (NetChange & { length: number; vias: number; hasWiring: boolean })[];
  /** The names of the nets that follow those, which only SPECIALNETS or PINS have. */
  otherNets: string[];
  sheets: Sheet[];
  notes: string[];
}
