// `sweep`: a library's native conflicts and pin access over a range of one rule.
import { writeCsv } from '../../formats/csv.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { cellChooser, loadLibrary } from '../../runtime/library/load.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { WithRun } from '../../runtime/library/run.ts';
import { rulesOfEdit } from '../../store/edits.ts';
import type { SWEEP } from './arguments.ts';
import { sweepRule } from './points.ts';
import { sweepReport } from './report/json.ts';
import type { SweepReport } from './report/json.ts';
import { sweepPage } from './report/page.ts';

export type SweepResult = WithRun<SweepReport>;

export async function sweepLibrary(args: OptionsOf<typeof SWEEP>, context: JobContext): Promise<SweepResult> {
  await using run = await startLibraryRun(args, { kind: 'sweep', storesInputs: args.library === undefined }, context);
  const { inputs, loaded, jobs } = run;
  const swept: Parameters<typeof sweepRule>[1] = {
    rules: loaded.deck.rules,
    load: (file) => loadLibrary({ ...inputs, rules: rulesOfEdit(file), masks: undefined }),
    isChosen: cellChooser(loaded.library, args.cells),
  };
  const report = sweepReport(await sweepRule(args, swept, jobs, context));
  return await run.write({ report, page: sweepPage(report), outputs: { 'sweep.csv': writeCsv(report.points) } });
}
