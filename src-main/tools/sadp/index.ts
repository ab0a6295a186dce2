export { narrowGaps, narrowRuns } from './engine/width-and-space.ts';
export { sadp } from './tool.ts';
