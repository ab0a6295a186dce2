export { coloringDistance, layerSizes } from './layer-sizes.ts';
export { yieldEstimator } from './overlay/bins.ts';
export { COMBINATIONS, OVERLAY_FIGURES, overlayFigures, YIELD_TITLE } from './overlay/figures.ts';
export type { OverlayModel } from './overlay/model.ts';
export { overlayFiles, overlayModel, resolveOverlay, yieldNote } from './overlay/settings.ts';
export { refuseMasksAbove, solveInTurn, solveInWorkers } from './process.ts';
export type { Process } from './process.ts';
export { Settings, validSetting } from './settings.ts';
export type { SettingsOf } from './settings.ts';
