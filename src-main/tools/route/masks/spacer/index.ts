// The masks that print a routed design's patterned layers under a spacer method, from its geometry alone.
import type { Design } from '../../../../db/design.ts';
import type { Library } from '../../../../db/library.ts';
import type { Patterning, SpacerMasks } from '../../../../db/patterning.ts';
import { patternedLayers } from '../../../../db/rules.ts';
import type { Rules } from '../../../../db/rules.ts';
import { spacerRules, spacerScheme } from '../../../../db/spacer-rules.ts';
import { layerNamed } from '../../../../db/technology.ts';
import { mandrelTrimMasks } from './mandrel-trim.ts';
import { latticeSheet, turnOf } from './sheet.ts';
import { switchedMasks } from './switches.ts';
import { twoColorMasks } from './two-color.ts';

/** For each layer that has metal and that the process can print. Other methods have none. */
export function spacerMasks(design: Design, library: Library, rules: Rules, patterning: Patterning): SpacerMasks[] {
  const scheme = spacerScheme(patterning);
  if (!scheme) return [];
  return patternedLayers(rules).flatMap((own) => {
    const sheet = latticeSheet(design, library.cells, own, scheme, Math.max(rules.grid, design.unit));
    if (!sheet) return [];
    const least = spacerRules(scheme, own, rules, layerNamed(library.technology, own.layer));
    const masks =
      scheme === 'two-color'
        ? twoColorMasks(sheet)
        : scheme === 'mandrel-trim'
          ? mandrelTrimMasks(sheet, least)
          : switchedMasks(sheet, scheme, least.trim);
    const [core, trim, dummy] = [masks.core, masks.trim, masks.dummy].map((rects) => rects.map(turnOf(own)));
    return { layer: own.layer, core, trim, dummy };
  });
}
