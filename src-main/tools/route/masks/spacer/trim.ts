// The trim mask: it covers what is to go, avoids the metal, and uses the room between them to keep its own rules.
import type { MaskRules } from '../../../../db/spacer-rules.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { subtract } from '../../../../geometry/region.ts';
import { mended } from '../../../../solve/masks/mend.ts';

interface Terms {
  metal: readonly Rect[];
  unwanted: readonly Rect[];
  /** The mask's outline. */
  frame: Rect;
  grid: number;
}

/** `draft` is a first try at what the mask leaves, in canonical form. It has far fewer rectangles than the mask. */
export function trimAround(draft: Rect[], { metal, unwanted, frame, grid }: Terms, rules: MaskRules): Rect[] {
  const { width, neck, space } = rules;
  const least = { run: [width, space], corner: [neck, space] } as const;
  const { region: spared } = mended(draft, { inside: metal, outside: unwanted, least, grid });
  return subtract([frame], spared);
}
