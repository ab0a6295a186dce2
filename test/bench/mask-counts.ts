// The public designs, stripped of their signal wiring, legalised with a library that was exported on three or four masks.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { remember } from '../../src-main/base/collections.ts';
import { signedPercent } from '../../src-main/base/text.ts';
import { ASAP7_FLAVOURS, DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { folder, measured, printTable, target, timed, whole } from './measure.ts';

/** The older ASAP7 LEF has no GDSII that matches it. */
function gdsOf(name, lef) {
  if (name.startsWith('nangate45')) return LIBRARIES.nangate45.gds;
  return lef.join() === ASAP7_FLAVOURS.lef.join() ? ASAP7_FLAVOURS.gds : [];
}

function stripped(def) {
  const text = String(def.endsWith('.gz') ? gunzipSync(readFileSync(def)) : readFileSync(def));
  const start = text.search(/^NETS /m);
  const path = join(folder, 'stripped.def');
  writeFileSync(path, text.slice(0, start) + text.slice(start).replace(/\+ ROUTED[^;]*/g, ''));
  return path;
}

const exports = new Map();

/** Neither `legalize` nor `check` is told the number of masks, which the LEF has. */
const lefIn = (out) => ['--lef', join(out, 'tech.lef'), join(out, 'cells.lef')];

function exported(name, lef, masks) {
  return remember(exports, `${lef} ${masks}`, () => {
    const [out, gds] = [join(folder, `masks-${exports.size}`), gdsOf(name, lef)];
    const files = ['--lef', ...lef, ...(gds.length > 0 ? ['--gds', ...gds] : [])];
    const repair = masks === '4' ? [] : ['--repair', gds.length > 0 ? 'spread,stitch,reroute' : 'stitch'];
    timed('prepare', ...files, '--masks', masks, ...repair, '--out', out);
    return out;
  });
}

function measureDesign(name, { lef, def }, masks) {
  const out = join(folder, 'masks-design');
  const { result, seconds } = timed(
    'legalize',
    ...lefIn(exported(name, lef, masks)),
    '--def',
    stripped(def),
    '--out',
    out,
  );
  const { before, after } = result;
  const checked = measured('check', ...lefIn(out), '--def', join(out, 'design.def'));
  const passes = checked.status === 0;
  target(`${name} on ${masks} masks: no conflict of either kind`, after.conflicts + after.nativeConflicts === 0);
  target(`${name} on ${masks} masks: check passes${passes ? '' : ` (${JSON.parse(checked.stdout).grounds})`}`, passes);
  return {
    design: name,
    masks,
    'conflicts before': whole(before.conflicts),
    after: whole(after.conflicts),
    native: whole(after.nativeConflicts),
    wirelength: signedPercent(after.hpwl / before.hpwl - 1),
    'mean move, sites': result.displacement.meanSites.toFixed(2),
    check: passes ? 'passes' : 'fails',
    seconds: seconds.toFixed(1),
  };
}

export function benchMaskCounts() {
  const rows = Object.entries(DESIGNS).flatMap(([name, input]) =>
    ['4', '3'].map((masks) => measureDesign(name, input, masks)),
  );
  printTable('legalize, with libraries on three and four masks', rows);
}
