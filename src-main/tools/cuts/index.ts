export { dsaCuts } from './dsa.ts';
export { ebeamCuts } from './ebeam.ts';
