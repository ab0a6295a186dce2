// report.json of `migrate`: the figures, the violations and the notes. Lengths are in nm, and areas in µm².
import { compact, groupBy, sum, unique } from '../../../base/collections.ts';
import { isOwnFault } from '../../../base/errors.ts';
import { count, listOf, nm, plural, signedPercent } from '../../../base/text.ts';
import { PER_MICRON, toNm } from '../../../base/units.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { CellViolation } from '../../../db/violation.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { Target } from '../../../formats/target/deck.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import type { LoadedLibrary } from '../../../runtime/library/loaded.ts';
import type { Antenna } from '../antennas.ts';
import { drawnLibrary } from '../drawn/library.ts';
import { namesUnfitForSpice } from '../formats/cdl.ts';
import { m2Tracks, molSite } from '../model.ts';
import type { CdlVerdict, CellMigration, Fallback, MigratedCell, MigrateOptions, Migration } from '../model.ts';

export interface Change {
  before: number;
  after?: number;
}

type RoutingFigures = Pick<MigratedCell, 'wirelength' | 'pinAccess' | 'optimal' | 'split' | 'dummyColumns'>;

export interface MigratedCellJson extends Partial<RoutingFigures> {
  name: string;
  migrated: boolean;
  /** Why it is not. */
  reason?: string;
  transistors?: number;
  area: Change;
  width: Change;
  sites: Change;
  /** `addedWidth` is what the added columns cost. */
  fallback?: Fallback & { addedWidth: number };
  cdl?: CdlVerdict;
  /** Those that its pins' LEF stated. One without `after` is left out. */
  antennas?: (Pick<Antenna, 'pin' | 'keyword'> & Change)[];
}

export interface MigrateReport extends Judgement, MigrateOptions {
  command: 'migrate';
  /** The rule `migration` is of a cell that is not migrated. Any other is a limit of one that is. */
  violations: CellViolation[];
  files: string[];
  /** The whole deck. */
  target: Target;
  m2Pitch: number;
  tracks: number;
  middleTracks: number;
  scale: number;
  site: Record<'before' | 'after', { width: number; height: number }>;
  /** The GDSII layers that the circuits were read from, as "layer/datatype". */
  layers: { name: string; gds: string }[];
  notes: string[];
  /** All but the counts are over the migrated cells. */
  totals: {
    cells: number;
    migrated: number;
    failed: number;
    optimal: number;
    fallbacks: number;
    addedColumns: number;
    /** Absent unless a netlist was given. */
    cdl?: Record<CdlVerdict['status'], number>;
    area: Required<Change>;
    sites: Required<Change>;
    wirelength: number;
    pinAccess: number;
  };
  cells: MigratedCellJson[];
}

const rounded = (value: number): number => Number(value.toFixed(4));

const inSquareMicrons = (area: number): number => Number((area / PER_MICRON ** 2).toFixed(8));

export const growthOf = ({ before, after }: Change): string =>
  before > 0 && after !== undefined ? signedPercent(after / before - 1) : '–';

export const areaText = (area: Required<Change>): string =>
  `${area.before.toFixed(2)} µm² before, ${area.after.toFixed(2)} after: ${growthOf(area)}`;

export function migratedCellJson(
  cell: CellMigration,
  { rules }: Migration,
  antennas: readonly Antenna[] = [],
): MigratedCellJson {
  const { name, circuit, cdl, outcome } = cell;
  const [after, site] = [outcome.value, molSite(rules).width];
  return {
    name,
    migrated: after !== undefined,
    reason: outcome.error,
    transistors: circuit?.transistors.length,
    area: {
      before: inSquareMicrons(cell.width * cell.height),
      after: after && inSquareMicrons(after.width * after.height),
    },
    width: { before: toNm(cell.width), after: after && toNm(after.width) },
    sites: { before: cell.sites, after: after && after.width / site },
    ...(after && {
      wirelength: toNm(after.wirelength),
      pinAccess: rounded(after.pinAccess),
      optimal: after.optimal,
      split: after.split,
      dummyColumns: after.dummyColumns,
      fallback: after.fallback && { ...after.fallback, addedWidth: toNm(after.fallback.addedColumns * site) },
    }),
    cdl,
    ...(antennas.length > 0 && {
      antennas: antennas.map((one) => ({ ...one, after: one.after && inSquareMicrons(one.after) })),
    }),
  };
}

export function migrateReport(
  loaded: LoadedLibrary,
  migration: Migration,
  antennas: ReadonlyMap<string, Antenna[]>,
  waivers: Waivers,
): MigrateReport {
  const { target, rules, options, scale, site } = migration;
  // No waiver excuses a fault in Sidewall.
  const violations = violationsOf(loaded, migration).filter((one) => isOwnFault(one.message) || !waivers.excuses(one));
  const failures = violations.filter(({ rule }) => rule === 'migration').length;
  const cells = migration.cells.map((cell) => migratedCellJson(cell, migration, antennas.get(cell.name)));
  const inNm = ({ width, height }: Migration['site']): Migration['site'] => ({
    width: toNm(width),
    height: toNm(height),
  });
  return {
    ...waivers.judgement(verdictOf(failures, violations.length)),
    violations,
    command: 'migrate',
    ...options,
    target,
    m2Pitch: toNm(m2Tracks(rules).pitch),
    tracks: rules.tracks,
    middleTracks: rules.middleTracks,
    scale: rounded(scale),
    site: { before: inNm(site), after: inNm(molSite(rules)) },
    files: loaded.files,
    layers: layersRead(loaded),
    notes: [
      ...(loaded.runNotes ?? []),
      ...notesOn(loaded, migration),
      ...sizeNotes(migration),
      ...maskNotes(migration),
      ...antennaNotes(cells),
    ],
    totals: totalsOf(cells),
    cells,
  };
}

function layersRead(loaded: LoadedLibrary): MigrateReport['layers'] {
  const { devices, cells } = drawnLibrary(loaded);
  return devices.layers
    .filter(({ name }) => [...cells.values()].some(({ value }) => value?.drawing.layers[name].length))
    .map(({ name, drawn }) => ({ name, gds: layerKey(drawn) }));
}

function totalsOf(cells: readonly MigratedCellJson[]): MigrateReport['totals'] {
  const done = cells.filter(({ migrated }) => migrated);
  const total = (of: (cell: MigratedCellJson) => number | undefined): number =>
    rounded(sum(done.map((cell) => of(cell) ?? 0)));
  const withStatus = (status: CdlVerdict['status']): number => cells.filter(({ cdl }) => cdl?.status === status).length;
  return {
    cells: cells.length,
    migrated: done.length,
    failed: cells.length - done.length,
    optimal: done.filter(({ optimal }) => optimal).length,
    fallbacks: done.filter(({ fallback }) => fallback).length,
    addedColumns: total(({ fallback }) => fallback?.addedColumns),
    cdl: cells.some(({ cdl }) => cdl)
      ? { equal: withStatus('equal'), differs: withStatus('differs'), absent: withStatus('absent') }
      : undefined,
    area: { before: total(({ area }) => area.before), after: total(({ area }) => area.after) },
    sites: { before: total(({ sites }) => sites.before), after: total(({ sites }) => sites.after) },
    wirelength: total(({ wirelength }) => wirelength),
    pinAccess: total(({ pinAccess }) => pinAccess),
  };
}

export const limitsOf = ({ violations }: MigrateReport): CellViolation[] =>
  violations.filter(({ rule }) => rule !== 'migration');

/** Why a migration has its verdict. */
export function groundsOf(report: MigrateReport): string {
  const [{ totals, waived }, limits] = [report, limitsOf(report)];
  return compact([
    `${count(totals.migrated)} of ${plural(totals.cells, 'cell')} migrated`,
    limits.length > 0 && plural(limits.length, 'violation'),
    waived.length > 0 && `${count(waived.length)} waived`,
  ]).join(', ');
}

function violationsOf({ editViolations = [] }: LoadedLibrary, { cells }: Migration): CellViolation[] {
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

/** What became of the transistors' sizes. */
function sizeNotes({ cells, rules, scale }: Migration): string[] {
  const drawn = cells.flatMap(({ circuit, outcome }) => (outcome.value ? circuit!.transistors : []));
  const changed = unique(drawn.map(({ length }) => length)).filter((length) => length !== rules.gateLength);
  return compact([
    drawn.length > 0 &&
      scale !== 1 &&
      `Transistors are ${Number(scale.toFixed(3))} times as wide as drawn, in whole fins of ${nm(rules.finPitch)}.`,
    !rules.keepGateLengths &&
      changed.length > 0 &&
      `Gates of ${listOf(changed.sort((a, b) => a - b).map(nm))} became ${nm(rules.gateLength)} long. A --target with "keepGateLengths" keeps them.`,
  ]);
}

/** Cells are routed without regard to masks. Up to these distances, the grid itself leaves no odd cycle. */
function maskNotes({ target: { gatePitch, metalPitch, metalWidth, pins, via }, rules }: Migration): string[] {
  const diagonal = Math.hypot(metalPitch, toNm(m2Tracks(rules).pitch));
  const limits = [
    ['pins.sameMaskSpacing', pins.sameMaskSpacing, Math.min(gatePitch, 2 * metalPitch) - metalWidth],
    ['via.sameMaskDistance', via.sameMaskDistance, Math.floor(Math.min(diagonal, 2 * metalPitch))],
  ] as const;
  return limits.flatMap(([key, given, most]) =>
    given > most
      ? `The target's "${key}" is ${given} nm. Above ${most}, cells may have conflicts on two masks: "prepare" finds them.`
      : [],
  );
}

function antennaNotes(cells: readonly MigratedCellJson[]): string[] {
  const all = cells.flatMap(({ antennas = [] }) => antennas);
  const fateOf = ({ before, after }: Change): string =>
    after === undefined ? 'left out' : Math.abs(after - before) < 1e-8 ? 'kept' : 'recomputed from the new shapes';
  return [...groupBy(all, fateOf)].map(([fate, own]) => {
    const kinds = [...groupBy(own, ({ keyword }) => keyword)].map(
      ([kind, { length }]) => `${kind} of ${plural(length, 'pin')}`,
    );
    const needsThickness = own.some(
      ({ keyword, after }) => after === undefined && keyword === 'ANTENNAPARTIALMETALSIDEAREA',
    );
    return `Antenna figures ${fate}: ${listOf(kinds, 8)}.${needsThickness ? ' Side areas need a --target with "metalThickness".' : ''}`;
  });
}

function notesOn({ library }: LoadedLibrary, { cells }: Migration): string[] {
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
