export type { SadpSettings } from './rules.ts';
export { sadp } from './tool.ts';
export { withYield } from './yield.ts';
