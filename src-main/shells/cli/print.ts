// A command's result, on the standard output.
import { fstatSync, writeFileSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { systemCause } from '../../store/failures.ts';

export const cannotPrint = (error: NodeJS.ErrnoException): InputError =>
  new InputError(
    'standard output',
    `cannot write to it: ${systemCause(error)}.`,
    'The command has done its work, but what it printed is incomplete.',
  );

export function print(text: string): void {
  const { stdout } = process;
  if (!fstatSync(stdout.fd).isFile()) return void stdout.write(text);
  try {
    // Into a file, the stream takes a write that a full disk has cut short for a whole one.
    writeFileSync(stdout.fd, text);
  } catch (error) {
    throw cannotPrint(error as NodeJS.ErrnoException);
  }
}
