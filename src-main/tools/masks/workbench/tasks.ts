// The Masks view's long jobs, each of which gets a thread of its own.
import { defineTask } from '../../../runtime/jobs/task.ts';
import { renderAlone, solveAlone } from './solving.ts';

export const solveTask = defineTask('masks.solve', solveAlone);

export const renderTask = defineTask('masks.render', renderAlone);
