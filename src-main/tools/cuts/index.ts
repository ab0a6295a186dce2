export { dsaCuts, ebeamCuts } from './tool.ts';
