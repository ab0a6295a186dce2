// Cells on a grid where every layer runs one way. docs/tools/migrate.md describes the stack and the methods.
import { compact } from '../../base/collections.ts';
import type { Outcome } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import { fromNm } from '../../base/units.ts';
import type { Circuit, DeviceStack, Drawing, NetLabel, Polarity, Port } from '../../db/circuit.ts';
import { DEFAULT_TARGET, usualMiddleTracks } from '../../formats/target/deck.ts';
import type { Target, TargetDeck, TargetLayer, WireRules } from '../../formats/target/deck.ts';
import type { Rect } from '../../geometry/rect.ts';

export const MIGRATE_METHODS = ['fast', 'exact'] as const;
export type MigrateMethod = (typeof MIGRATE_METHODS)[number];

/** Those that a cell has shapes on. */
export type MolLayer = Exclude<TargetLayer, 'V2' | 'M3' | 'labels'>;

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
 * A target's geometry, in model units. Column c lies at x = c * columnPitch: poly on the even ones, and CA on the odd
 * ones. Track t lies at y = (t + 1) * pitch, between rails on the cell's lower and upper edge.
 */
export interface MolRules extends Pick<
  TargetDeck,
  'grid' | 'gateLength' | 'keepGateLengths' | 'finPitch' | 'contactWidth' | 'contactSpace' | 'M1' | 'M2'
> {
  /** The number of M1 tracks between the rails. */
  tracks: number;
  /** The most tracks that may be used for contacting gates. */
  middleTracks: number;
  columnPitch: number;
  pitch: number;
  /** Of M1, V1 and M2. No two shapes of a layer are closer than `pitch - width`. */
  width: number;
}

/** Other tracks than the target's bring their own number of middle ones. */
export function molRules(tracks?: number, middleTracks?: number, target: TargetDeck = DEFAULT_TARGET): MolRules {
  tracks ??= target.tracks;
  const wires = (rules: WireRules): WireRules =>
    Object.fromEntries(Object.entries(rules).map(([key, value]) => [key, fromNm(value as number)])) as never;
  return {
    tracks,
    middleTracks: middleTracks ?? (tracks === target.tracks ? target.middleTracks : usualMiddleTracks(tracks)),
    grid: fromNm(target.grid),
    columnPitch: fromNm(target.gatePitch / 2),
    pitch: fromNm(target.metalPitch),
    width: fromNm(target.metalWidth),
    gateLength: fromNm(target.gateLength),
    keepGateLengths: target.keepGateLengths,
    finPitch: fromNm(target.finPitch),
    contactWidth: fromNm(target.contactWidth),
    contactSpace: fromNm(target.contactSpace),
    M1: wires(target.M1),
    M2: wires(target.M2),
  };
}

export const molSite = ({ tracks, columnPitch, pitch }: MolRules): { width: number; height: number } => ({
  width: 2 * columnPitch,
  height: (tracks + 1) * pitch,
});

/** M2 lies on every column, or on those of CA alone where the columns are closer than the metal's pitch. */
export const m2Tracks = ({ columnPitch, pitch }: MolRules): { pitch: number; offset: number } =>
  columnPitch < pitch ? { pitch: 2 * columnPitch, offset: columnPitch } : { pitch: columnPitch, offset: 0 };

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

/** Each of its shapes is on a `MolLayer`. */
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
  /** As drawn: its size, and its width in sites. */
  width: number;
  height: number;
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
  target: Target;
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
