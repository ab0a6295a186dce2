// `diff`: reads two releases, compares them cell by cell, and judges whether the new one is worse.
import { compact } from '../../base/collections.ts';
import { plural } from '../../base/text.ts';
import { DEFAULT_ACCESS } from '../../db/access.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import { ruleRows } from '../../formats/rules/write.ts';
import type { OptionsOf } from '../../runtime/flags.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import { reportFolder } from '../../runtime/library/inputs.ts';
import { cellChooser } from '../../runtime/library/load.ts';
import { startRun } from '../../runtime/library/run.ts';
import { reportFiles, sourcesOf } from '../../runtime/library/sources.ts';
import type { WithSources } from '../../runtime/library/sources.ts';
import { waiversOf } from '../../runtime/waivers.ts';
import { libraryAccess } from '../access/index.ts';
import type { DIFF } from './arguments.ts';
import { both, compareCells, compareTechnologies, differences } from './engine/compare.ts';
import { regressionsOf } from './engine/regressions.ts';
import type { CellDiff, Pair, Release } from './model.ts';
import { filesOf, readRelease, waiversIn } from './release.ts';
import { diffReport } from './report/json.ts';
import type { DiffReport } from './report/json.ts';
import { diffPage } from './report/page.ts';

export type DiffResult = WithSources<DiffReport>;

export async function diffReleases(args: OptionsOf<typeof DIFF>, context: JobContext): Promise<DiffResult> {
  const files = both(args, (path) => ({ ...filesOf(path, args.rules), masks: args.masks }));
  const folder = reportFolder({ ...args, ...files.new }, [], files.old);
  await using oldRun = startRun(files.old.library, args.jobs, context);
  await using newRun = startRun(files.new.library, args.jobs, context);

  await checkpoint(context, 'Reading');
  const releases = {
    old: await readRelease(args.old, files.old, oldRun),
    new: await readRelease(args.new, files.new, newRun),
  };

  const waivers = waiversOf(args, waiversIn(args.new, newRun));

  await checkpoint(context, 'Comparing');
  const isChosen = cellChooser({ ...releases.new, cells: [...releases.new.cells, ...releases.old.cells] }, args.cells);
  const cells = compareCells(releases, isChosen);
  const rules = differences(both(releases, deckEntries));
  const technology = compareTechnologies(releases, cells);
  const mayDifferInAccess = rules.some((rule) => !rule.startsWith('routing.')) ? cells : cells.filter(isRedrawn);
  await countAccess(mayDifferInAccess, 'old', releases, oldRun.jobs);
  await countAccess(mayDifferInAccess, 'new', releases, newRun.jobs);

  const regressions = waivers.remaining(
    cells.flatMap((cell) => regressionsOf(cell, releases.new.hasGds, (one) => waivers.matches(one))),
  );
  const report = diffReport({ releases, cells, rules, technology, regressions }, uncompared(releases, cells), waivers);
  const sources = sourcesOf(args);
  await folder?.write(reportFiles(report, diffPage(report, releases, cells), sources), context);
  return { ...report, sources };
}

/** By the keys of a rules file, such as `pins.spacer`. */
function deckEntries({ rules }: Release): Record<string, string> {
  return Object.fromEntries(ruleRows(rulesToJson(rules)));
}

const isRedrawn = (cell: CellDiff): boolean =>
  !cell.old || !cell.new || cell.properties.length + cell.shapes.length + cell.masks.length > 0;

async function countAccess(cells: CellDiff[], side: 'old' | 'new', releases: Pair<Release>, jobs: Jobs): Promise<void> {
  const states = cells.flatMap((cell) => cell[side] ?? []);
  const results = await libraryAccess(states, releases[side].rules, DEFAULT_ACCESS, jobs);
  for (const state of states) state.access = results.get(state.name);
}

/** What the verdict does not cover, a sentence each. */
function uncompared(releases: Pair<Release>, cells: readonly CellDiff[]): string[] {
  const estimated = cells.filter((cell) => [cell.old, cell.new].some((one) => one?.access?.value?.exact === false));
  const withoutGds = [releases.old, releases.new].filter(({ hasGds }) => !hasGds);
  return compact([
    withoutGds.length === 1 && `The GDSII, since ${withoutGds[0].name} has none.`,
    estimated.length > 0 &&
      `Whether pin access has lessened in ${plural(estimated.length, 'cell')} without exact counts.`,
    ...releases.new.unchecked,
  ]);
}
