export { legalizedOutputs } from './tool.ts';
export { designOf } from './workbench/index.ts';
