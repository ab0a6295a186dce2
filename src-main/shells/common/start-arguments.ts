import { resolve } from 'node:path';
import type { InputOptions } from '../../runtime/arguments.ts';

/** What a command line can name. */
export type StartArguments = Partial<Omit<InputOptions, 'rules'>> & { rules?: string; def?: string };

/** A path on the command line starts from the current folder, wherever the workbench is at home. */
export function absolute(args: StartArguments): StartArguments {
  const { library, lef, gds, def } = args;
  return {
    ...args,
    library: library && resolve(library),
    lef: lef?.map((path) => resolve(path)),
    gds: gds?.map((path) => resolve(path)),
    def: def && resolve(def),
  };
}
