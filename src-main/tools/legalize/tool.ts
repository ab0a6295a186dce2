// `legalize` colours a library as `prepare` does, and makes a placement of it legal and free of conflicts.
// `export --design` writes a stored design in the same way, with its instances where the workbench has left them.
import { InputError } from '../../base/errors.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import { unchanged } from '../../db/legalization.ts';
import { isRewired } from '../../db/routes.ts';
import { hasSignalWiring } from '../../db/routing.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/routing.ts';
import type { Source } from '../../formats/source.ts';
import type { Waivers } from '../../formats/waivers.ts';
import type { INPUT, OUTPUT } from '../../runtime/arguments.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { bringsLibrary, designSource } from '../../runtime/library/design-source.ts';
import { paddingOf } from '../../runtime/library/padding.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { LibraryRun, WithRun } from '../../runtime/library/run.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { readDesign, readRoutes } from '../../store/designs.ts';
import { colorMasters } from '../prepare/index.ts';
import type { EXPORT_DESIGN, LEGALIZE } from './arguments.ts';
import { legalize } from './engine/index.ts';
import { engineInput } from './engine/input.ts';
import { refill } from './engine/refill.ts';
import { checkInput, readStoredDef } from './inputs.ts';
import { checkedOutputs } from './outputs.ts';
import type { LegalizeReport } from './report/json.ts';
import { planReroute } from './reroute.ts';

export type LegalizeResult = WithRun<LegalizeReport>;

export async function legalizePlacement(
  args: OptionsOf<typeof LEGALIZE>,
  context: JobContext,
): Promise<LegalizeResult> {
  const source = designSource(args);
  requireCompatible(args);
  await using run = await startLibraryRun(args, { kind: 'design', storesInputs: bringsLibrary(args) }, context);
  const waivers = waiversOf(args, run.inputs, 'design');
  const outputs = await legalizedOutputs(source, run, args, waivers, context);
  return await run.write(outputs, { def: args.def ?? 'design.def' });
}

type LegalizeSettings = Omit<OptionsOf<typeof LEGALIZE>, keyof typeof INPUT | keyof typeof OUTPUT>;

export function requireCompatible({ method, minimal, variants, access, process, reroute }: LegalizeSettings): void {
  if (method === 'greedy' && (minimal || variants))
    throw new InputError(minimal ? '--minimal' : '--variants', 'this needs --method optimal.');
  if (process && !reroute) throw new InputError('--process', 'this needs --reroute.');
  if (access && reroute)
    throw new InputError('--access', 'this does not go with --reroute, which chooses the access itself.');
}

/** The instances that are `locked`, by name, are left where they are. */
export async function legalizedOutputs(
  source: Source,
  { loaded, jobs }: Pick<LibraryRun, 'loaded' | 'jobs'>,
  args: LegalizeSettings,
  waivers: Waivers,
  context: JobContext,
  locked: ReadonlySet<string> = new Set(),
): Promise<Rendered<LegalizeReport>> {
  const { method, grow, minimal, variants, access, railPolicy, recolor } = args;
  const def = withRouting(readDef(source, loaded.library), loaded.library);
  for (const instance of def.design.instances) instance.fixed ||= locked.has(instance.name);
  const reroutes = args.reroute && def.design.routing!.nets.some(hasSignalWiring);
  // Each move costs old wire, so none is made only to shorten a net.
  const options = { method, grow, minimal: minimal || (reroutes && method === 'optimal'), variants, access };
  const padding = paddingOf(loaded.library, args.padding);
  const preparation = await colorMasters(
    loaded,
    def,
    { railPolicy, recolor, access: access ? 'joint' : undefined },
    jobs,
  );
  const given = await checkInput({ loaded, def, preparation, padding }, context);

  const input = engineInput(def.design, preparation, loaded.library.technology, padding);
  const result =
    isClean(given.verdict) && !access && def.shifts.length === 0
      ? unchanged(def.design)
      : await runSteps(legalize(input, options), context).catch((error: unknown) => {
          throw error instanceof InputError ? new InputError(def.name, error.message) : error;
        });
  const rerouting = reroutes ? await planReroute(given, result, args.process, jobs) : undefined;
  return checkedOutputs(given, result, options, waivers, context, rerouting);
}

const NO_MOVES = { method: 'none', grow: false, minimal: false, variants: false, access: false } as const;

export async function exportStoredDesign(
  args: OptionsOf<typeof EXPORT_DESIGN>,
  context: JobContext,
): Promise<LegalizeResult> {
  const { railPolicy, recolor } = args;
  const forLibrary = {
    '--promote': args.promote,
    '--repair': args.repair?.length,
    '--cells': args.cells.length,
    '--cdl': args.cdl.length,
  };
  for (const [flag, isGiven] of Object.entries(forLibrary))
    if (isGiven) throw new InputError(flag, 'this is for a library, and does not go with --design.');
  await using run = await startLibraryRun(args, { kind: 'design', storesInputs: false }, context);
  const waivers = waiversOf(args, run.inputs, 'design');
  const { loaded, jobs, store } = run;

  const { source, places } = readDesign(store, args.design);
  const { def, unread } = readStoredDef(source, loaded.library);
  if (isRewired(readRoutes(store, args.design)))
    def.notes.push("The workbench's routes are left out, and are not judged. Its Routing view exports them.");
  const preparation = await colorMasters(loaded, def, { railPolicy, recolor }, jobs);
  const given = await checkInput({ loaded, def, preparation, unread, places }, context);

  const input = engineInput(def.design, preparation, loaded.library.technology);
  const result = await runSteps(refill(input, places), context);
  return await run.write(await checkedOutputs(given, result, NO_MOVES, waivers, context), { def: args.design });
}

const isClean = ({ violations, conflicts, accessConflicts }: PlacementVerdict): boolean =>
  violations.count + conflicts.count + accessConflicts.count === 0;
