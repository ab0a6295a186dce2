export { curesTask } from './tasks.ts';
export { repairInputs, repairLibrary } from './tool.ts';
