export type { SatpRules } from './model.ts';
export { satp, SATP_ONLY } from './tool.ts';
