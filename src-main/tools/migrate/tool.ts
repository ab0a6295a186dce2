// The `migrate` command: a drawn library in, a unidirectional one out.
import { readCdl } from '../../formats/cdl/read.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { cellChooser } from '../../runtime/library/load.ts';
import { startLibraryRun } from '../../runtime/library/run.ts';
import type { WithRun } from '../../runtime/library/run.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { MIGRATE } from './arguments.ts';
import { comparedWithNetlist, migrateCells, targetNamed } from './migrate-cells.ts';
import { renderMigration } from './outputs.ts';
import type { MigrateReport } from './report/json.ts';

export type MigrateResult = WithRun<MigrateReport>;

export async function migrateLibrary(args: OptionsOf<typeof MIGRATE>, context: JobContext): Promise<MigrateResult> {
  const target = targetNamed(args.target);
  await using run = await startLibraryRun(args, { kind: 'migration', storesInputs: true }, context);
  const { loaded, jobs } = run;

  const netlist = args.cdl.length > 0 ? readCdl(args.cdl.map(readTextSource)) : undefined;
  const waivers = waiversOf(args, run.inputs);
  const isChosen = cellChooser(loaded.library, args.cells);
  await checkpoint(context, 'Extracting');
  const migration = await migrateCells(loaded, args, target, isChosen, jobs);
  await checkpoint(context, 'Checking');
  const compared = netlist ? comparedWithNetlist(migration, netlist, args.allowReordered) : migration;
  return await run.write(renderMigration(loaded, compared, waivers));
}
