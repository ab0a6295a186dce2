// The operations of the Migration view. None changes the open library.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import type { Outcome } from '../../base/errors.ts';
import type { Circuit } from '../../db/circuit.ts';
import type { Verdict } from '../../db/verdict.ts';
import { readCdl } from '../../formats/cdl/read.ts';
import type { Source } from '../../formats/source.ts';
import { DEFAULT_TARGET } from '../../formats/target/deck.ts';
import type { Target } from '../../formats/target/deck.ts';
import { readTarget } from '../../formats/target/read.ts';
import { cellLine } from '../../report/library/summary.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { cellChooser, loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { reportFiles, sourcesOf } from '../../runtime/library/sources.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { text } from '../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../runtime/workbench/exporting.ts';
import { optionsOf } from '../../runtime/workbench/forms.ts';
import { onLibrary } from '../../runtime/workbench/operation.ts';
import type { Scope } from '../../runtime/workbench/operation.ts';
import { analyseColoring } from '../coloring/index.ts';
import { importFiles, newLibraryPath } from '../library/index.ts';
import { MIGRATE_FORM } from './arguments.ts';
import { drawnPicture, migratedPicture } from './draw.ts';
import type { LayoutPicture } from './draw.ts';
import { drawnLibrary } from './drawn/library.ts';
import { comparedWithNetlist, migrateCells, targetNamed } from './migrate-cells.ts';
import type { Migration } from './model.ts';
import { renderMigration } from './outputs.ts';
import { groundsOf, limitsOf, migratedCellJson } from './report/json.ts';
import type { MigratedCellJson, MigrateReport } from './report/json.ts';

/** The values of `MIGRATE_FORM`. The view holds the whole deck, so that its results stay those of one version of the file. */
const settings = z.looseObject({ target: z.looseObject({ name: z.string() }).optional() }) as z.ZodType<
  Settings,
  Settings
>;

type Settings = { target?: Target; [flag: string]: unknown };

const checkedTarget = ({ name, ...deck }: Target): Target => ({
  name,
  ...readTarget({ name, bytes: Buffer.from(JSON.stringify(deck)) }),
});

export interface CellComparison {
  row: MigratedCellJson;
  circuit?: Circuit;
  migrated?: LayoutPicture;
  /** Of the migrated cell, under its own rules. */
  nativeConflicts?: number;
}

/** One cell does not queue behind the library's jobs. */
async function migrate(
  { library, session }: Scope,
  { target: deck, ...form }: Settings,
  context: JobContext,
  cell?: string,
): Promise<[LoadedLibrary, Migration]> {
  const options = optionsOf(MIGRATE_FORM, form, session.folder);
  const netlists = options.cdl.map((path) => library.note(readTextSource(path)));
  const netlist = netlists.length > 0 ? readCdl(netlists) : undefined;
  await checkpoint(context, 'Extracting');
  const loaded = library.loaded();
  const target = checkedTarget(deck ?? DEFAULT_TARGET);
  const pool = cell === undefined ? session.pools.batch : session.pools.access;
  const isChosen = cell === undefined ? cellChooser(loaded.library, options.cells) : (name: string) => name === cell;
  const result = await library.withJobs(pool, context, true, (jobs) =>
    migrateCells(loaded, options, target, isChosen, jobs),
  );
  return [loaded, netlist ? comparedWithNetlist(result, netlist, options.allowReordered) : result];
}

/** What the view says of a migrated library. */
export interface MigrationSummary {
  verdict: Verdict;
  grounds: string;
  limits: string[];
  area: MigrateReport['totals']['area'];
  rows: MigratedCellJson[];
}

async function filesOf(
  scope: Scope,
  settings: Settings,
  context: JobContext,
): Promise<{ outputs: Outputs; summary: MigrationSummary }> {
  const migration = await migrate(scope, settings, context);
  await checkpoint(context, 'Checking');
  const { report, page, outputs } = renderMigration(
    ...migration,
    waiversOf({}, { storedWaivers: scope.library.waivers }),
  );
  const limits = limitsOf(report).map(cellLine);
  return {
    outputs: {
      ...outputs,
      ...reportFiles(
        report,
        page,
        sourcesOf({ cdl: settings.cdl as string[] | undefined }, scope.library.file.inputs()),
      ),
    },
    summary: {
      verdict: report.verdict,
      grounds: groundsOf(report),
      limits,
      area: report.totals.area,
      rows: report.cells,
    },
  };
}

function inputsOf(outputs: Outputs): Record<'lef' | 'gds', Source[]> & Record<'rules' | 'layerMap', Source> {
  const source = (name: string): Source => ({ name, bytes: Buffer.from(outputs[name]) });
  const [lef, gds] = [[source('tech.lef'), source('cells.lef')], [source('cells.gds')]];
  return { lef, gds, rules: source('rules.json'), layerMap: source('layers.map') };
}

/** Colours the one cell of these files, as `prepare` would. */
async function conflictsIn(outputs: Outputs, scope: Scope, context: JobContext): Promise<number | undefined> {
  const { library, deck } = loadLibrary(inputsOf(outputs));
  const { cells } = await scope.library.withJobs(scope.session.pools.access, context, false, (jobs) =>
    analyseColoring(library, deck.rules, jobs),
  );
  return cells.get(library.cells[0].name)!.value?.nativeConflicts;
}

export const operations = {
  targetDeck: onLibrary({ path: text }, ({ path }, { session }): Target => targetNamed(session.folder.resolve(path))),
  /** Fails if no cell can be migrated, as without GDSII. */
  drawnCell: onLibrary({ cell: text }, ({ cell }, { library }): Outcome<LayoutPicture> => {
    library.indexOf(cell);
    const { devices, cells } = drawnLibrary(library.loaded());
    const { value, error } = cells.get(cell)!;
    return value ? { value: drawnPicture(value.layout, value.circuit, devices.stack) } : { error };
  }),
  migrateCell: onLibrary({ cell: text, settings }, async (args, scope, context): Promise<CellComparison> => {
    scope.library.indexOf(args.cell);
    const [loaded, migration] = await migrate(scope, args.settings, context, args.cell);
    const [cell] = migration.cells;
    const { value } = cell.outcome;
    if (!value) return { row: migratedCellJson(cell, migration), circuit: cell.circuit };
    const { report, outputs } = renderMigration(loaded, migration);
    const [row] = report.cells;
    if (!row.migrated) return { row, circuit: cell.circuit };
    const nativeConflicts = await conflictsIn(outputs, scope, context);
    return { row, circuit: cell.circuit, migrated: migratedPicture(value, migration.rules), nativeConflicts };
  }),
  migrateLibrary: onLibrary({ settings }, async (args, scope, context) => {
    return (await filesOf(scope, args.settings, context)).summary;
  }),
  exportMigration: onLibrary({ ...destination, settings }, async (args, scope, context) => {
    const folder = outputFolder(scope, args, { kind: 'migration' });
    const { outputs, summary } = await filesOf(scope, args.settings, context);
    return { ...summary, out: folder.path, ...(await folder.write(outputs, context)) };
  }),
  acceptMigration: onLibrary({ path: text, settings }, async (args, scope, context) => {
    const path = newLibraryPath(scope.session.folder, args.path);
    const { outputs, summary } = await filesOf(scope, args.settings, context);
    await checkpoint(context, 'Writing');
    if (!summary.rows.some(({ migrated }) => migrated))
      throw new InputError(undefined, 'No cell could be migrated.', 'Try more tracks, or look at the reasons.');
    const { rules, layerMap, ...views } = inputsOf(outputs);
    const files = { ...views, rules: [rules], layerMap: [layerMap] };
    // The name may have been taken while the cells were migrated.
    await importFiles(newLibraryPath(scope.session.folder, path), files, { origins: scope.library.origins() }, context);
    return { view: scope.session.open(path), ...summary };
  }),
};
