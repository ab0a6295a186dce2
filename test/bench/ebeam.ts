// Two masks and e-beam on the ISCAS layouts: the default method and the published one, against the lower bound.
import { join } from 'node:path';
import { ISCAS } from '../support/iscas.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const inMicrons = (area) => (area / 1e6).toFixed(3);

export function benchEbeam() {
  const runs = Object.entries(ISCAS).map(([name, { command }]) => {
    const [exact, published] = ['exact', 'primal-dual'].map((method) =>
      timed(...command, '--masks', '2', '--ebeam', '--method', method, '--out', join(folder, 'ebeam')),
    );
    return { name, exact, published, gap: exact.result.ebeamArea / exact.result.lowerBound - 1 };
  });
  printTable(
    'LELE with two masks and e-beam; areas in µm²',
    runs.map(({ name, exact: { result, seconds }, published }) => ({
      layout: `sim_${name}`,
      area: inMicrons(result.ebeamArea),
      'lower bound': inMicrons(result.lowerBound),
      proved: result.proved ? 'yes' : 'no',
      stitches: whole(result.stitches),
      shots: whole(result.shots),
      seconds: seconds.toFixed(1),
      "primal-dual's area": inMicrons(published.result.ebeamArea),
      'its bound': inMicrons(published.result.lowerBound),
      'its seconds': published.seconds.toFixed(1),
    })),
  );
  const worst = Math.max(...runs.map(({ gap }) => gap));
  target(
    'no conflict is left',
    runs.every(({ exact, published }) => exact.result.conflicts + published.result.conflicts === 0),
  );
  target(`each area is within 3% of its lower bound: at worst ${(100 * worst).toFixed(2)}%`, worst <= 0.03);
}
