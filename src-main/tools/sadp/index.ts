export type { SadpRules } from './model.ts';
export { defaultMaskStep, sadp } from './tool.ts';
export type { MaskStep } from './tool.ts';
