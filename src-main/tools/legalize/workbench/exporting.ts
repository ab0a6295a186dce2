// `legalize` with all its flags, on a stored design as it is placed now.
import type { Source } from '../../../formats/source.ts';
import type { OptionsOf } from '../../../runtime/flags.ts';
import { defineTask } from '../../../runtime/jobs/task.ts';
import { startLibraryRun } from '../../../runtime/library/run.ts';
import { waiversOf } from '../../../runtime/waivers.ts';
import type { LEGALIZE } from '../arguments.ts';
import { legalizedOutputs, requireCompatible } from '../tool.ts';

interface Request {
  args: OptionsOf<typeof LEGALIZE>;
  design: Source;
  /** The names of the instances that stay where they are. */
  locked: string[];
}

export const legalizeTask = defineTask('legalizeExport.run', async ({ args, design, locked }: Request, context) => {
  requireCompatible(args);
  await using run = await startLibraryRun(args, { kind: 'design', storesInputs: false }, context);
  const outputs = await legalizedOutputs(
    design,
    run,
    args,
    waiversOf(args, run.inputs, 'design'),
    context,
    new Set(locked),
  );
  const written = await run.write(outputs, { def: design.name });
  const { notes, verdict, grounds, unchecked } = written;
  return { out: written.run.out, outputs: written.run.outputs, notes, verdict, grounds, unchecked };
});
