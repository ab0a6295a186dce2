export { classifyEdges } from './engine/abutment.ts';
export { stubsOf } from './engine/candidates.ts';
export { conflictsOf, fewestConflicts } from './engine/conflicts.ts';
export type { FeatureGraph } from './engine/conflicts.ts';
export { featureGraph } from './engine/features.ts';
export { areCut, gapsBetween } from './engine/marks.ts';
export { exposedLength } from './engine/profiles.ts';
export { analyseColoring, coloringView, recolorCell } from './tool.ts';
export type { LibraryColoring } from './tool.ts';
