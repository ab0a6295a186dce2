// Writes a design that a library keeps, with its cells where the workbench has left them.
import { refill } from '../engines/legalize/refill.ts';
import { runSteps } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { InputError } from '../model/errors.ts';
import { readDesign } from '../store/designs.ts';
import type { ExportArguments } from './arguments.ts';
import { deliver, readStoredDef, readyDesign } from './deliver.ts';
import type { LegalizeResult } from './deliver.ts';
import { engineInput } from './legalize.ts';
import { withLibrary } from './run.ts';
import { waiversOf } from './waivers.ts';

const OPTIONS = { method: 'none', grow: false, minimal: false, variants: false, access: false } as const;

export function exportDesign(args: ExportArguments, name: string, context: JobContext): Promise<LegalizeResult> {
  const stray = args.promote ? '--promote' : args.repair?.length ? '--repair' : args.cells.length > 0 && '--cells';
  if (stray) throw new InputError(stray, 'this is for a library, and does not go with --design.');
  const waivers = waiversOf(args);
  return withLibrary(
    'design',
    { ...args, lef: [], gds: [], demo: false, readOnly: true },
    context,
    async (loaded, jobs, store) => {
      const { source, places } = readDesign(store, name);
      const { def, unread } = readStoredDef(source, loaded.library);
      const ready = await readyDesign(loaded, def, { ...args, padding: [], access: false }, jobs, context);
      const input = engineInput(def.design, ready.prepared, ready.colored, undefined);
      return deliver({ ...ready, unread }, await runSteps(refill(input, places), context), OPTIONS, waivers, context);
    },
  );
}
