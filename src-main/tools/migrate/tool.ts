// The `migrate` command: a drawn library in, a unidirectional one out.
import { readCdl } from '../../formats/cdl/read.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { cellChooser } from '../../runtime/library/load.ts';
import { withLibrary } from '../../runtime/library/with-library.ts';
import type { WithRun } from '../../runtime/library/with-library.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import type { MIGRATE } from './arguments.ts';
import { comparedWithNetlist, migrateCells } from './migrate-cells.ts';
import { renderMigration } from './outputs.ts';
import type { MigrateReport } from './report/json.ts';

export type MigrateResult = WithRun<MigrateReport>;

export function migrateLibrary(args: OptionsOf<typeof MIGRATE>, context: JobContext): Promise<MigrateResult> {
  const { tracks, middleTracks, method, beta, timeLimit, allowReordered } = args;
  const settings = { tracks, middleTracks, method, beta, timeLimit };

  return withLibrary('migration', args, context, async (loaded, jobs) => {
    const netlist = args.cdl.length > 0 ? readCdl(args.cdl.map(readTextSource)) : undefined;
    const waivers = waiversOf(args);
    const isChosen = cellChooser(loaded.library, args.cells);
    await checkpoint(context, 'Extracting');
    const migration = await migrateCells(loaded, settings, isChosen, jobs);
    await checkpoint(context, 'Checking');
    const compared = netlist ? comparedWithNetlist(migration, netlist, allowReordered) : migration;
    return renderMigration(loaded, compared, waivers);
  });
}
