import { defineTask } from '../../runtime/jobs/task.ts';
import { routeTile } from './engine/detail/index.ts';

export const tileTask = defineTask('route', routeTile);
