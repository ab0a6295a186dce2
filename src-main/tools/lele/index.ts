export { lele } from './tool.ts';
