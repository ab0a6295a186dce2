// KLayout's own verdict on the outputs of `flow`: on the design by routed.py, and on its masks by printed.py.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { klayout } from './programs.ts';
import { judgeRouted } from './routed.ts';

const SCRIPT = fileURLToPath(new URL('printed.py', import.meta.url));

/** The counts that are not 0, by "rule layer". */
export function faultsOfFlow(out) {
  const { faults, given } = judgeRouted({ out: join(out, 'design') });
  const layers = JSON.parse(klayout(SCRIPT, { out }).trim().split('\n').at(-1));
  const ofMasks = Object.entries(layers).flatMap(([layer, counts]) =>
    Object.entries(counts).flatMap(([rule, count]) => (count > 0 ? [[`${rule} ${layer}`, count]] : [])),
  );
  return { ...given, ...faults, ...Object.fromEntries(ofMasks) };
}
