import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { generateGrid } from '../../../scripts/grid-benchmark/generate.ts';
import { KINDS } from '../../../scripts/grid-benchmark/kinds.ts';
import { call } from '../../support/call.ts';
import { folderWith } from '../../support/files.ts';

describe('the masks in design.gds', () => {
  it.each([
    ['saqp', 'panels'],
    ['saqp', 'directed'],
    ['sadp', 'two-color'],
    ['sadp', 'planning'],
  ])('are checked from the file under %s %s', async (process, method) => {
    const { lef, def, rules } = generateGrid({ ...KINDS[method], size: 48, nets: 12, reach: 10 });
    const at = folderWith({ lef, def, rules });
    const common = { rules: at('rules'), jobs: 1 };
    const routed = await call('route', { ...common, lef: [at('lef')], def: at('def'), out: at('o'), process, method });
    expect(routed).toMatchObject({ verdict: 'clean', trimErrors: 0, leftOut: 0 });
    const map = readFileSync(at('o/layers.map'), 'utf8');
    expect(map).toMatch(/M2 +core +\d+ +111\nM2 +trim +\d+ +112\nM2 +dummy +\d+ +115\n/);
    expect(readFileSync(at('o/layers.lyp'), 'utf8')).toContain('M2 dummy');

    const design = { ...common, lef: [at('o/tech.lef'), at('o/cells.lef')], def: at('o/design.def') };
    const check = (layerMap) => call('check', { ...design, gds: [at('o/design.gds')], layerMap });
    expect((await call('check', design)).unchecked.join()).toContain('The core, trim and dummy masks');
    const checked = await check(at('o/layers.map'));
    expect(checked.design).toMatchObject({ conflicts: 0, trimErrors: 0 });
    expect(checked.design.cuts).toBe(routed.cuts);

    writeFileSync(at('wrong.map'), map.replace(/ 111\n/, ' 116\n'));
    const coreless = await check(at('wrong.map'));
    expect(coreless.verdict).toBe('failed');
    expect(coreless.design.findings.map(({ rule }) => rule)).toContainEqual(expect.stringMatching(/^print\./));
  });
});
