import type { MigrateResult } from '../../../api/migrate.ts';
import { count, listOf, plural } from '../../../model/text.ts';
import { block, heading, MAX_FINDINGS, nextBlock, row } from '../lines.ts';
import type { Line } from '../lines.ts';
import { notesOf, pathIn } from './parts.ts';

export function migrated(result: MigrateResult): Line[] {
  const { totals, cells, run, site, method, layers } = result;
  const { area, sites, cdl } = totals;
  const failed = cells.flatMap(({ name, reason }) => (reason ? [`${name}: ${reason}`] : []));
  const differing = cells.flatMap(({ name, cdl }) => (cdl?.status === 'differs' ? [`${name}: ${cdl.notes[0]}`] : []));
  const helped = cells.filter(({ fallback }) => fallback).map(({ name }) => name);
  const written = ['tech.lef', 'cells.lef'].map((name) => pathIn(run, name)).join(' ');
  return [
    heading(`Migrated ${count(totals.migrated)} of ${plural(totals.cells, 'cell')}`),
    row('GDSII', layers.map(({ name, gds }) => `${name} ${gds}`).join(', ')),
    row(
      'Target',
      `${result.tracks} tracks, at most ${result.middleTracks} in the middle; sites of ${site.after.width} x ${site.after.height} nm`,
    ),
    totals.migrated > 0 && row('Circuits', 'each written cell equals its drawn one, and passes the rules'),
    !!cdl && row('CDL', `${count(cdl.equal)} equal, ${count(cdl.differs)} different, ${count(cdl.absent)} not in it`),
    row(
      'Size',
      `${count(sites.before)} sites before, ${count(sites.after)} after; ${area.before.toFixed(2)} µm² before, ${area.after.toFixed(2)} after`,
    ),
    row(
      'Routing',
      `${method}: ${(totals.wirelength / 1000).toFixed(1)} µm of wire, pin access ${count(Math.round(totals.pinAccess))}${method === 'exact' ? `; ${count(totals.optimal)} proved optimal` : ''}`,
    ),
    helped.length > 0 && row('Fallbacks', `${listOf(helped)}; they add ${plural(totals.addedColumns, 'site')}`),
    block('red', 'The drawn cell differs from its CDL, and was migrated as drawn', differing, MAX_FINDINGS),
    block('red', 'Not migrated', failed, MAX_FINDINGS),
    notesOf(result),
    nextBlock([
      `Open ${pathIn(run, 'report.html')}: it shows each cell before and after.`,
      totals.migrated > 0 &&
        `sidewall prepare --lef ${written} --gds ${pathIn(run, 'cells.gds')} --rules ${pathIn(run, 'rules.json')} --out ${pathIn(run, 'prepared')}`,
    ]),
  ];
}
