import { mostCommon, sum } from '../../../base/collections.ts';
import { SIDES } from '../../../db/cell.ts';
import type { Supply } from '../../../db/cell.ts';
import type { CellFeatures, LibraryTerms, RailMasks, RailPolicy } from '../../../db/coloring.ts';
import type { ColorRules } from '../../../db/rules.ts';
import { depthFrom, stubsOf } from './candidates.ts';

export interface SizedFeatures extends CellFeatures {
  width: number;
  height: number;
}

/** The rail masks and the depth of a cell's edge, which depend on every cell. */
export function libraryTerms(cells: readonly SizedFeatures[], rules: ColorRules, policy?: RailPolicy): LibraryTerms {
  let margin = rules.sameMaskSpacing;
  for (const { features, width } of cells) {
    for (const rect of features.flatMap(stubsOf))
      for (const side of SIDES) margin = Math.min(margin, depthFrom(side, width, rect));
  }
  return { rails: railMasks(cells, policy), edgeDepth: rules.sameMaskSpacing - margin };
}

/** Masks that the input gives its rails stand. Otherwise ground is on mask 1, under the policy with fewer conflicts. */
function railMasks(cells: readonly CellFeatures[], policy: RailPolicy | undefined): RailMasks {
  const given = (supply: Supply): number | undefined =>
    mostCommon(
      cells.flatMap(({ features }) => features.flatMap(({ rail, given }) => (rail === supply && given ? [given] : []))),
    );
  const same = policy ? policy === 'same' : sum(cells.map((cell) => cell.conflictsSame - cell.conflictsDiff)) <= 0;
  const partner = (mask: number): number => (same ? mask : 3 - mask);
  const power = given('power');
  const ground = given('ground') ?? (power ? partner(power) : 1);
  return { ground, power: power ?? partner(ground) };
}
