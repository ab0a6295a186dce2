// Extracts the circuits of a library, and migrates the chosen cells in the workers. The command and the workbench share
// this.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/text.ts';
import { compareWidths, compareWithNetlist } from '../../check/circuit/compare.ts';
import type { Circuit, Schematic } from '../../db/circuit.ts';
import { circuitFinder } from '../../formats/cdl/read.ts';
import { mostMiddleTracks, TARGET_PRESETS } from '../../formats/target/deck.ts';
import type { Target } from '../../formats/target/deck.ts';
import { readTarget } from '../../formats/target/read.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { readTextSource } from '../../runtime/read-source.ts';
import type { MigrateSettings } from './arguments.ts';
import { drawnLibrary } from './drawn/library.ts';
import { widthScale } from './engine/tracks.ts';
import { molRules } from './model.ts';
import type { CdlVerdict, CellMigration, Migration, MolRules } from './model.ts';
import { migrateTask } from './tasks.ts';

/** A preset, or else a file. */
export function targetNamed(name: string): Target {
  const preset = TARGET_PRESETS.find((one) => one.name === name.toLowerCase());
  if (preset) return preset;
  if (/^\w+$/.test(name) && !existsSync(name)) {
    const presets = listOf(TARGET_PRESETS.map((one) => one.name));
    throw new InputError('--target', `"${name}" is neither a preset nor a file.`, `The presets are ${presets}.`);
  }
  return { name: basename(name), ...readTarget(readTextSource(name)) };
}

function rulesFor(settings: MigrateSettings, target: Target): MolRules {
  const rules = molRules(settings.tracks, settings.middleTracks, target);
  const { tracks, middleTracks } = rules;
  if (middleTracks > mostMiddleTracks(tracks)) {
    throw new InputError(
      '--middle-tracks',
      `${middleTracks} of ${tracks} tracks would leave too few for the transistors.`,
      `Give at most ${mostMiddleTracks(tracks)}, or more --tracks.`,
    );
  }
  return rules;
}

/** The scale comes from the whole library, so a cell is the same whichever others are chosen. */
export async function migrateCells(
  loaded: LoadedLibrary,
  settings: MigrateSettings,
  target: Target,
  isChosen: (name: string) => boolean,
  jobs: Jobs,
): Promise<Migration> {
  const { method, beta, timeLimit } = settings;
  const rules = rulesFor(settings, target);
  const options = { method, beta, timeLimit };
  const { devices, site, cells: drawn } = drawnLibrary(loaded);
  const { stack } = devices;
  const circuits = [...drawn.values()].flatMap(({ value }) => value?.circuit ?? []);
  const scale = Math.min(widthScale(circuits, site.height, rules), target.maxScale ?? Infinity);

  const chosen = loaded.library.cells
    .filter(({ name }) => isChosen(name))
    .map(({ name, width, height }) => ({
      name,
      width,
      height,
      sites: Math.ceil(width / site.width),
      ...drawn.get(name)!,
    }));
  // The largest go first, so that no worker is left with one at the end.
  const queue = chosen
    .flatMap(({ name, sites, value }) => (value ? [{ name, sites, ...value }] : []))
    .sort((a, b) => b.circuit.transistors.length - a.circuit.transistors.length);
  const shared = { scale, rules, options, stack };
  const inputs = queue.map(({ circuit, sites, drawing }) => ({ circuit, sites, drawn: drawing, ...shared }));
  const results = await jobs.run(migrateTask, 'Migrating', inputs);
  const outcomes = new Map(queue.map(({ name }, i) => [name, results[i]]));

  const cells = chosen.map(({ value, error, ...cell }): CellMigration =>
    value
      ? { ...cell, drawn: value.layout, circuit: value.circuit, outcome: outcomes.get(cell.name)! }
      : { ...cell, outcome: { error } },
  );
  return { ...shared, target, site: { width: site.width, height: site.height }, cells };
}

/** Adds to each cell how its drawn circuit compares with a netlist, and its ports there. */
export function comparedWithNetlist(
  migration: Migration,
  netlist: ReadonlyMap<string, Schematic>,
  allowReordered: boolean,
): Migration {
  const find = circuitFinder(netlist);
  const cells = migration.cells.map((cell) => {
    if (!cell.circuit) return cell;
    const listed = find(cell.name);
    return { ...cell, cdl: cdlVerdict(cell.circuit, listed, allowReordered), ports: listed?.ports };
  });
  return { ...migration, cells };
}

/** Netlists often leave out fillers and taps, so a cell without transistors needs none. */
function cdlVerdict(drawn: Circuit, listed: Circuit | undefined, allowReordered: boolean): CdlVerdict | undefined {
  if (!listed) return drawn.transistors.length > 0 ? { status: 'absent', notes: [] } : undefined;
  const { differences, isReordered } = compareWithNetlist(drawn, listed);
  const order = isReordered ? { reordered: true as const } : {};
  return differences.length > 0 && !(isReordered && allowReordered)
    ? { status: 'differs', notes: differences, ...order }
    : { status: 'equal', notes: compareWidths(drawn, listed), ...order };
}
