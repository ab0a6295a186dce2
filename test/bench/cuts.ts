import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EBEAM_STYLES } from '../../src-main/tools/cuts/model.ts';
import { DESIGNS } from '../support/libraries.ts';
import { clashingShare, LAYER, oneWayGds, oneWayRects } from '../support/one-way.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const DSA = ['--process', 'dsa'];
const ebeam = (style) => ['--process', 'ebeam', '--style', style];
const ILP = ['--method', 'ilp', '--time-limit', '60'];
let runs = 0;

function generated(tracks, wiresPerTrack) {
  const rects = oneWayRects({ tracks, wiresPerTrack });
  const path = join(folder, `one-way-${tracks}-${wiresPerTrack}.gds`);
  writeFileSync(path, oneWayGds(rects));
  const name = `${whole(tracks)} tracks, ${Math.round(100 * clashingShare(rects))}% clash`;
  return { name, input: ['--gds', path, '--layer', LAYER] };
}

function run({ name, input }, ...flags) {
  const { result, seconds, mebibytes } = timed('cuts', ...input, ...flags, '--out', join(folder, `cuts-${runs++}`));
  const excess = result.cost === result.lowerBound ? 0 : result.cost / result.lowerBound - 1;
  const row = {
    layout: name,
    process: flags.includes('dsa') ? 'dsa' : flags[3],
    method: flags.includes('ilp') ? 'ilp' : 'split',
    cuts: whole(result.cuts),
    conflicts: whole(result.conflicts),
    shots: result.shots === undefined ? '' : whole(result.shots),
    'extension, nm': whole(result.extension),
    'above the bound': excess === 0 ? 'proved' : `${(100 * excess).toFixed(2)}%`,
    seconds: seconds.toFixed(1),
    MiB: whole(mebibytes),
  };
  return { row, excess, seconds, mebibytes };
}

const rowsOf = (...results) => results.flat().map(({ row }) => row);

function targetScaling(small, large) {
  const ratio = large.seconds / small.seconds;
  target(
    `${large.row.process}: ${large.row.cuts} cuts in at most 12x the time of ${small.row.cuts}: ${ratio.toFixed(1)}x`,
    ratio <= 12,
  );
}

function benchDsa() {
  const sizes = [
    [5, 5],
    [20, 5],
    [25, 10],
    [50, 10],
    [100, 10],
  ];
  const compared = sizes
    .map((size) => generated(...size))
    .map((layout) => [run(layout, ...DSA), run(layout, ...DSA, ...ILP)]);
  const [small, large] = [1000, 10_000].map((tracks) => run(generated(tracks, 10), ...DSA));
  printTable('DSA cuts, on generated layouts', rowsOf(...compared, small, large));
  const [{ row, excess, seconds }] = compared.at(-1);
  target(
    `${row.cuts} DSA cuts within 1% of the bound in 10 s: ${row['above the bound']}, ${row.seconds} s`,
    excess <= 0.01 && seconds <= 10,
  );
  targetScaling(small, large);
}

function benchEbeam() {
  const layouts = [50, 800, 8000].map((tracks) => generated(tracks, 20));
  for (const style of EBEAM_STYLES) {
    const [tiny, small, large] = layouts.map((layout) => run(layout, ...ebeam(style)));
    printTable(
      `E-beam cuts by ${style}, on generated layouts`,
      rowsOf(tiny, run(layouts[0], ...ebeam(style), ...ILP), small, large),
    );
    target(`${style}: 8,000 tracks within 60 s: ${large.row.seconds} s`, large.seconds <= 60);
    targetScaling(small, large);
  }
}

function benchRouted() {
  const name = 'asap7/ibex_routed';
  const { lef, def } = DESIGNS[name];
  const layout = { name, input: ['--lef', ...lef, '--def', def, '--layer', 'M2'] };
  const results = [DSA, ...EBEAM_STYLES.map(ebeam)].map((flags) => run(layout, ...flags));
  printTable('Cuts, on routed M2', rowsOf(results));
  for (const { row, seconds, mebibytes } of results)
    target(
      `${row.process} within 60 s and 2 GiB: ${row.seconds} s, ${row.MiB} MiB`,
      seconds <= 60 && mebibytes <= 2048,
    );
  target(`dsa within 5% of its bound: ${results[0].row['above the bound']}`, results[0].excess <= 0.05);
}

export function benchCuts() {
  benchDsa();
  benchEbeam();
  benchRouted();
}
