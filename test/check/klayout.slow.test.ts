// KLayout's width and space checks and its net extraction must find what the checker finds, in real routed designs.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { folderWith } from '../support/files.ts';
import { disagreements } from '../support/klayout-design.ts';
import { ROUTED_DESIGNS } from '../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../support/outside.ts';
import { runs } from '../support/runs.ts';

/** Every fourth net gets a stray wire and a patch near its first point, at seeded distances of up to two pitches. */
function spoilt(text, layer, pitch) {
  const [head, nets] = text.split(/^(?=NETS )/m);
  const steps = fc.sample(fc.noBias(fc.integer({ min: -20, max: 20 })), 5000).map((step) => (step * pitch) / 10);
  let number = 0;
  const spoil = (wiring, x, y) => {
    if (++number % 4 > 0) return wiring;
    const [a, b, c, d, e] = steps.splice(0, 5);
    const patch = `RECT ( 0 0 ${Math.abs(d) || pitch} ${Math.abs(e) || pitch} )`;
    return `${wiring} NEW ${layer} ( ${Number(x) + a} ${Number(y) + b} ) ( ${Number(x) + a + c + 3 * pitch} * ) ${patch} `;
  };
  return head + nets.replace(/\+ ROUTED \S+ \( (\d+) (\d+)[^;+]*/g, spoil);
}

const agreed = (found) => ({ found, onlyOurs: [], onlyTheirs: [] });

withShared('the routed designs', () =>
  withKlayout('in KLayout', () => {
    const SMALL = [
      ['nangate45/gcd_routed', 'metal2', 300],
      ['asap7/gcd_routed', 'M2', 40],
      ['sky130hd/gcd_routed', 'met1', 350],
    ];

    // A spoilt design keeps all of its own wiring, so the second test covers most of the first.
    it.each(SMALL.slice(0, runs(1, 3)))('%s has the same widths, spaces and nets', (name) => {
      const any = agreed(expect.any(Number));
      expect(disagreements(ROUTED_DESIGNS[name], klayout, folderWith()())).toEqual({
        width: any,
        spacing: any,
        opens: any,
        shorts: any,
      });
    });

    it.each(SMALL)('%s has the same violations once its wires are spoilt', (name, layer, pitch) => {
      const { lef, def } = ROUTED_DESIGNS[name];
      const text = (def.endsWith('.gz') ? gunzipSync(readFileSync(def)) : readFileSync(def)).toString();
      const path = folderWith({ 'spoilt.def': spoilt(text, layer, pitch) });
      const some = () => agreed(expect.toSatisfy((found) => found > 20));
      expect(disagreements({ lef, def: path('spoilt.def') }, klayout, path())).toEqual({
        width: some(),
        spacing: some(),
        opens: some(),
        shorts: some(),
      });
    });
  }),
);
