import { resolve } from 'node:path';

/** What the command line asks to have open at the start. */
export interface StartArguments {
  library?: string;
  demo?: boolean;
  lef?: string[];
  gds?: string[];
  def?: string;
  rules?: string;
  layerMap?: string;
}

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
