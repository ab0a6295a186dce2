// From library and placement to masks. SIDEWALL_DESIGNS, a pattern such as "gcd", leaves out the rows that it does not match.
import { join } from 'node:path';
import { ASAP7_FLAVOURS, DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { faultsOfFlow } from '../support/printed.ts';
import { folder, printTable, target, timed, whole } from './measure.ts';

const LARGE = { name: 'nangate45/aes_routed', seconds: 600, mebibytes: 4096 };

function publicRun(name, masks) {
  const { lef, def } = DESIGNS[name];
  const { gds } = name.startsWith('asap7') ? ASAP7_FLAVOURS : LIBRARIES.nangate45;
  return { name, flags: ['--lef', ...lef, '--gds', ...gds, '--def', def, '--masks', String(masks)] };
}

const RUNS = [
  { name: 'demo', flags: ['--demo'] },
  ...['nangate45', 'asap7'].flatMap((kit) => [3, 4].map((masks) => publicRun(`${kit}/gcd_routed`, masks))),
  publicRun(LARGE.name, 3),
];

export function benchFlow() {
  const wanted = RUNS.filter(({ name }) => new RegExp(process.env.SIDEWALL_DESIGNS ?? '').test(name));
  const rows = wanted.map(({ name, flags }, i) => {
    const out = join(folder, `flow-${i}`);
    const run = () => timed('flow', ...flags, '--thin-supply-vias', '--out', out);
    const [{ seconds, mebibytes, result }, again] = [run(), run()];
    const { verdict, layers, nets, supplyVias, feedback } = result;
    const title = `${name} with ${layers[0].title}`;
    const faults = JSON.stringify(faultsOfFlow(out));
    target(`${title} is clean: ${result.grounds}`, verdict === 'clean');
    target(`KLayout finds no fault in ${title}: ${faults}`, faults === '{}');
    if (name === LARGE.name)
      target(`${name} takes at most 10 minutes and 4 GiB`, seconds <= LARGE.seconds && mebibytes <= LARGE.mebibytes);
    return {
      Design: name,
      'Pin layer': layers[0].title,
      Nets: whole(nets),
      Verdict: verdict,
      'Supply cuts': `${whole(supplyVias.before)} to ${whole(supplyVias.after)}`,
      'Feedback rounds': feedback.length,
      Seconds: seconds.toFixed(0),
      MiB: whole(mebibytes),
      'Seconds again': again.seconds.toFixed(1),
    };
  });
  printTable('flow', rows);
}
