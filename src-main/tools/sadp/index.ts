export { sadp, unprintablePlaces } from './tool.ts';
