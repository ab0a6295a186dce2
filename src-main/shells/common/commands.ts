// The commands and tasks of all tools, as the shells and their threads find them.
import type { Declaration } from '../../runtime/command.ts';
import type { Task } from '../../runtime/jobs/task.ts';
import * as tools from '../../tools/index.ts';

export const COMMANDS: Declaration[] = Object.values(tools).map(({ declaration }) => declaration);

export const commandNamed = (name: string): Declaration => COMMANDS.find((command) => command.name === name)!;

export async function taskNamed(name: string): Promise<Task<unknown, unknown>> {
  const [module] = name.split('.');
  const load = COMMANDS.flatMap(({ tasks }) => tasks?.[module] ?? []).at(0);
  const tasks = Object.values((await load?.()) ?? {}) as Task<unknown, unknown>[];
  const task = tasks.find((other) => other.name === name);
  if (!task) throw new Error(`no command declares the task "${name}"`);
  return task;
}
