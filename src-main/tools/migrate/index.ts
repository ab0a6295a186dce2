export { checkMolShapes } from './check/mol.ts';
export { deviceLayersText, isHopeless, layerError } from './drawn/device-layers.ts';
export type { Reading } from './drawn/device-layers.ts';
export { MOL_STACK, molRules, molSite } from './model.ts';
export type { MolRules } from './model.ts';
