// Each module in cases/ lists inputs for the command line. `put(name, content)` gives a path, and writes any content there.
//   { name, refusal: RegExp, args: (put) => [...] }   is past a limit
//   { name, args: (put, scale) => [...] }             is below them all, at scales 1 and 10
// The messages are tested here. The benchmark's part `limits` measures time and memory.
import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { groupBy } from '../../src-main/base/collections.ts';
import { InputError } from '../../src-main/base/errors.ts';
import { buildProgram } from '../../src-main/shells/cli/program.ts';
import { call } from '../support/call.ts';
import { folderWith, sidewall } from '../support/files.ts';
import { exportsIn } from '../support/folder-modules.ts';

const cases = await exportsIn(new URL('cases/', import.meta.url));

const refused = cases.filter(({ refusal }) => refusal);
const firstOfEachFormat = [...groupBy(refused, ({ name }) => name.split(':')[0]).values()].map(([first]) => first);

/** Parses the words as the command line does, but runs the command in this thread. Gives what it throws. */
async function errorOf(words) {
  const program = buildProgram();
  for (const command of program.commands) command.action((flags) => call(command.name(), flags));
  return program.parseAsync(words, { from: 'user' }).catch((error) => error);
}

it.for(refused)('refuses $name, and names the limit', async (one) => {
  const path = folderWith();
  const words = one.args((name, content) => (content !== undefined && writeFileSync(path(name), content), path(name)));
  let message;
  if (firstOfEachFormat.includes(one)) {
    const { status, stderr } = sidewall(...words);
    expect(status).toBe(2);
    message = stderr;
  } else {
    const error = await errorOf(words);
    expect(error).toBeInstanceOf(InputError);
    message = error.message;
  }
  expect(message).toMatch(one.refusal);
  expect(message).toContain(path());
});
