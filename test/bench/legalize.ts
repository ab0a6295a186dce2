import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateDesign } from '../../scripts/demo-design/generate.ts';
import { signedPercent } from '../../src-main/base/text.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { DESIGNS } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const { lef: NANGATE } = DESIGNS['nangate45/gcd_routed'];
let runs = 0;

/** Each run has a folder of its own, so it colours its library too. */
const run = ({ lef, def }, ...flags) =>
  timed('legalize', '--lef', ...lef, '--def', def, '--out', join(folder, `legalize-${runs++}`), ...flags);

function generated(cells, utilisation) {
  const { technology, macros } = readLef(NANGATE.map(readSource));
  const def = join(folder, `generated-${cells}-${utilisation}.def`);
  writeFileSync(
    def,
    generateDesign(
      { technology, cells: macros.map(({ cell }) => cell) },
      { name: 'generated', cells, utilisation, seed: 1 },
    ),
  );
  return { lef: NANGATE, def };
}

const wireOf = ({ before, after }) => after.hpwl / before.hpwl - 1;

const rowOf = (design, method, { result, seconds, mebibytes }) => ({
  design,
  method,
  instances: whole(result.instances),
  'conflicts before': whole(result.before.conflicts),
  after: whole(result.after.conflicts),
  area: signedPercent(result.areaGrowth),
  wirelength: signedPercent(wireOf(result)),
  'mean move, sites': result.displacement.meanSites.toFixed(2),
  seconds: seconds.toFixed(1),
  MiB: whole(mebibytes),
});

export function benchLegalize() {
  const real = Object.entries(DESIGNS).map(([name, input]) => ({
    name,
    optimal: run(input),
    greedy: run(input, '--method', 'greedy'),
  }));
  printTable(
    'legalize, on the public designs',
    real.flatMap(({ name, optimal, greedy }) => [rowOf(name, 'optimal', optimal), rowOf('', 'greedy', greedy)]),
  );
  const isFree = (result) =>
    result.after.conflicts === 0 &&
    result.areaGrowth === 0 &&
    wireOf(result) <= 0 &&
    result.displacement.meanSites <= 1;
  target(
    'on each: no conflict, no area, no more wire, and a mean move within one site',
    real.every(({ optimal }) => isFree(optimal.result)),
  );
  const { seconds, mebibytes } = real.find(({ name }) => name === 'asap7/nvdla_a_routed').optimal;
  target(
    `nvdla_a_routed within 15 s and 1.5 GiB: ${seconds.toFixed(1)} s, ${whole(mebibytes)} MiB`,
    seconds <= 15 && mebibytes <= 1536,
  );

  const dense = [70, 80, 90, 95].flatMap((percent) => {
    const input = generated(10_000, percent / 100);
    return [
      rowOf(`${percent}%`, 'optimal', run(input)),
      rowOf('', 'greedy', run(input, '--method', 'greedy')),
      rowOf('', 'greedy --grow', run(input, '--method', 'greedy', '--grow')),
    ];
  });
  printTable('legalize, on generated Nangate45 designs, by utilisation', dense);

  const [small, large] = [100_000, 1_000_000].map((cells) => run(generated(cells, 0.7)));
  printTable('legalize, by size', [rowOf('70%', 'optimal', small), rowOf('70%', 'optimal', large)]);
  target(
    `a million instances in at most 12x the time of 100,000: ${(large.seconds / small.seconds).toFixed(1)}x`,
    large.seconds <= 12 * small.seconds,
  );
}
