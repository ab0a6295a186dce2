import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { readSource } from '../../../src-main/runtime/read-source.ts';
import { cellsOf } from '../../../src-main/tools/masks/inputs.ts';
import { targetOf } from '../../../src-main/tools/masks/target/target.ts';
import { data, DESIGNS } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';

withShared('real designs', () =>
  withKlayout('are read as KLayout reads them', () => {
    const sky130 = ['sky130_fd_sc_hd.tlef', 'sky130_fd_sc_hd_merged.lef'].map((name) => data(`sky130hd/${name}`));
    it.each([
      [DESIGNS['asap7/gcd_routed'], ['M1', 'V1', 'M2', 'V2', 'M3', 'M5']],
      [DESIGNS['nangate45/gcd_routed'], ['metal1', 'via1', 'metal2', 'via3', 'metal4']],
      [{ lef: sky130, def: data('designs/sky130hd/gcd_routed.def.gz') }, ['mcon', 'met1', 'via', 'met3']],
    ])('design %#', ({ lef, def }, layers) => {
      const from = { loaded: cellsOf({ lef: lef.map(readSource), gds: [], rules: 'auto' }), def: readSource(def) };
      const rectsOn = (layer) => targetOf(from, { layer }).sheets[0].rects.map((rect) => rect.map(toNm));
      const ours = join(scratch(), 'ours.json');
      writeFileSync(ours, JSON.stringify(Object.fromEntries(layers.map((layer) => [layer, rectsOn(layer)]))));
      const script = fileURLToPath(new URL('../../support/def-layers.py', import.meta.url));
      const theirs = JSON.parse(klayout(script, { lef: lef.join(), design: def, ours }).trim().split('\n').at(-1));
      for (const layer of layers) {
        expect(theirs[layer].area).toBeGreaterThan(0);
        expect(theirs[layer].differences, layer).toEqual([]);
      }
    });
  }),
);
