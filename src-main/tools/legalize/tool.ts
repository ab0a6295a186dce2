// Colours a library as `prepare` does, and makes a placement of it legal and free of conflicts.
import { InputError } from '../../base/errors.ts';
import type { PlacementVerdict } from '../../check/placement/index.ts';
import type { Design, Padding } from '../../db/design.ts';
import { unchanged } from '../../db/legalization.ts';
import type { Legalization, LegalizeOptions } from '../../db/legalization.ts';
import type { Library } from '../../db/library.ts';
import type { Preparation } from '../../db/preparation.ts';
import { isOwnEdgeType, withoutOwnEdgeTypes } from '../../db/technology.ts';
import type { Def } from '../../formats/def/def.ts';
import { readDef } from '../../formats/def/read.ts';
import { withRouting } from '../../formats/def/wiring.ts';
import { resource } from '../../formats/rules/presets.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { runSteps } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { withLibrary } from '../../runtime/library/with-library.ts';
import { readSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { LEGALIZE } from './arguments.ts';
import { deliver, readyDesign } from './deliver.ts';
import type { LegalizeResult } from './deliver.ts';
import { legalize as legalizeDesign } from './engine/index.ts';
import type { LegalizeInput } from './engine/state/configuration-cache.ts';

export function legalizePlacement(args: OptionsOf<typeof LEGALIZE>, context: JobContext): Promise<LegalizeResult> {
  const { method, grow, minimal, variants, access } = args;
  const options = { method, grow, minimal, variants, access };
  if (args.def === undefined && !args.demo)
    throw new InputError(undefined, 'No design is given.', 'Give --def placed.def, or try --demo.');
  if (method === 'greedy' && (minimal || variants))
    throw new InputError(minimal ? '--minimal' : '--variants', 'this needs --method optimal.');

  const waivers = waiversOf(args);

  // A design does not change what a library holds, unless new files for it come along.
  const readOnly = args.lef.length === 0 && !args.demo;
  return withLibrary('design', { ...args, readOnly }, context, async (loaded, jobs) => {
    const source = args.def === undefined ? resource('demo/design.def') : readSource(args.def);
    const def = withRouting(readDef(source, loaded.library), loaded.library);
    const ready = await readyDesign(loaded, def, args, jobs, context);
    const { prepared, colored, padding, before } = ready;
    const result =
      isClean(before.verdict) && !access && def.shifts.length === 0
        ? unchanged(def.design)
        : await runEngine(engineInput(def.design, prepared, colored, padding), options, def, context);
    return deliver(ready, result, options, waivers, context);
  });
}

const isClean = ({ violations, conflicts, accessConflicts }: PlacementVerdict): boolean =>
  violations.count + conflicts.count + accessConflicts.count === 0;

export function engineInput(
  design: Design,
  { cells, deck, site, abutment }: Preparation,
  { technology }: Library,
  padding: Padding[] | undefined,
): LegalizeInput {
  return {
    design,
    rules: deck.rules,
    site,
    technology,
    abutment,
    edgeSpacing: withoutOwnEdgeTypes(technology).edgeSpacing,
    masters: cells.map(({ exported, coloring, access }, i) => ({
      cell: { ...exported, edgeTypes: exported.edgeTypes.filter(({ name }) => !isOwnEdgeType(name)) },
      coloring: coloring.value,
      access: access?.value,
      padding: padding?.[i] ?? [0, 0],
    })),
  };
}

async function runEngine(
  input: LegalizeInput,
  options: LegalizeOptions,
  { name }: Def,
  context: JobContext,
): Promise<Legalization> {
  try {
    return await runSteps(legalizeDesign(input, options), context);
  } catch (error) {
    throw error instanceof InputError ? new InputError(name, error.message) : error;
  }
}
