export { paintWiring, promote } from './engine/apply.ts';
export type { Promotion } from './engine/apply.ts';
export { findPromotions } from './tool.ts';
export type { Promotable } from './tool.ts';
