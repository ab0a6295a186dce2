import { OWN_FAULT, UnsupportedCell } from '../model/errors.ts';
import { tasks } from './tasks.ts';
import type { TaskName } from './tasks.ts';

/** Both directions are JSON, so a fresh result is exactly what a cached one would be. */
export interface Request {
  task: TaskName;
  input: string;
}

export interface Reply {
  /** An `Outcome`. */
  json: string;
  cacheable: boolean;
}

export default async function work({ task, input }: Request): Promise<Reply> {
  try {
    return { json: JSON.stringify({ value: await tasks[task](JSON.parse(input) as never) }), cacheable: true };
  } catch (error) {
    const expected = error instanceof UnsupportedCell;
    const { code, syscall, message } = Object(error) as NodeJS.ErrnoException;
    // An engine that cannot be loaded says nothing about the cell.
    if (syscall || code === 'ERR_MODULE_NOT_FOUND') throw error;
    return {
      json: JSON.stringify({ error: expected ? message : `${OWN_FAULT}: ${message ?? String(error)}` }),
      cacheable: expected,
    };
  }
}
