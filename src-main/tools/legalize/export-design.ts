// Writes a design that a library keeps, with its cells where the workbench has left them.
import { InputError } from '../../base/errors.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withLibrary } from '../../runtime/library/with-library.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { readDesign } from '../../store/designs.ts';
import type { EXPORT_DESIGN } from './arguments.ts';
import { deliver, readStoredDef, readyDesign } from './deliver.ts';
import type { LegalizeResult } from './deliver.ts';
import { refill } from './engine/refill.ts';
import { engineInput } from './tool.ts';

const OPTIONS = { method: 'none', grow: false, minimal: false, variants: false, access: false } as const;

export function exportStoredDesign(
  args: OptionsOf<typeof EXPORT_DESIGN>,
  context: JobContext,
): Promise<LegalizeResult> {
  const stray = args.promote ? '--promote' : args.repair?.length ? '--repair' : args.cells.length > 0 && '--cells';
  if (stray) throw new InputError(stray, 'this is for a library, and does not go with --design.');
  const waivers = waiversOf(args);
  return withLibrary(
    'design',
    { ...args, lef: [], gds: [], demo: false, readOnly: true },
    context,
    async (loaded, jobs, store) => {
      const { source, places } = readDesign(store, args.design);
      const { def, unread } = readStoredDef(source, loaded.library);
      const ready = await readyDesign(loaded, def, { ...args, padding: [], access: false }, jobs, context);
      const input = engineInput(def.design, ready.prepared, ready.colored, undefined);
      return deliver({ ...ready, unread }, await runSteps(refill(input, places), context), OPTIONS, waivers, context);
    },
  );
}
