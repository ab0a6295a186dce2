import type { CellFeatures, RailMasks } from '../../../db/coloring.ts';
import { bestTwoColoring } from '../../../solve/graph/two-coloring.ts';
import type { Color } from '../../../solve/graph/two-coloring.ts';

export type FeatureGraph = Pick<CellFeatures, 'features' | 'close'>;

/** A mask for each feature, or undefined where it is still open. */
export type PartialMasks = readonly (number | undefined)[];

export interface Fewest {
  conflicts: number;
  ways: number;
  masks: number[];
}

/** The best colouring with the rails on these masks, and any other feature on the one that `fixed` gives it. */
export function fewestConflicts({ features, close }: FeatureGraph, rails: RailMasks, fixed: PartialMasks = []): Fewest {
  const masks = features.map(({ rail }, i) => fixed[i] ?? (rail && rails[rail]));
  const { conflicts, ways, colors } = bestTwoColoring(
    masks.map((mask) => (mask === undefined ? undefined : ((mask - 1) as Color))),
    close.flatMap(({ a, b, stitch }) => (stitch ? [] : [[a, b]])),
    close.flatMap(({ a, b, stitch }) => (stitch ? [[a, b]] : [])),
  );
  return { conflicts, ways, masks: colors.map((color) => color + 1) };
}
