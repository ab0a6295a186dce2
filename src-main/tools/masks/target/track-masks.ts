// A rail, a port or a cell's wire that has no mask, and lies on a track that has one, must be printed on that.
import type { Sheet } from '../../../db/masks.ts';
import type { Tracks } from '../../../db/routing.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import { boundsOf } from '../../../geometry/rect.ts';
import { touchingGroups } from '../../../geometry/rect-index.ts';

export function withTrackMasks(
  sheet: Sheet,
  tracks: readonly Tracks[],
  { layer, direction, width }: PatternedLayer,
): Sheet {
  const across = direction === 'horizontal' ? 1 : 0;
  const maskAt = new Map<number, number>();
  for (const { start, step, count, mask, sameMask, ...own } of tracks) {
    if (!mask || own.layer !== layer || own.across !== across) continue;
    for (let i = 0; i < count; i++) maskAt.set(start + i * step, sameMask || i % 2 === 0 ? mask : 3 - mask);
  }
  if (maskAt.size === 0) return sheet;
  const masks = sheet.rects.map((_, i) => sheet.masks?.[i] ?? 0);
  for (const feature of touchingGroups(sheet.rects)) {
    const bounds = boundsOf(feature.map((i) => sheet.rects[i]));
    const isBareWire = bounds[across + 2] - bounds[across] === width && feature.every((i) => !masks[i]);
    if (isBareWire) for (const i of feature) masks[i] = maskAt.get(bounds[across] + width / 2) ?? 0;
  }
  return { ...sheet, masks };
}
