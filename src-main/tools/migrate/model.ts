// Cells on a grid where every layer runs one way. docs/tools/migrate.md describes the stack and the methods.
import { compact } from '../../base/collections.ts';
import type { Outcome } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import { fromNm } from '../../base/units.ts';
import type { Circuit, DeviceStack, Drawing, NetLabel, Polarity, Port } from '../../db/circuit.ts';
import type { LineEndRules } from '../../db/rules.ts';
import type { Rect } from '../../geometry/rect.ts';

export const MIGRATE_METHODS = ['fast', 'exact'] as const;
export type MigrateMethod = (typeof MIGRATE_METHODS)[number];

/** The GDSII number of each layer. All are on datatype 0, and the pins' labels on M1's `LABEL_DATATYPE`. */
export const MOL_LAYERS = {
  nwell: 1,
  poly: 7,
  active: 11,
  CB: 16,
  CA: 17,
  V0: 18,
  M1: 19,
  M2: 20,
  V1: 21,
  outline: 100,
};
export type MolLayer = keyof typeof MOL_LAYERS;
export const LABEL_DATATYPE = 251;

/** The layers of a cell that a router must know of. */
export const ROUTED_LAYERS = ['M1', 'V1', 'M2'];

export const MOL_STACK: DeviceStack = {
  well: 'nwell',
  active: 'active',
  poly: 'poly',
  links: [
    ['active', 'CA'],
    ['poly', 'CB'],
    ['CA', 'CB'],
    ['CA', 'V0'],
    ['CB', 'V0'],
    ['V0', 'M1'],
    ['M1', 'V1'],
    ['V1', 'M2'],
  ],
};

/**
 * Column c lies at x = c * pitch: poly on the even ones, CA on the odd ones, and M2 on any. Track t lies at
 * y = (t + 1) * pitch, between rails on the cell's lower and upper edge.
 */
export interface MolRules extends LineEndRules {
  /** The number of M1 tracks between the rails. */
  tracks: number;
  /** The most tracks that may be used for contacting gates. */
  middleTracks: number;
  pitch: number;
  /** Of every wire, rail and cut. No two shapes of a layer are closer than `pitch - width`. */
  width: number;
  /** Of M1 and M2, as the line-end rules are. */
  minLength: number;
  finPitch: number;
}

export const DEFAULT_TRACKS = 9;
export const TRACK_RANGE = [6, 16] as const;

/** Two tracks on either side of the middle ones leave room for the transistors. */
export const mostMiddleTracks = (tracks: number): number => tracks - 4;

export const molRules = (
  tracks = DEFAULT_TRACKS,
  middleTracks = Math.floor(tracks / 2) - Number(tracks < 8),
): MolRules => ({
  tracks,
  middleTracks,
  pitch: fromNm(48),
  width: fromNm(24),
  minLength: fromNm(60),
  finPitch: fromNm(24),
  onTrackSpace: fromNm(32),
  offTrackOverlap: fromNm(58),
  offTrackSpace: fromNm(22),
  offTrackOffset: fromNm(44),
});

export const molSite = ({ tracks, pitch }: MolRules): { width: number; height: number } => ({
  width: 2 * pitch,
  height: (tracks + 1) * pitch,
});

export const DEFAULT_BETA = 0.02;

export interface MigrateOptions {
  method: MigrateMethod;
  /** The µm of wire that one unit of pin access is worth. */
  beta: number;
  /** In seconds, for each MILP. */
  timeLimit?: number;
}

/** All that a cell's migration depends on. */
export interface MigrateInput {
  circuit: Circuit;
  /** The drawn width in sites, which a cell without transistors keeps. */
  sites: number;
  /** New transistor width over old, the same for the whole library. */
  scale: number;
  rules: MolRules;
  options: MigrateOptions;
}

/** What was done beyond the published methods, for a cell that they could not route. */
export interface Fallback {
  /** Wires take any way on the grid. */
  generalRouting: boolean;
  /** Dummy columns added to make room, each one site wide. */
  addedColumns: number;
}

/** Such as "general routing and 2 added columns". */
export const fallbackText = ({ generalRouting, addedColumns }: Fallback): string =>
  listOf(compact([generalRouting && 'general routing', addedColumns > 0 && plural(addedColumns, 'added column')]));

/** Its shapes are on `MOL_LAYERS`. */
export interface MigratedCell extends TracedLayout {
  labels: NetLabel[];
  /** With the new widths, lengths and places, and in the order of the input's. */
  circuit: Circuit;
  split: Record<Polarity | 'middle', number>;
  /** The dummy polys between cross-coupled gates or different diffusions, without those that the fallback adds. */
  dummyColumns: number;
  /** Of M1 and M2 along their centre lines, from grid point to grid point, the rails aside. */
  wirelength: number;
  pinAccess: number;
  /** Proved best among the listed routes. */
  optimal: boolean;
  fallback?: Fallback;
}

/** How a drawn cell compares with the given netlist. */
export interface CdlVerdict {
  status: 'equal' | 'differs' | 'absent';
  /** What differs, a sentence each. Of an equal circuit, only widths can. */
  notes: string[];
  /** The order of transistors in series differs, and nothing else. */
  reordered?: true;
}

export interface CellMigration {
  name: string;
  /** As drawn: its width, and that in sites. */
  width: number;
  sites: number;
  /** The drawn cell and its circuit, unless they could not be extracted. */
  drawn?: TracedLayout;
  circuit?: Circuit;
  /** The new cell, which `check/` has passed, or why there is none. */
  outcome: Outcome<MigratedCell>;
  /** Absent unless a netlist was given. */
  cdl?: CdlVerdict;
  /** The ports of its subcircuit in that netlist. */
  ports?: Port[];
}

/** The result for a library: all that its reports and views show. */
export interface Migration {
  rules: MolRules;
  options: MigrateOptions;
  /** New transistor width over old. */
  scale: number;
  /** The layers and the site of the drawn cells. */
  stack: DeviceStack;
  site: { width: number; height: number };
  /** The chosen ones, in the library's order. */
  cells: CellMigration[];
}

export interface NetShape {
  layer: string;
  rect: Rect;
  /** Absent on wells, dummies and channels. */
  net?: string;
}

/** A layout whose nets are known. */
export interface TracedLayout {
  width: number;
  height: number;
  shapes: NetShape[];
}

/** What a file would hold of it: the shapes without their nets. */
export function flatDrawing({ width, height, shapes, labels }: TracedLayout & Pick<Drawing, 'labels'>): Drawing {
  const layers: Drawing['layers'] = {};
  for (const { layer, rect } of shapes) (layers[layer] ??= []).push(rect);
  return { width, height, layers, labels };
}
