// `vias`: exact against the heuristics on seeded layouts, growth with size, and V1 of a routed design.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { toNm } from '../../src-main/base/units.ts';
import { DESIGNS } from '../support/libraries.ts';
import { LAYER, oneWayGds } from '../support/one-way.ts';
import { randomVias, viaRect } from '../support/vias.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const PATTERNS = fileURLToPath(new URL('../../resources/hotspots/illustrative.txt', import.meta.url));
const CASES = [
  ['2 masks', { share: 0.15, pitch: 35 }, '--masks', '2'],
  ['3 masks', { share: 0.2, pitch: 35 }, '--masks', '3'],
  ['4 masks', { share: 0.3, pitch: 35 }, '--masks', '4'],
  ['4 masks, 2 direct, 30% bars', { share: 0.35, bars: 0.3 }, '--masks', '4', '--direct-masks', '2'],
  ['2 masks, hotspots', { share: 0.15 }, '--masks', '2', '--hotspots', PATTERNS],
];

let runs = 0;
const vias = (...flags) => timed('vias', ...flags, '--out', join(folder, `vias-${runs++}`));

function generated(count, shape) {
  const path = join(folder, `vias-${runs++}.gds`);
  writeFileSync(path, oneWayGds(randomVias(count, shape).map((via) => viaRect(via).map(toNm))));
  return ['--gds', path, '--layer', LAYER];
}

function benchMethods() {
  const rows = CASES.map(([name, shape, ...flags]) => {
    const layout = generated(10_000, shape);
    const all = ['exact', 'matching', 'dropping'].map((method) => vias(...layout, ...flags, '--method', method));
    return { name, all };
  });
  const cell = ({ result, seconds }) => `${whole(result.cost)} (${seconds.toFixed(1)} s)`;
  printTable(
    'vias, conflicts plus hotspots among about 10,000 generated vias',
    rows.map(({ name, all: [exact, matching, dropping] }) => ({
      Case: name,
      'Lower bound': whole(exact.result.lowerBound),
      Exact: cell(exact),
      Proved: exact.result.proved ? 'yes' : 'no',
      Matching: cell(matching),
      Dropping: cell(dropping),
    })),
  );
  target(
    'no heuristic costs less than exact',
    rows.every(({ all }) => all.every(({ result }) => result.cost >= all[0].result.cost)),
  );
}

export function benchVias() {
  benchMethods();
  const [small, large] = [20_000, 200_000].map((count) => vias(...generated(count, { share: 0.2 })));
  const { lef, def } = DESIGNS['asap7/ibex_routed'];
  const ibex = vias('--lef', ...lef, '--def', def, '--layer', 'V1');
  printTable(
    'vias, exact with 2 masks',
    Object.entries({ Generated: small, 'Generated, ten times': large, 'ibex_routed V1': ibex }).map(
      ([name, { result, seconds, mebibytes }]) => ({
        Layout: name,
        Vias: whole(result.vias),
        Cost: whole(result.cost),
        'Lower bound': whole(result.lowerBound),
        Seconds: seconds.toFixed(1),
        MiB: whole(mebibytes),
      }),
    ),
  );
  target('ten times the vias take at most 12 times as long', large.seconds <= 12 * small.seconds);
  target('V1 of ibex_routed takes at most 60 s and 2 GiB', ibex.seconds <= 60 && ibex.mebibytes <= 2048);
}
