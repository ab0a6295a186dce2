// Writes a design that a library keeps, with its cells where the workbench has left them.
import { checkPlacement } from '../check/placement/index.ts';
import { refill } from '../engines/legalize/refill.ts';
import { runSteps } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/jobs.ts';
import { InputError } from '../model/errors.ts';
import type { Legalization } from '../model/legalization.ts';
import type { Place } from '../model/moves.ts';
import { plural } from '../model/text.ts';
import { readDesign } from '../store/designs.ts';
import type { ExportArguments } from './arguments.ts';
import { deliver, givenTest, readyDesign } from './deliver.ts';
import type { LegalizeResult, ReadyDesign } from './deliver.ts';
import { engineInput } from './legalize.ts';
import { withLibrary } from './run.ts';

const OPTIONS = { method: 'none', grow: false, minimal: false, variants: false, access: false } as const;

export function exportDesign(args: ExportArguments, name: string, context: JobContext): Promise<LegalizeResult> {
  const stray = args.promote ? '--promote' : args.repair?.length ? '--repair' : args.cells.length > 0 && '--cells';
  if (stray) throw new InputError(stray, 'this is for a library, and does not go with --design.');
  return withLibrary(
    'design',
    { ...args, lef: [], gds: [], demo: false, readOnly: true },
    context,
    async (loaded, jobs, store) => {
      const { source, places } = readDesign(store, name);
      const ready = await readyDesign(loaded, source, { ...args, padding: [], access: false }, jobs, context);
      return deliver(ready, await asPlaced(ready, places, context), OPTIONS, context);
    },
  );
}

async function asPlaced(
  ready: ReadyDesign,
  places: ReadonlyMap<number, Place>,
  context: JobContext,
): Promise<Legalization> {
  const { def, prepared, colored } = ready;
  const result = await runSteps(refill(engineInput(def.design, prepared, colored, undefined), places), context);
  const instances = [...result.instances.filter((instance) => instance !== undefined), ...result.fillers];
  const verdict = checkPlacement({ ...def.design, instances }, colored, prepared.deck.rules, { maxListed: Infinity });

  const isGiven = givenTest(ready, result);
  const violations = verdict.violations.listed.filter((finding) => !isGiven(finding));
  if (violations.length > 0) {
    throw new InputError(
      def.name,
      `its placement is not legal (${plural(violations.length, 'violation')}): ${violations[0].message}`,
      'Legalise it in the workbench first.',
    );
  }
  const faulty = [...verdict.conflicts.listed, ...verdict.accessConflicts.listed].map(
    ({ instances: [first] }) => first,
  );
  return { ...result, reasons: new Map(faulty.map((name) => [name, 'stays as placed: an export moves no cell'])) };
}
