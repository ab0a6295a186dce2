import { pairs, range } from '../model/collections.ts';
import { between, centreOf } from '../model/geometry.ts';
import type { Rect } from '../model/geometry.ts';
import type { ColorRules } from '../model/rules.ts';
import { at, nm } from '../model/text.ts';
import { maskFaults } from './features.ts';
import type { Feature } from './features.ts';
import { classifyConflicts } from './fewest.ts';
import type { Finding } from './finding.ts';
import { gapSquared } from './shapes.ts';

/** The faults in the masks of a cell's pin layer. */
export function checkColoring(features: readonly Feature[], { layer, sameMaskSpacing }: ColorRules): Finding[] {
  const colored = features.filter(({ masks }) => masks.length === 1);
  const links = [...pairs(range(colored.length))].filter(([a, b]) => nearest(colored[a], colored[b], sameMaskSpacing));
  const conflicts = classifyConflicts(
    colored.map(({ masks }) => masks[0]),
    colored.map(({ rail }) => rail !== undefined),
    links,
  );
  return [
    ...maskFaults(features, layer),
    ...conflicts.map(({ link, native }) => {
      const [a, b] = link.map((index) => colored[index]);
      const { distance, gap } = nearest(a, b, sameMaskSpacing)!;
      const message = `${a.name} and ${b.name} are ${nm(distance)} apart on mask ${a.masks[0]} of ${layer} at ${at(centreOf(gap))}; the rule is ${nm(sameMaskSpacing)}.`;
      return { rule: 'pins.sameMaskSpacing', layer, message, where: [gap], native };
    }),
  ];
}

/** Where two features come closest, if that is under `limit`. */
function nearest(a: Feature, b: Feature, limit: number): { distance: number; gap: Rect } | undefined {
  if (gapSquared(a.bounds, b.bounds) >= limit ** 2) return undefined;
  let found: { squared: number; gap: Rect } | undefined;
  for (const p of a.boxes) {
    for (const q of b.boxes) {
      const squared = gapSquared(p.rect, q.rect);
      if (squared < (found?.squared ?? limit ** 2)) found = { squared, gap: between(p.rect, q.rect) };
    }
  }
  return found && { distance: Math.sqrt(found.squared), gap: found.gap };
}
