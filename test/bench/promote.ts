import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { signedPercent } from '../../src-main/base/text.ts';
import { contentOf } from '../../src-main/formats/source.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { DESIGNS, LIBRARIES, ROUTED_DESIGNS } from '../support/libraries.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const PLACED = [
  'nangate45/gcd_routed',
  'nangate45/aes_routed',
  'asap7/gcd_routed',
  'asap7/aes_placed',
  'sky130hd/gcd_routed',
];

function promoted(name, { lef, gds }) {
  const beside = dirname(lef[0]);
  const cdl = readdirSync(beside).flatMap((file) => (file.endsWith('.cdl') ? join(beside, file) : []));
  const out = join(folder, `promoted-${name}`);
  return { name, ...timed('prepare', '--lef', ...lef, '--gds', ...gds, '--cdl', ...cdl, '--promote', '--out', out) };
}

function legalized(name) {
  const text = contentOf(readSource({ ...DESIGNS, ...ROUTED_DESIGNS }[name].def)).toString();
  const def = join(folder, 'unwired.def');
  writeFileSync(
    def,
    text.replace(/^NETS [^]*^END NETS/m, (nets) => nets.replace(/\+ ROUTED[^;]*/g, '')),
  );
  const lef = ['tech.lef', 'cells.lef'].map((file) => join(folder, `promoted-${dirname(name)}`, file));
  return { name, ...timed('legalize', '--lef', ...lef, '--def', def, '--out', join(folder, 'promoted-design')) };
}

export function benchPromote() {
  const libraries = Object.entries(LIBRARIES).map(([name, files]) => promoted(name, files));
  printTable(
    'prepare --promote --cdl',
    libraries.map(({ name, seconds, result: { summary, cells, dontUse } }) => ({
      library: name,
      'with access': summary.withAccess,
      promoted: cells.filter((cell) => cell.promoted !== undefined).length,
      usable: dontUse.usable,
      functions: dontUse.functions,
      'without a usable cell': dontUse.lostFunctions.length,
      seconds: seconds.toFixed(1),
    })),
  );
  target(
    'every cell with access is promoted',
    libraries.every(({ result }) =>
      result.cells.every(({ access, promoted }) => !access.valid || promoted !== undefined),
    ),
  );

  const designs = PLACED.map(legalized);
  printTable(
    'legalize with promoted cells, on designs stripped of wiring',
    designs.map(({ name, seconds, result: { before, after } }) => ({
      design: name,
      'access conflicts before': whole(before.accessConflicts),
      after: after.accessConflicts,
      'boundary conflicts left': after.conflicts,
      wirelength: signedPercent(after.hpwl / before.hpwl - 1),
      seconds: seconds.toFixed(1),
    })),
  );
  target(
    'no access conflict is left',
    designs.every(({ result }) => result.after.accessConflicts === 0),
  );
}
