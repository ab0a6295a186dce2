export { sadp } from './tool.ts';
