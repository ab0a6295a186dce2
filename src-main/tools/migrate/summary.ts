import { isOwnFault } from '../../base/errors.ts';
import { count, listOf, plural } from '../../base/text.ts';
import { cellLine, notesOf } from '../../report/library/summary.ts';
import { block, MAX_VIOLATIONS, pathIn, row, summaryLines } from '../../report/summary.ts';
import type { Line } from '../../report/summary.ts';
import { areaText, groundsOf, limitsOf } from './report/json.ts';
import type { MigrateResult } from './tool.ts';

const size = ({ width, height }: MigrateResult['site']['after']): string => `${width} x ${height} nm`;

export function summarise(result: MigrateResult): Line[] {
  const { totals, cells, run, site, method, layers, target } = result;
  const { area, sites, cdl } = totals;
  const failed = result.violations.filter(({ rule }) => rule === 'migration');
  const isOptimal = method === 'exact' && result.verdict !== 'failed';
  const helped = cells.filter(({ fallback }) => fallback).map(({ name }) => name);
  const written = ['tech.lef', 'cells.lef'].map((name) => pathIn(run, name)).join(' ');
  return summaryLines({
    judgement: result,
    grounds: groundsOf(result),
    heading: `Migrated ${count(totals.migrated)} of ${plural(totals.cells, 'cell')}`,
    rows: [
      totals.migrated > 0 && row('Area', areaText(area)),
      row(
        'Target',
        `${target.name}: gates at ${target.gatePitch} nm, M1 at ${target.metalPitch}, M2 at ${result.m2Pitch}; ${result.tracks} tracks, at most ${result.middleTracks} in the middle`,
      ),
      row(
        'Sites',
        `${count(sites.before)} of ${size(site.before)} before, ${count(sites.after)} of ${size(site.after)} after`,
      ),
      row('GDSII', layers.map(({ name, gds }) => `${name} ${gds}`).join(', ')),
      totals.migrated > 0 && row('Circuits', 'each written cell equals its drawn one, and passes the rules'),
      !!cdl && row('CDL', `${count(cdl.equal)} equal, ${count(cdl.differs)} different, ${count(cdl.absent)} not in it`),
      row(
        'Routing',
        `${method}: ${(totals.wirelength / 1000).toFixed(1)} µm of wire, pin access ${count(Math.round(totals.pinAccess))}${isOptimal ? `; ${count(totals.optimal)} proved optimal` : ''}`,
      ),
      helped.length > 0 && row('Fallbacks', `${listOf(helped)}; they add ${plural(totals.addedColumns, 'site')}`),
    ],
    blocks: [
      block('red', 'Not migrated (rule "migration")', failed.map(cellLine), MAX_VIOLATIONS),
      block('yellow', 'Violations in migrated cells', limitsOf(result).map(cellLine), MAX_VIOLATIONS),
    ],
    notes: notesOf(result),
    next: [
      `Open ${pathIn(run, 'report.html')}: it shows each cell before and after.`,
      totals.migrated > 0 &&
        `sidewall prepare --lef ${written} --gds ${pathIn(run, 'cells.gds')} --rules ${pathIn(run, 'rules.json')} --out ${pathIn(run, 'prepared')}`,
    ],
  });
}

export const isFault = ({ cells }: MigrateResult): boolean => cells.some(({ reason = '' }) => isOwnFault(reason));
