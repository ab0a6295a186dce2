// The commands by name, run in this thread from the source.
import { INPUT } from '../../src-main/runtime/arguments.ts';
import { runCommand } from '../../src-main/runtime/command.ts';
import { schemaOf } from '../../src-main/runtime/validate.ts';
import { commandNamed } from '../../src-main/shells/common/commands.ts';

export const inputArguments = schemaOf(INPUT);

export async function call(name, args, context = {}) {
  context.signal?.throwIfAborted();
  const form = name === 'checkMasks' ? 'check --process' : name === 'export' && args.design ? 'export --design' : name;
  return runCommand(commandNamed(form), args, context);
}
