// One routing layer, with the rules that the LEF, the deck and the method give its wires.
import { maxOf, minBy } from '../../../base/collections.ts';
import { ceilTo } from '../../../base/units.ts';
import { hasLattice, maskDistances } from '../../../db/patterning.ts';
import type { MaskDistances, Patterning } from '../../../db/patterning.ts';
import type { PatternedLayer, Rules } from '../../../db/rules.ts';
import type { Layer } from '../../../db/technology.ts';
import type { Lattice } from './lattice.ts';

export interface RoutingLayer {
  lef: Layer;
  /** The cut layer under it. */
  cut: Layer;
  /** The axis of its tracks. */
  along: 0 | 1;
  width: number;
  spacing: number;
  /** The least distance between two of its tracks. */
  pitch: number;
  /** Between two wires on one track. */
  trackGap: number;
  /** Whatever the area of its feature. */
  minLength: number;
  pattern?: PatternedLayer;
  /** The pattern's rules for line ends hold. */
  hasEndRules: boolean;
  /** The method gives each wire its mask, whatever its track. */
  hasOwnMasks: boolean;
  /** If wires on one of two masks must keep apart. */
  distances?: MaskDistances;
  /** A narrower gap within a feature is filled. */
  notch: number;
  /** A cut pattern may part two wires on one track, which then need not keep that distance. */
  mayCutInLine: boolean;
  /** From a wire to given metal that is no wire. */
  obstacleGap: number;
  /** From a shape that lies across the tracks. It is printed as a mandrel, and so needs the core mask's space. */
  crossingGap: number;
  /** From any other shape of the power grid that is no wire: room for an assist between two spacers. */
  assistGap: number;
  lattice?: Lattice;
  /** Where wires may bend, if not wherever a track of an adjacent layer crosses. */
  crossTracks?: number[];
  mayBend: boolean;
  /** What a length of wire costs across the tracks, against one along them. */
  wrongWay: number;
  /** What a length of wire gains for each side on which the next track has one too. */
  sideReward: number;
  /** No wire may lie between its tracks. */
  isOnGridOnly: boolean;
  /** It is below the layers that were asked for, and serves only to reach the pins. */
  isAvoided: boolean;
  /** Of the via from the layer below. The access layer has several, which the pins choose among. */
  via: number;
}

export interface LayerTerms extends Patterning {
  rules: Rules;
  pattern?: PatternedLayer;
  tracks: readonly number[];
  grid: number;
  /** It is the only routing layer. */
  isAlone: boolean;
  /** The metal of its vias is broader than its wires. */
  hasBroadPads?: boolean;
}

type LayerRules = Omit<RoutingLayer, 'cut' | 'along' | 'wrongWay' | 'sideReward' | 'isAvoided' | 'via'>;

const ONE_WAY = /RIGHTWAYONGRIDONLY|RECTONLY/;

export function layerRules(lef: Layer, terms: LayerTerms): LayerRules {
  const { pattern, tracks, grid, method } = terms;
  const { lineEnds, keepOuts, minSizes, unread } = lef.rules;
  const width = lef.width!;
  const ends = [
    ...lineEnds.flatMap((rule) => (width < rule.width ? [rule.spacing, rule.endToEnd ?? 0] : [])),
    ...keepOuts.flatMap((rule) => (width < rule.width ? rule.forward : [])),
  ];
  const bySize = minBy(
    minSizes.filter((size) => Math.min(...size) <= width),
    (size) => Math.max(...size),
  );
  // The side of a wire that is shorter than a rule's width is a line end too, and has the next track ahead of it.
  const pitch = tracks.reduce((least, track, i) => Math.min(least, tracks[i + 1] - track || Infinity), Infinity);
  const sides = [
    ...lineEnds.flatMap((rule) => (rule.spacing > pitch - width ? rule.width : [])),
    ...keepOuts.flatMap((rule) => (rule.forward > pitch - width ? rule.width : [])),
  ];
  const hasOwnMasks = !!pattern && method !== 'one-way';
  const isCutByTrim = !!pattern && (method === 'one-way' || method === 'panels' || method === 'directed');
  // Pins that lie off the lattice may be too near each other for a whole cell between their wires.
  const mayCutInLine = !!pattern && method === 'two-color' && !terms.isAlone;
  // The trim mask spares each such wire, but nothing shorter than a pitch, and it also draws their ends.
  const hasTrimWires = !!pattern && (method === 'planning' || method === 'friendly');
  const spacer = pattern ? pattern.pitch - width : 0;
  // Only the masks of trim wires print a broad pad, and so only they keep it a spacer from other metal.
  const keepsSpacer = hasLattice(terms) && (hasTrimWires || !terms.hasBroadPads);
  const spacing = Math.max(lef.spacing ?? width, keepsSpacer ? Math.min(spacer, pitch - width) : 0);
  const distances = pattern && !isCutByTrim ? maskDistances(pattern, terms.rules, lef) : undefined;
  // A bend makes corners that no extension can mend, and beside a broad pad a notch.
  // Only a method's own layers have ends that are told from bends.
  const endsAllowBends = hasOwnMasks
    ? keepOuts.length + sides.length === 0 && !terms.hasBroadPads
    : !pattern && maxOf(ends, (end) => end) === 0;
  return {
    lef,
    width,
    spacing,
    pitch,
    trackGap: Math.max(spacing, ...ends, isCutByTrim || mayCutInLine ? pattern.onTrackSpace : 0),
    minLength: ceilTo(
      Math.max(
        pattern?.minLength ?? 0,
        hasTrimWires ? pattern.pitch : 0,
        ...sides,
        ...(lef.minArea ? [] : (bySize ?? [])),
      ),
      grid,
    ),
    pattern,
    hasEndRules: isCutByTrim || hasTrimWires,
    hasOwnMasks,
    notch: hasTrimWires ? distances!.sameMaskSpacing : (lef.spacing ?? width),
    mayCutInLine,
    // Two cells of one colour fuse unless a third lies between them.
    distances: distances && method === 'two-color' ? { ...distances, sameMaskSpacing: 2 * pitch - width } : distances,
    obstacleGap: spacer,
    crossingGap: pattern && method === 'one-way' ? width + spacing : 0,
    // On the access layer, the pins under a stripe need that room.
    assistGap: pattern && method === 'one-way' && lef.name !== terms.rules.access.layer ? width + 2 * spacer : 0,
    isOnGridOnly: pattern !== undefined || lef.rules.onGridOnly === true,
    mayBend: endsAllowBends && (lef.wrongWayWidth ?? 0) <= width && !unread.some((rule) => ONE_WAY.test(rule)),
  };
}
