import { defineTask } from '../../runtime/jobs/task.ts';
import { findPromotion } from './engine/index.ts';

export const promoteTask = defineTask('promote', findPromotion);
