// The files of a migrated library. They are read back and checked, and a cell that is wrong in them is left out.
import { isDeepStrictEqual } from 'node:util';
import { OWN_FAULT } from '../../base/errors.ts';
import { fromNm } from '../../base/units.ts';
import { readGds } from '../../formats/gds/read.ts';
import { formatJson } from '../../formats/json.ts';
import { writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import { readLef } from '../../formats/lef/read.ts';
import { DEFAULT_TARGET } from '../../formats/target/deck.ts';
import { targetLayers } from '../../formats/target/read.ts';
import { Waivers } from '../../formats/waivers.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import type { Rendered } from '../../runtime/library/sources.ts';
import { antennasOf } from './antennas.ts';
import { checkMigrated, lefMismatch } from './check/migrated.ts';
import { drawnLibrary } from './drawn/library.ts';
import { writeCdl } from './formats/cdl.ts';
import { readMolCell, writeMolGds } from './formats/gds.ts';
import { molCellsLef, molSiteName, molTechLef, portsOf } from './formats/lef.ts';
import { molRulesJson } from './formats/rules.ts';
import { flatDrawing } from './model.ts';
import type { CellMigration, MigratedCell, Migration } from './model.ts';
import { migrateReport } from './report/json.ts';
import type { MigrateReport } from './report/json.ts';
import { migratePage } from './report/page.ts';

type Views = Record<'tech.lef' | 'cells.lef', string> & { 'cells.gds': Uint8Array };

const migratedCells = ({ cells }: Migration): Map<string, MigratedCell> =>
  new Map(cells.flatMap(({ name, outcome: { value } }) => (value ? [[name, value] as const] : [])));

export function renderMigration(
  loaded: LoadedLibrary,
  migration: Migration,
  waivers = new Waivers(),
): Rendered<MigrateReport> {
  const { rules, target } = migration;
  const { name, ...deck } = target;
  const isDefault = isDeepStrictEqual(target, { ...DEFAULT_TARGET, name });
  const cells = migratedCells(migration);
  const macros = new Map(loaded.lef.macros.map((macro) => [macro.cell.name, macro]));
  const thickness = deck.metalThickness && fromNm(deck.metalThickness);
  const antennas = new Map([...cells].map(([name, cell]) => [name, antennasOf(macros.get(name)!, cell, thickness)]));
  const views: Views = {
    'tech.lef': molTechLef(loaded.lef, rules, isDefault ? undefined : deck),
    'cells.lef': molCellsLef(loaded.lef, cells, antennas, rules),
    'cells.gds': writeMolGds(molSiteName(rules), cells, deck),
  };
  const checked = cells.size === 0 ? migration : checkedAgainst(views, loaded, migration);
  if (migratedCells(checked).size < cells.size) return renderMigration(loaded, checked, waivers);

  const report = migrateReport(loaded, migration, antennas, waivers);
  const subcircuits = migration.cells.flatMap(({ name, ports, outcome: { value } }) =>
    value ? { name, circuit: value.circuit, ports: portsOf(macros.get(name)!, value.circuit, ports) } : [],
  );
  const outputs = {
    ...views,
    'cells.cdl': writeCdl(subcircuits, rules.finPitch),
    'rules.json': formatJson(molRulesJson(deck, rules)),
    'layers.map': writeLayerMap(targetLayers(deck)),
    'layers.lyp': writeLayerProperties(targetLayers(deck)),
  };
  return { report, page: migratePage(migration, report), outputs };
}

/** Reads the LEF and the GDSII back, and marks each cell that is wrong in them as failed. */
function checkedAgainst(views: Views, loaded: LoadedLibrary, migration: Migration): Migration {
  const { rules, scale, stack, target } = migration;
  const gds = readGds([{ name: 'cells.gds', bytes: views['cells.gds'] }]);
  const lef = readLef((['tech.lef', 'cells.lef'] as const).map((name) => ({ name, bytes: Buffer.from(views[name]) })));
  const macros = new Map(lef.macros.map(({ cell }) => [cell.name, cell]));
  const cells = migration.cells.map((cell): CellMigration => {
    if (!cell.outcome.value) return cell;
    const { drawing: drawn, circuit } = drawnLibrary(loaded).cells.get(cell.name)!.value!;
    const macro = macros.get(cell.name)!;
    const migrated = flatDrawing({ width: macro.width, height: macro.height, ...readMolCell(gds, cell.name, target) });
    const cause =
      checkMigrated({ drawn, stack, migrated, pins: circuit.pins, rules, scale }).at(0)?.message ??
      lefMismatch(macro, migrated);
    return cause ? { ...cell, outcome: { error: `${OWN_FAULT}: the written cell is wrong. ${cause}` } } : cell;
  });
  return { ...migration, cells };
}
