export { checkGrounds } from './report/json.ts';
export type { CheckReport } from './report/json.ts';
export { checkedInputs } from './tool.ts';
