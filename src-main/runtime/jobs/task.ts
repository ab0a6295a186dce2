import type { JobContext } from './context.ts';

/**
 * Work that another thread can do, so its input and result are plain data. That thread finds it by its name, which
 * starts with a key of some command's `tasks`: "access.picks" is in the module under `access`.
 */
export interface Task<Input, Result> {
  name: string;
  run: (input: Input, context: JobContext) => Result | Promise<Result>;
}

export const defineTask = <Input, Result>(name: string, run: Task<Input, Result>['run']): Task<Input, Result> => ({
  name,
  run,
});
