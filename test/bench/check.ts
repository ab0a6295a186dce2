import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../src-main/base/collections.ts';
import { disagreements } from '../support/klayout-design.ts';
import { DESIGNS, LIBRARIES, ROUTED_DESIGNS } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const COPIES = [10, 30];

function prepared(name, ...lef) {
  const out = join(folder, `check-${name}`);
  timed('prepare', '--lef', ...lef, '--out', out);
  return ['tech.lef', 'cells.lef'].map((file) => join(out, file));
}

const timedCheck = (...args) => timed('check', ...args, '--allow-native');

/** Each copy has names and an edge type of its own. The edge spacing table stays the same. */
function copied([tech, cells], copies) {
  const [macros] = /^MACRO [^]*^END (?!LIBRARY)\S+\n/m.exec(readFileSync(cells, 'utf8'));
  const copy = (i) => {
    const names = [...macros.matchAll(/^MACRO (\S+)/gm)].map(([, name]) => name);
    return macros
      .replace(/^(MACRO|END) (\S+)/gm, (line, keyword, name) =>
        names.includes(name) ? `${keyword} ${name}_${i}` : line,
      )
      .replaceAll('EDGETYPE LEFT', `EDGETYPE LEFT COPY${i} ; EDGETYPE LEFT`);
  };
  const path = join(folder, `copies-${copies}.lef`);
  writeFileSync(path, range(copies).map(copy).join('\n'));
  return [tech, path];
}

const klayout = (script, variables) =>
  execFileSync(
    'klayout',
    ['-b', '-r', script, ...Object.entries(variables).flatMap((pair) => ['-rd', pair.join('=')])],
    {
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    },
  );

export function benchCheck() {
  const lef = prepared('nangate45', ...LIBRARIES.nangate45.lef);
  const design = timedCheck('--lef', ...lef, '--def', DESIGNS['nangate45/aes_routed'].def);
  const libraries = COPIES.map((copies) => timedCheck('--lef', ...copied(lef, copies)));
  printTable(
    'check',
    [
      ['nangate45/aes_routed, with its wiring', design],
      ...libraries.map((run) => [`${whole(run.result.checked)} cells`, run]),
    ].map(([input, { seconds, mebibytes }]) => ({ input, seconds: seconds.toFixed(1), MiB: whole(mebibytes) })),
  );
  target(
    `aes_routed within 30 s and 2 GiB: ${design.seconds.toFixed(1)} s, ${whole(design.mebibytes)} MiB`,
    design.seconds <= 30 && design.mebibytes <= 2048,
  );
  const growth = libraries[1].seconds / libraries[0].seconds;
  target(`three times the cells in at most 3.3 times the time: ${growth.toFixed(1)}`, growth <= 3.3);
}

/** KLayout takes minutes on the large designs, so this is a part of its own. */
export function benchAgreement() {
  const runs = Object.entries(ROUTED_DESIGNS).map(([name, files]) => ({
    name,
    kinds: disagreements(files, klayout, folder),
  }));
  const differing = ({ kinds }) =>
    Object.values(kinds).flatMap(({ onlyOurs, onlyTheirs }) => [...onlyOurs, ...onlyTheirs]);
  printTable(
    'check against KLayout',
    runs.map((run) => ({
      design: run.name,
      ...Object.fromEntries(Object.entries(run.kinds).map(([kind, { found }]) => [kind, whole(found)])),
      'found by one only': whole(differing(run).length),
    })),
  );
  target(
    `KLayout agrees on every routed design${runs
      .flatMap(differing)
      .slice(0, 5)
      .map((place) => `, but for ${place}`)
      .join('')}`,
    runs.flatMap(differing).length === 0,
  );
}
