// The files of a migrated library. They are read back and checked before any is handed on.
import { compact, unique } from '../../base/collections.ts';
import { isOwnFault, OWN_FAULT } from '../../base/errors.ts';
import { listOf, plural } from '../../base/text.ts';
import { extractCircuit } from '../../check/circuit/index.ts';
import { lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { flatDrawing } from '../../db/circuit.ts';
import type { Drawing } from '../../db/circuit.ts';
import { verdictOf } from '../../db/verdict.ts';
import type { Judgement } from '../../db/verdict.ts';
import type { CellViolation } from '../../db/violation.ts';
import { layerKey } from '../../formats/gds/figure.ts';
import { readGds } from '../../formats/gds/read.ts';
import { writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import { readLef } from '../../formats/lef/read.ts';
import { presetLayers, presetSource } from '../../formats/rules/presets.ts';
import { Waivers } from '../../formats/waivers.ts';
import { centreOf } from '../../geometry/rect.ts';
import { sameRegion } from '../../geometry/region.ts';
import type { Loaded } from '../../runtime/library/load.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { checkMigrated } from './check/migrated.ts';
import { drawnLibrary } from './drawn-library.ts';
import { namesUnfitForSpice, writeCdl } from './formats/cdl.ts';
import { readMolCell, writeMolGds } from './formats/gds.ts';
import { molCellsLef, molSiteName, molTechLef, portsOf, ROUTED_LAYERS } from './formats/lef.ts';
import type { CellMigration, Migration } from './migrated-library.ts';
import { MOL_STACK } from './model.ts';
import type { MigratedCell } from './model.ts';
import { migrateReport } from './report/json.ts';
import type { MigrateReport } from './report/json.ts';
import { migratePage } from './report/page.ts';

type Views = Record<'tech.lef' | 'cells.lef', string> & { 'cells.gds': Uint8Array };

const migratedCells = ({ cells }: Migration): Map<string, MigratedCell> =>
  new Map(cells.flatMap(({ name, outcome: { value } }) => (value ? [[name, value] as const] : [])));

export function renderMigration(
  loaded: Loaded,
  migration: Migration,
  waivers = new Waivers(),
): Rendered<MigrateReport> {
  const { rules } = migration;
  const cells = migratedCells(migration);
  const views: Views = {
    'tech.lef': molTechLef(loaded.lef, rules),
    'cells.lef': molCellsLef(loaded.lef, cells, rules),
    'cells.gds': writeMolGds(molSiteName(rules), cells),
  };
  const checked = cells.size === 0 ? migration : checkedAgainst(views, loaded, migration);
  if (migratedCells(checked).size < cells.size) return renderMigration(loaded, checked, waivers);

  const { devices, cells: drawn } = drawnLibrary(loaded);
  const layers = devices.layers.filter(({ name }) =>
    [...drawn.values()].some(({ value }) => value?.drawing.layers[name].length),
  );
  const report = migrateReport(migration, {
    ...judge(violationsOf(loaded, migration), waivers),
    files: loaded.files,
    layers: layers.map(({ name, drawn }) => ({ name, gds: layerKey(drawn) })),
    notes: [...(loaded.runNotes ?? []), ...notesOn(loaded, migration)],
  });
  const macros = new Map(loaded.lef.macros.map((macro) => [macro.cell.name, macro]));
  const outputs = {
    ...views,
    'cells.cdl': writeCdl(
      migration.cells.flatMap(({ name, ports, outcome: { value } }) =>
        value ? { name, circuit: value.circuit, ports: portsOf(macros.get(name)!, value.circuit, ports) } : [],
      ),
      rules.finPitch,
    ),
    'rules.json': presetSource('mol').bytes,
    'layers.map': writeLayerMap(presetLayers('mol')),
    'layers.lyp': writeLayerProperties(presetLayers('mol')),
  };
  return { report, page: migratePage(migration, report), outputs };
}

/** The same, with each cell that is wrong in the files as one that failed. */
function checkedAgainst(views: Views, loaded: Loaded, migration: Migration): Migration {
  const { rules, scale, stack } = migration;
  const gds = readGds([{ name: 'cells.gds', bytes: views['cells.gds'] }]);
  const lef = readLef((['tech.lef', 'cells.lef'] as const).map((name) => ({ name, bytes: Buffer.from(views[name]) })));
  const macros = new Map(lef.macros.map(({ cell }) => [cell.name, cell]));
  const cells = migration.cells.map((cell): CellMigration => {
    if (!cell.outcome.value) return cell;
    const { drawing: drawn, circuit } = drawnLibrary(loaded).cells.get(cell.name)!.value!;
    const macro = macros.get(cell.name)!;
    const migrated = flatDrawing({ width: macro.width, height: macro.height, ...readMolCell(gds, cell.name) });
    const cause =
      checkMigrated({ drawn, stack, migrated, pins: circuit.pins, rules, scale }).at(0)?.message ??
      lefMismatch(macro, migrated);
    return cause ? { ...cell, outcome: { error: `${OWN_FAULT}: the written cell is wrong. ${cause}` } } : cell;
  });
  return { ...migration, cells };
}

/** A router sees only the LEF, so that must have all the metal, and each pin on its own net. */
function lefMismatch(macro: Cell, drawing: Drawing): string | undefined {
  const differing = ROUTED_LAYERS.find(
    (layer) => !sameRegion(rectsOf(onLayer(lefShapes(macro), layer)), drawing.layers[layer] ?? []),
  );
  if (differing) return `Its LEF and GDSII differ on ${differing}.`;
  const { netAt } = extractCircuit(drawing, MOL_STACK, macro.pins);
  const stray = macro.pins.find(
    ({ name, shapes }) => shapes.length === 0 || rectsOf(shapes).some((rect) => netAt('M1', centreOf(rect)) !== name),
  );
  return stray && `Pin ${stray.name} of its LEF does not lie on that net.`;
}

function violationsOf({ editViolations = [] }: Loaded, { cells }: Migration): CellViolation[] {
  const unfitCells = namesUnfitForSpice(cells.filter(({ outcome }) => outcome.value));
  return cells.flatMap(({ name, cdl, outcome: { value, error } }) => {
    const violation = (rule: string, message: string): CellViolation => ({ rule, cell: name, message, where: [] });
    if (!value) return violation('migration', `It is not migrated: ${error.replace(/\.$/, '')}.`);
    const unfit = [...unfitCells.filter((other) => other === name), ...namesUnfitForSpice(value.circuit.pins)];
    const edit = editViolations.find(({ cell }) => cell === name);
    return compact([
      cdl?.status === 'absent' && violation('circuit', 'The CDL has no subcircuit of this name.'),
      cdl?.status === 'differs' &&
        violation('circuit', `It is migrated as drawn, unlike its CDL. ${cdl.notes.join(' ')}`),
      unfit.length > 0 &&
        violation('name', `SPICE cannot hold or tell apart ${listOf(unfit)}: rename that before cells.cdl is used.`),
      !!edit && violation(edit.rule, `It is migrated as edited, with a violation. ${edit.message}`),
    ]);
  });
}

/** A fault of Sidewall's own is none of the library's, so no waiver excuses it. */
function judge(all: CellViolation[], waivers: Waivers): Judgement & Pick<MigrateReport, 'violations'> {
  const violations = all.filter((violation) => isOwnFault(violation.message) || !waivers.excuses(violation));
  const failures = violations.filter(({ rule }) => rule === 'migration').length;
  return { ...waivers.judgement(verdictOf(failures, violations.length)), violations };
}

function notesOn({ library }: Loaded, { cells }: Migration): string[] {
  const namesOf = (test: (cell: CellMigration) => boolean): string[] => cells.filter(test).map(({ name }) => name);
  const pinsOf = new Map(library.cells.map(({ name, pins }) => [name, pins.map((pin) => pin.name)]));
  const bodyPins = cells.flatMap(({ name, circuit }) =>
    pinsOf.get(name)!.filter((pin) => circuit?.pins.every((kept) => kept.name !== pin)),
  );
  const reordered = namesOf(({ cdl }) => cdl?.status === 'equal' && !!cdl.reordered);
  const resized = namesOf(({ cdl }) => cdl?.status === 'equal' && cdl.notes.length > 0);
  return compact([
    reordered.length > 0 &&
      `${plural(reordered.length, 'cell')} drawn, and so migrated, with another order in series than the CDL gives: ${listOf(reordered)}.`,
    resized.length > 0 &&
      `${plural(resized.length, 'cell')} drawn with other transistor widths than the CDL gives: ${listOf(resized)}.`,
    bodyPins.length > 0 &&
      `Supply pins with no metal are left out of the LEF, since the taps bias the wells: ${listOf(unique(bodyPins))}.`,
  ]);
}
