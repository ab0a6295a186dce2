// How each spacer method prints a layer, and the rules of its masks. docs/tools/route-masks.md gives the reasons.
import { maskDistances } from './patterning.ts';
import type { Patterning } from './patterning.ts';
import { trackGaps } from './rules.ts';
import type { PatternedLayer, Rules } from './rules.ts';
import type { Layer } from './technology.ts';

/** `planning` and `friendly` are printed alike: their spacer is the dielectric between mandrel wires and trim wires. */
export type SpacerScheme = 'sadp-panels' | 'saqp-panels' | 'directed' | 'two-color' | 'mandrel-trim';

export function spacerScheme({ process, method }: Patterning): SpacerScheme | undefined {
  if (method === 'panels') return process === 'saqp' ? 'saqp-panels' : 'sadp-panels';
  if (method === 'planning' || method === 'friendly') return 'mandrel-trim';
  return method === 'directed' || method === 'two-color' ? method : undefined;
}

export interface MaskRules {
  width: number;
  /** The least width between two inner corners. */
  neck: number;
  /** Between edges, and between corners. */
  space: number;
}

/** The cut patterns of `two-color` are on no mask of their own, so its `trim` does not apply. */
export function spacerRules(
  scheme: SpacerScheme,
  own: PatternedLayer,
  rules: Rules,
  lef?: Layer,
): Record<'core' | 'trim', MaskRules> {
  const { width, pitch } = own;
  const { spacer, sameMaskSpacing } = maskDistances(own, rules, lef);
  const plain = (least: number, space: number): MaskRules => ({ width: least, neck: least, space });
  if (scheme === 'mandrel-trim') {
    const trim = plain(Math.min(lef?.spacing ?? spacer, spacer), Math.min(sameMaskSpacing, pitch));
    return { core: plain(width, sameMaskSpacing), trim };
  }
  const [mandrel, period] = {
    'sadp-panels': [spacer, 2],
    'saqp-panels': [pitch + width, 4],
    directed: [pitch + spacer, 4],
    'two-color': [width, 2],
  }[scheme];
  return { core: plain(mandrel, period * pitch - mandrel), trim: lineEndTrim(own) };
}

/** The smallest shapes that wires on even tracks ask of the trim mask, if they keep the deck's line-end rules. */
function lineEndTrim(own: PatternedLayer): MaskRules {
  const { width, pitch, onTrackSpace, offTrackSpace, offTrackOverlap, minLength } = own;
  return {
    width: Math.min(onTrackSpace, pitch),
    neck: Math.min(offTrackSpace, onTrackSpace, pitch),
    space: Math.min(offTrackOverlap, Math.max(minLength, width), pitch),
  };
}

/** The same for any tracks. Beside a gap that is wider than the pitch, a wire has a spacer on one side only. */
export function oneWayTrim(own: PatternedLayer, spacer: number, overlay: number): MaskRules {
  const trim = lineEndTrim(own);
  const isEven = !own.tracks || trackGaps(own.tracks).every((gap) => gap % own.pitch === 0);
  return isEven ? trim : { ...trim, space: Math.min(trim.space, own.width + spacer - overlay) };
}
