import { range } from '../base/collections.ts';
import type { Point } from '../geometry/rect.ts';
import type { Clearance, Reach } from '../geometry/spacing.ts';
import type { Direction } from './technology.ts';

/** A rule deck, in model units. docs/reference/rules.md explains each key. */
export interface Rules extends AccessRules {
  pins: ColorRules & Printed<'pins'>;
  via: AccessRules['via'] & Printed<'via'>;
  access: AccessRules['access'] & MaskRules & Printed<'wires'>;
  /** Further patterned layers, above the access layer. */
  routing?: PatternedLayer[];
}

/** A layer whose wires run one way, on masks that alternate by track, with line ends that a trim mask can make. */
export type PatternedLayer = Omit<AccessRules['access'], 'tracks' | 'escape'> &
  Partial<Pick<AccessRules['access'], 'tracks' | 'escape'>> &
  MaskRules &
  Printed<'wires'>;

/** What can print each kind of layer. Wires are SADP's lines, and their process is that of the mask that cuts them. */
export const LAYER_PROCESSES = {
  pins: ['sadp', 'lele'],
  via: ['lele', 'dsa'],
  wires: ['trim', 'dsa', 'ebeam'],
} as const;

export type LayerKind = keyof typeof LAYER_PROCESSES;
export type LayerProcess<Kind extends LayerKind = LayerKind> = (typeof LAYER_PROCESSES)[Kind][number];

/** `flow` reads it, and `prepare` that of the pin layer. */
export interface Printed<Kind extends LayerKind> {
  process?: LayerProcess<Kind>;
}

/** The keys of the routing methods whose masks do not go by track. `maskDistances` has their defaults. */
export const MASK_KEYS = ['sameMaskSpacing', 'opcSpacing', 'forbiddenSpacing', 'stitchOverlap'] as const;
export type MaskRules = Partial<Record<(typeof MASK_KEYS)[number], number>>;

export const patternedLayers = ({ access, routing = [] }: Rules): PatternedLayer[] => [access, ...routing];

/** The rules that colouring depends on. */
export interface ColorRules {
  layer: string;
  /** `maskCount` has its default. */
  masks?: number;
  sameMaskSpacing: number;
  /** How `sameMaskSpacing` is measured between corners: as the LEF says, and Euclidean if absent. */
  clearance?: Clearance;
  spacer: number;
  /** `cureRules` has their defaults. */
  cutWidth?: number;
  cutSpacing?: number;
  stitchOverlap?: number;
  /** From a tip to the side, or to the tip, that it faces. */
  tipToSide?: number;
  tipToTip?: number;
}

/** The least and the greatest number of masks of the pin layer. */
export const MASK_RANGE = [2, 4] as const;

export const maskCount = (rules: Pick<ColorRules, 'masks'>): number => rules.masks ?? 2;

export const masksUpTo = (count: number): number[] => range(count).map((i) => i + 1);

/** Two masks are SADP's mandrel and trim. More are exposures of LELE, which has stitches but no trim mask. */
export const isLele = (rules: Pick<ColorRules, 'masks'>): boolean => maskCount(rules) > 2;

/** Two masks are taken for SADP's, unless the deck says that they are LELE's. */
export const maySadp = (pins: Rules['pins']): boolean => !isLele(pins) && pins.process !== 'lele';

export const namesSadp = (pins: Rules['pins']): boolean => !isLele(pins) && pins.process === 'sadp';

export const TIP_KEYS = ['tipToSide', 'tipToTip'] as const;
export type TipRules = Record<(typeof TIP_KEYS)[number], number>;

/** The rules of cuts and stitches, with the defaults for those that the deck leaves out. */
export const cureRules = (rules: ColorRules): Required<Omit<ColorRules, 'masks' | 'clearance' | keyof TipRules>> => ({
  ...rules,
  cutWidth: rules.cutWidth ?? rules.spacer,
  cutSpacing: rules.cutSpacing ?? rules.sameMaskSpacing,
  stitchOverlap: rules.stitchOverlap ?? rules.spacer / 2,
});

/** A tip is an edge between two convex corners that is at most this many wire widths long. */
export const TIP_WIDTHS = 2;

/** The rules that pin access depends on. */
export interface AccessRules {
  grid: number;
  pins: { layer: string };
  via: {
    layer: string;
    /** In cell coordinates, like `pinEnclosure`. */
    size: Point;
    pinEnclosure: Point;
    wireEnclosure: number;
    minDistance: number;
    sameMaskDistance: number;
    step: number;
  };
  access: {
    layer: string;
    direction: Direction;
    width: number;
    pitch: number;
    tracks: { period: number; offsets: number[] };
    escape: number;
    minLength: number;
    onTrackSpace: number;
    offTrackOverlap: number;
    offTrackSpace: number;
    offTrackOffset: number;
  };
}

/** A deck and where it came from. */
export interface Deck {
  name: string;
  source: 'preset' | 'file' | 'derived';
  /** For a file: the preset that it was made from, or "technology" for a derived deck. */
  basedOn?: string;
  rules: Rules;
  /** For a derived deck: why each key has its value. */
  reasons: Record<string, string>;
}

/** What makes a deck illustrative, as `basedOn` names it. Undefined for the user's own. */
export const originOfDeck = ({
  name,
  source,
  basedOn,
}: Pick<Deck, 'name' | 'source' | 'basedOn'>): string | undefined =>
  ({ preset: name, derived: 'technology', file: basedOn })[source];

export const ruleLayers = (rules: AccessRules): string[] => [rules.pins.layer, rules.via.layer, rules.access.layer];

export function accessRulesOf({ grid, pins, via, access: all }: Rules): AccessRules {
  const access = { ...all };
  for (const key of MASK_KEYS) delete access[key];
  return { grid, pins: { layer: pins.layer }, via, access };
}

export interface Process {
  resistWidth: number;
  resistSpace: number;
  etchBias: number;
  spacer: number;
}

export type LineEndRules = Pick<
  AccessRules['access'],
  'onTrackSpace' | 'offTrackOverlap' | 'offTrackSpace' | 'offTrackOffset'
>;

/** The line-end rules that a trim mask of this process imposes. `unit` is the step that the root is rounded up to. */
export function lineEndRules({ resistWidth, resistSpace, etchBias, spacer }: Process, unit: number): LineEndRules {
  const onTrackSpace = resistWidth - 2 * etchBias;
  return {
    onTrackSpace,
    offTrackOverlap: resistSpace + 2 * etchBias,
    offTrackSpace: Math.ceil(Math.sqrt(Math.max(0, onTrackSpace ** 2 - spacer ** 2)) / unit) * unit,
    offTrackOffset: resistWidth,
  };
}

/** The access tracks strictly inside a cell that is `breadth` across, ascending. */
export function trackPositions({ access: { tracks } }: AccessRules, breadth: number): number[] {
  const positions: number[] = [];
  for (const offset of tracks.offsets) {
    for (let v = offset % tracks.period; v < breadth; v += tracks.period) if (v > 0) positions.push(v);
  }
  return positions.sort((a, b) => a - b);
}

/** From each track of a period to the next. */
export function trackGaps({ period, offsets }: AccessRules['access']['tracks']): number[] {
  const tracks = offsets.map((offset) => offset % period).sort((a, b) => a - b);
  return tracks.map((track, i) => (tracks[i + 1] ?? tracks[0] + period) - track);
}

export const reachOf = ({ sameMaskSpacing, clearance }: ColorRules): Reach => ({
  distance: sameMaskSpacing,
  clearance,
});
