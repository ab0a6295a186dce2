// The process that a library migrates to, as a deck gives it: in nm. docs/tools/migrate.md lists the keys.
import { floorTo } from '../../base/units.ts';
import type { LineEndRules } from '../../db/rules.ts';

export const TRACK_RANGE = [6, 16] as const;

/** Two tracks on either side of the middle ones leave room for the transistors. */
export const mostMiddleTracks = (tracks: number): number => tracks - 4;
export const usualMiddleTracks = (tracks: number): number => Math.floor(tracks / 2) - Number(tracks < 8);

/** As "layer/datatype". The pins' names are on `labels`. */
export const USUAL_LAYERS = {
  nwell: '1/0',
  poly: '7/0',
  active: '11/0',
  CB: '16/0',
  CA: '17/0',
  V0: '18/0',
  M1: '19/0',
  M2: '20/0',
  V1: '21/0',
  V2: '25/0',
  M3: '30/0',
  outline: '100/0',
  labels: '19/251',
};
export type TargetLayer = keyof typeof USUAL_LAYERS;

export interface WireRules extends LineEndRules {
  minLength: number;
}

export interface TargetDeck {
  grid: number;
  tracks: number;
  middleTracks: number;
  gatePitch: number;
  /** Of the dummy polys, and of every gate unless the drawn lengths are kept. */
  gateLength: number;
  keepGateLengths: boolean;
  finPitch: number;
  /** Of new transistor widths over drawn ones. */
  maxScale?: number;
  /** Of CA, CB and V0. */
  contactWidth: number;
  /** Between CA and a poly or a CB. */
  contactSpace: number;
  metalPitch: number;
  metalWidth: number;
  metalThickness?: number;
  M1: WireRules;
  M2: WireRules;
  /** As in a rules file. */
  pins: { sameMaskSpacing: number; tipToSide?: number; tipToTip?: number };
  via: { minDistance: number; sameMaskDistance: number };
  layers: Record<TargetLayer, string>;
}

type Required = 'gatePitch' | 'gateLength' | 'finPitch' | 'metalPitch' | 'metalWidth';
export type GivenDeck = Pick<TargetDeck, Required> & { [Key in keyof TargetDeck]?: Partial<TargetDeck[Key]> };

export interface Target extends TargetDeck {
  /** Of the preset or the file. */
  name: string;
}

/** The strictest rules that hold for any wires that the router may draw between points `step` apart. */
export const rulesOnGrid = (step: number, width: number): WireRules => ({
  minLength: step + width,
  onTrackSpace: 2 * step - width,
  offTrackOverlap: step + width,
  offTrackSpace: step - width,
  offTrackOffset: step,
});

export function completed(given: GivenDeck): TargetDeck {
  const { gatePitch, gateLength, finPitch, metalPitch, metalWidth, metalThickness, maxScale } = given;
  const { grid = 1, tracks = 9, contactWidth = metalWidth } = given;
  return {
    grid,
    tracks,
    middleTracks: given.middleTracks ?? usualMiddleTracks(tracks),
    gatePitch,
    gateLength,
    keepGateLengths: given.keepGateLengths ?? true,
    finPitch,
    ...(maxScale && { maxScale }),
    contactWidth,
    contactSpace: given.contactSpace ?? (gatePitch - contactWidth - Math.max(gateLength, contactWidth)) / 2,
    metalPitch,
    metalWidth,
    ...(metalThickness && { metalThickness }),
    M1: { ...rulesOnGrid(gatePitch / 2, metalWidth), ...given.M1 },
    M2: { ...rulesOnGrid(metalPitch, metalWidth), ...given.M2 },
    pins: { sameMaskSpacing: Math.min(metalPitch, gatePitch - metalWidth), ...given.pins },
    via: { minDistance: metalPitch, sameMaskDistance: floorTo(1.25 * metalPitch, grid), ...given.via },
    layers: { ...USUAL_LAYERS, ...given.layers },
  };
}

const MOL_WIRES = { minLength: 60, onTrackSpace: 32, offTrackOverlap: 58, offTrackSpace: 22, offTrackOffset: 44 };
const ASAP7_WIRES = { minLength: 37, onTrackSpace: 31, offTrackOverlap: 44 };

export const DEFAULT_TARGET: Target = {
  name: 'mol',
  ...completed({
    gatePitch: 96,
    gateLength: 24,
    keepGateLengths: false,
    finPitch: 24,
    metalPitch: 48,
    metalWidth: 24,
    M1: MOL_WIRES,
    M2: MOL_WIRES,
  }),
};

export const TARGET_PRESETS: readonly Target[] = [
  DEFAULT_TARGET,
  {
    name: 'asap7',
    ...completed({
      // Three tracks on either side hold ASAP7's three fins.
      middleTracks: 3,
      maxScale: 1,
      gatePitch: 54,
      gateLength: 20,
      finPitch: 27,
      metalPitch: 36,
      metalWidth: 18,
      M1: ASAP7_WIRES,
      M2: { ...ASAP7_WIRES, offTrackOffset: 33 },
      // The greatest mask distances at which two masks print any cell on this grid.
      pins: { sameMaskSpacing: 36, tipToSide: 25, tipToTip: 31 },
      via: { minDistance: 36, sameMaskDistance: 64 },
    }),
  },
];
