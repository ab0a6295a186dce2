import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { SHARED } from '../../support/libraries.ts';
import { klayout, scratch, withKlayout, withShared } from '../../support/outside.ts';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

withShared('SADP masks of Nangate45 cells', () => {
  withKlayout('in KLayout', () => {
    test.each([[[]], [['--ebeam', '--assists', 'longer']]])('print just the drawn layer, with %j', (flags) => {
      const out = join(scratch(), 'out');
      const input = ['--lef', join(SHARED, 'data/nangate45/Nangate45.lef'), '--cells', 'DFF_X1', '--layer', 'metal1'];
      const args = ['decompose', '--process', 'sadp', ...input, '--margin', '400', ...flags, '--out', out, '--json'];
      const { status, stdout, stderr } = spawnSync(process.execPath, [pathOf('../../../bin/sidewall.js'), ...args], {
        encoding: 'utf8',
      });
      // The cell was not drawn for SADP, so its trim mask breaks rules, unless e-beam takes those places.
      expect(status, stderr).toBe(flags.includes('--ebeam') ? 0 : 1);
      expect(JSON.parse(stdout).cuts).toBeGreaterThan(0);
      const variables = {
        gds: join(out, 'masks.gds'),
        layer: 11,
        margin: 400,
        spacer: 65,
        coreWidth: 70,
        coreSpace: 140,
        trimWidth: 65,
        trimSpace: 135,
      };
      const { drawn, extra, lost, errors } = JSON.parse(klayout(pathOf('../../support/sadp.py'), variables));
      expect(drawn).toBeGreaterThan(0);
      expect([extra, lost]).toEqual([0, 0]);
      expect(errors > 0).toBe(status === 1);
    });
  });
});
