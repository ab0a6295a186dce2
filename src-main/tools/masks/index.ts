export { exportTemplates } from './templates.ts';
export { checkedFiles } from './files.ts';
export { readSettings } from './inputs.ts';
export { PROCESSES } from './process-list.ts';
export type { MasksReport } from './report/json.ts';
export { maskJob, solveUnchecked } from './solve.ts';
export { targetOf } from './target/target.ts';
export { groundsOf } from './text.ts';
