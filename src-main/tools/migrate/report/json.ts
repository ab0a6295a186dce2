// report.json of `migrate`. Lengths are in nm, and areas in µm².
import { sum } from '../../../base/collections.ts';
import { count, plural } from '../../../base/text.ts';
import { PER_MICRON, toNm } from '../../../base/units.ts';
import type { Judgement } from '../../../db/verdict.ts';
import type { CellViolation } from '../../../db/violation.ts';
import { molSite } from '../model.ts';
import type { CdlVerdict, CellMigration, Fallback, MigratedCell, MigrateOptions, Migration } from '../model.ts';

export interface Change {
  before: number;
  after?: number;
}

export interface MigratedCellJson {
  name: string;
  migrated: boolean;
  /** Why it is not. */
  reason?: string;
  transistors?: number;
  width: Change;
  sites: Change;
  wirelength?: number;
  pinAccess?: number;
  optimal?: boolean;
  split?: MigratedCell['split'];
  dummyColumns?: number;
  /** `addedWidth` is what the added columns cost. */
  fallback?: Fallback & { addedWidth: number };
  cdl?: CdlVerdict;
}

export interface MigrateReport extends Judgement, MigrateOptions {
  command: 'migrate';
  /** The rule `migration` is of a cell that is not migrated. Any other is a limit of one that is. */
  violations: CellViolation[];
  files: string[];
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
    sites: Required<Change>;
    area: Required<Change>;
    wirelength: number;
    pinAccess: number;
  };
  cells: MigratedCellJson[];
}

const rounded = (value: number): number => Number(value.toFixed(4));

export function migratedCellJson(cell: CellMigration, { rules }: Pick<Migration, 'rules'>): MigratedCellJson {
  const { name, circuit, cdl, outcome } = cell;
  const [after, site] = [outcome.value, molSite(rules).width];
  return {
    name,
    migrated: after !== undefined,
    reason: outcome.error,
    transistors: circuit?.transistors.length,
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
  };
}

export function migrateReport(
  migration: Migration,
  { files, layers, notes, ...judgement }: Judgement & Pick<MigrateReport, 'violations' | 'files' | 'layers' | 'notes'>,
): MigrateReport {
  const { rules, options, scale, site } = migration;
  const cells = migration.cells.map((cell) => migratedCellJson(cell, migration));
  const inNm = ({ width, height }: Migration['site']): Migration['site'] => ({
    width: toNm(width),
    height: toNm(height),
  });
  return {
    ...judgement,
    command: 'migrate',
    ...options,
    tracks: rules.tracks,
    middleTracks: rules.middleTracks,
    scale: rounded(scale),
    site: { before: inNm(site), after: inNm(molSite(rules)) },
    files,
    layers,
    notes,
    totals: totalsOf(cells, migration),
    cells,
  };
}

function totalsOf(cells: readonly MigratedCellJson[], { site, rules }: Migration): MigrateReport['totals'] {
  const done = cells.filter(({ migrated }) => migrated);
  const total = (of: (cell: MigratedCellJson) => number | undefined): number =>
    rounded(sum(done.map((cell) => of(cell) ?? 0)));
  const withStatus = (status: CdlVerdict['status']): number => cells.filter(({ cdl }) => cdl?.status === status).length;
  const area = (when: keyof Change, height: number): number =>
    total(({ width }) => ((width[when]! / 1000) * height) / PER_MICRON);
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
    sites: { before: total(({ sites }) => sites.before), after: total(({ sites }) => sites.after) },
    area: { before: area('before', site.height), after: area('after', molSite(rules).height) },
    wirelength: total(({ wirelength }) => wirelength),
    pinAccess: total(({ pinAccess }) => pinAccess),
  };
}

export const limitsOf = ({ violations }: MigrateReport): CellViolation[] =>
  violations.filter(({ rule }) => rule !== 'migration');

/** Why a migration has its verdict. */
export function groundsOf(report: MigrateReport): string {
  const [{ totals, waived }, limits] = [report, limitsOf(report)];
  return [
    `${count(totals.migrated)} of ${plural(totals.cells, 'cell')} migrated`,
    ...(limits.length > 0 ? [plural(limits.length, 'violation')] : []),
    ...(waived.length > 0 ? [`${count(waived.length)} waived`] : []),
  ].join(', ');
}
