import { join } from 'node:path';
import { klayout } from './programs.ts';

/** KLayout's verdict on an exported GDSII. `process` is asap7, nangate45 or demo, and `before` lists the imported files. */
export const judgeRepair = (process, before, after, masks = 2) =>
  JSON.parse(klayout(join(import.meta.dirname, 'repaired.py'), { process, before: before.join('|'), after, masks }));
