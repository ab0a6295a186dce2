// The `migrate` command: a drawn library in, a unidirectional one out.
import { readCdl } from '../formats/cdl/index.ts';
import type { MigrateReport } from '../formats/report/migrate-json.ts';
import { checkpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/jobs.ts';
import type { MigrateArguments } from './arguments.ts';
import { readTextSource } from './read-source.ts';
import { cellChooser } from './load.ts';
import { migrateCells } from './migrate-cells.ts';
import { renderMigration } from './migrate-files.ts';
import { withLibrary } from './run.ts';
import type { WithRun } from './run.ts';
import { waiversOf } from './waivers.ts';

export type MigrateResult = WithRun<MigrateReport>;

export function migrate(args: MigrateArguments, context: JobContext): Promise<MigrateResult> {
  return withLibrary('migration', args, context, async (loaded, jobs) => {
    const netlist = args.cdl.length > 0 ? readCdl(args.cdl.map(readTextSource)) : undefined;
    const waivers = waiversOf(args);
    const isChosen = cellChooser(loaded.library, args.cells);
    await checkpoint(context, 'Extracting');
    const migration = await migrateCells(loaded, args, isChosen, jobs, netlist, args.allowReordered);
    await checkpoint(context, 'Checking');
    return renderMigration(loaded, migration, waivers);
  });
}
