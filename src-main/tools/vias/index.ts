export { dsaVias } from './tool.ts';
