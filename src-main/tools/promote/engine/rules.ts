// What the LEF and any neighbour ask of promoted wires and vias: a stricter deck, and a keep-in area in the cell.
import { range, uniqueBy } from '../../../base/collections.ts';
import { ceilTo } from '../../../base/units.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Technology } from '../../../db/technology.ts';
import { acrossAxis } from '../../../db/wiring.ts';
import { boundsOf, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { keepBack, marginsOn } from '../../../solve/clearance/margins.ts';
import type { Margins } from '../../../solve/clearance/margins.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';

/** The breadth of the metal over a via, across the track: that of the LEF's slimmest via, and no less than its enclosure rules ask. */
export function landingBreadth(rules: AccessRules, technology: Technology): number {
  const { via, access } = rules;
  const across = acrossAxis(rules);
  const defined = technology.vias.flatMap(({ shapes }) => {
    const [cuts, metal] = [via, access].map(({ layer }) => rectsOf(onLayer(shapes, layer)));
    const isOurs = cuts.length === 1 && widthOf(cuts[0]) === via.size[0] && heightOf(cuts[0]) === via.size[1];
    return isOurs && metal.length > 0 ? [boundsOf(metal)[across + 2] - boundsOf(metal)[across]] : [];
  });
  const overhangs = (layerNamed(technology, via.layer)?.rules.enclosures ?? []).flatMap(({ side, width, overhangs }) =>
    side !== 'below' && width <= access.width ? overhangs : [],
  );
  const least = (values: number[]): number => (values.length > 0 ? Math.min(...values) : 0);
  return Math.max(access.width, least(defined), via.size[across] + 2 * least(overhangs));
}

/** The deck, with each length raised to what keeps the LEF's rules whatever lies around. */
export function tightened(rules: AccessRules, technology: Technology): AccessRules {
  const { grid, via, access } = rules;
  const [cut, metal] = [via, access].map(({ layer }) => layerNamed(technology, layer)!);
  const { lineEnds, keepOuts } = metal.rules;
  const [space, spacing] = [access.pitch - access.width, metal.spacing ?? 0];
  const zones = [
    ...lineEnds.map(({ width, spacing, endToEnd = 0, within }) => ({
      width,
      ahead: Math.max(spacing, endToEnd),
      aside: within,
    })),
    ...keepOuts.map(({ width, forward, side }) => ({ width, ahead: forward, aside: side })),
  ].filter(({ width }) => access.width < width);
  const landing = via.size[1 - acrossAxis(rules)] + 2 * via.wireEnclosure;
  const breadth = landingBreadth(rules, technology);
  // Pads on adjacent tracks may have to pass each other, and two on one track leave a notch.
  const passing = Math.sqrt(Math.max(0, spacing ** 2 - Math.max(0, access.pitch - breadth) ** 2));
  const padDistance = breadth > access.width && passing > 0 ? Math.hypot(landing + passing, access.pitch) : 0;
  const cutDistance = (cut.spacing ?? 0) + (cut.centreToCentre ? 0 : Math.max(...via.size));
  const atLeast = (given: number, ...lengths: number[]): number =>
    Math.max(given, ceilTo(Math.max(0, ...lengths), grid));
  return {
    ...rules,
    via: { ...via, minDistance: atLeast(via.minDistance, cutDistance, padDistance) },
    access: {
      ...access,
      minLength: atLeast(access.minLength, ((metal.minArea ?? 0) - landing * (breadth - access.width)) / access.width),
      onTrackSpace: atLeast(access.onTrackSpace, spacing, ...zones.map(({ ahead }) => ahead)),
      offTrackSpace: atLeast(access.offTrackSpace, ...zones.map(({ ahead, aside }) => (aside > space ? ahead : 0))),
    },
  };
}

/** Where the metal of new wires and their pads may lie, and where the cuts of new vias may. */
export type KeepIn = Record<'wires' | 'vias', Rect>;

type Distances = Record<keyof KeepIn, number>;

/**
 * The safest first. No edge spacing table separates two rows, so toward the bottom and the top every keep-in is safe under all
 * rules. Toward the left and the right the later ones are less strict, and the table then separates the cells that would clash.
 */
export function keepInsOf(
  { width, height }: { width: number; height: number },
  rules: AccessRules,
  technology: Technology,
  margins: Margins,
): KeepIn[] {
  const [sides, [ends]] = ([0, 1] as const).map((axis) => distancesOn(axis, rules, technology, margins));
  const keepIns = range(sides.length ** 2)
    .map((i) => [Math.floor(i / sides.length), i % sides.length])
    .sort(([a, b], [c, d]) => Math.max(a, b) - Math.max(c, d) || a + b - c - d)
    .map(([left, right]): KeepIn => {
      const box = (of: keyof KeepIn): Rect => [sides[left][of], ends[of], width - sides[right][of], height - ends[of]];
      return { wires: box('wires'), vias: box('vias') };
    });
  return uniqueBy(keepIns, (keepIn) => JSON.stringify(keepIn));
}

/**
 * Distances from the outline: for every rule, for those that hold whatever the masks, for the LEF's plain spacing, against a
 * short, and none.
 */
function distancesOn(axis: 0 | 1, rules: AccessRules, technology: Technology, margins: Margins): Distances[] {
  const { grid, via, access } = rules;
  const spacing = new Spacing(technology);
  const metalReach = spacing.reachOf(access.layer, landingBreadth(rules, technology));
  const cutReach = spacing.reachOf(via.layer);
  const isAlong = axis !== acrossAxis(rules);
  const ends = Math.max(access.onTrackSpace, access.offTrackSpace, access.offTrackOffset - access.minLength);
  const plain = (layer: string): number => {
    const { spacing = 0, centreToCentre } = layerNamed(technology, layer)!;
    return Math.max(grid, spacing - (centreToCentre ? via.size[axis] : 0));
  };
  const kept = (metal: number, centres: number): Distances => ({
    wires: keepBack(Math.max(metalReach, metal), marginsOn(margins, access.layer)?.[axis]),
    vias: keepBack(Math.max(cutReach, centres - via.size[axis]), marginsOn(margins, via.layer)?.[axis]),
  });
  // A neighbour's own shape may lie off the tracks, and a wire keeps a track's space from that.
  const offTrack = marginsOn(margins, access.layer) ? access.pitch - access.width : 0;
  return [
    // Line-end rules bind a wire to the next track, even where that is the neighbour's.
    kept(
      isAlong ? Math.max(ends, offTrack) : access.pitch - access.width + grid,
      Math.max(via.minDistance, via.sameMaskDistance),
    ),
    kept(isAlong ? ends : 0, via.minDistance),
    { wires: plain(access.layer) / 2, vias: plain(via.layer) / 2 },
    { wires: grid, vias: grid },
    { wires: 0, vias: 0 },
  ].map(({ wires, vias }) => ({ wires: isAlong ? ceilTo(wires, grid) : wires, vias }));
}
