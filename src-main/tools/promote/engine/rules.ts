// What the LEF asks of promoted wires and vias, in the terms of the deck.
import { ceilTo } from '../../../base/units.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Technology } from '../../../db/technology.ts';
import { acrossAxis } from '../../../db/wiring.ts';
import { boundsOf, heightOf, widthOf } from '../../../geometry/rect.ts';

/** Of the metal over a via, across the track: that of the LEF's slimmest via, and no less than its enclosure rules ask. */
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
