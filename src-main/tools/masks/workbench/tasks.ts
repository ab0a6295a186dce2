// The Masks view's long jobs, each of which gets a thread of its own.
import type { Solution } from '../../../db/masks.ts';
import type { Sources } from '../../../report/sources.ts';
import { defineTask } from '../../../runtime/jobs/task.ts';
import { checkedFiles } from '../files.ts';
import { solveAlone } from './solving.ts';

export const solveTask = defineTask('masks.solve', solveAlone);

export const renderTask = defineTask(
  'masks.render',
  ({ solution, sources }: { solution: Solution; sources: Sources }) => checkedFiles(solution, sources).files,
);
