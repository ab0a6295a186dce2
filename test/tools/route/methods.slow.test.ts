// Every routing method, from files to files, on a small design of the demo's cells and on a small grid.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { generateDesign } from '../../../scripts/demo-design/generate.ts';
import { generateGrid } from '../../../scripts/grid-benchmark/generate.ts';
import { once } from '../../../src-main/base/collections.ts';
import { METHODS_OF } from '../../../src-main/db/patterning.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { call } from '../../support/call.ts';
import { folderWith, source } from '../../support/files.ts';
import { withKlayout } from '../../support/outside.ts';
import { judgeRouted } from '../../support/routed.ts';

const METHODS = Object.entries(METHODS_OF).flatMap(([process, own]) =>
  own.flatMap((method) => (method === 'one-way' ? [] : { process, method })),
);
const WHOLE = { unrouted: 0, conflicts: 0, violations: [] };
const textOf = (path) => readFileSync(path, 'utf8');

const placed = once(async () => {
  const [tech, all] = ['tech', 'cells'].map((name) => textOf(`resources/demo/${name}.lef`));
  const macros = ['INV_X1', 'NAND2_X1', 'NOR2_X1', 'FILL_X1'].map(
    (name) => new RegExp(`MACRO ${name}\n[^]*?END ${name}\n`).exec(all)[0],
  );
  const cells = `VERSION 5.8 ;\n${macros.join('')}END LIBRARY\n`;
  const lef = readLef([source(tech), source(cells)]);
  const library = { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) };
  const def = generateDesign(library, { name: 'made', cells: 60, utilisation: 0.6, seed: 1 });
  const path = folderWith({ 'tech.lef': tech, 'cells.lef': cells, 'in.def': def });
  await call('legalize', {
    lef: [path('tech.lef'), path('cells.lef')],
    def: path('in.def'),
    out: path('legal'),
    jobs: 1,
  });
  return filesIn(path('legal'));
});

const filesIn = (out) => ({ lef: [`${out}/tech.lef`, `${out}/cells.lef`], def: `${out}/design.def` });

async function route(input, flags) {
  const out = folderWith()();
  return { out, report: await call('route', { ...input, ...flags, out, jobs: 1 }) };
}

describe.each(METHODS)('$process $method', (patterning) => {
  const routed = once(async () => route(await placed(), patterning));

  it('routes every net, and `check` and --keep follow it', async () => {
    const { out, report } = await routed();
    expect(report).toMatchObject({ ...WHOLE, ...patterning });
    const checked = await call('check', { ...filesIn(out), process: patterning.process });
    expect(checked.verdict).toBe('clean');
    const again = await route(filesIn(out), { keep: true });
    expect(again.report).toMatchObject({ ...WHOLE, ...patterning, touched: [] });
    expect(textOf(`${again.out}/design.def`)).toBe(textOf(`${out}/design.def`));
  });

  withKlayout('KLayout', () => {
    it('finds no fault', async () => {
      const { faults, method } = judgeRouted({ out: (await routed()).out });
      expect({ faults, method }).toEqual({ faults: {}, method: patterning.method });
    });
  });
});

it.each([
  ['two-color', 'two-color'],
  ['directed', 'directed'],
  ['friendly', 'any'],
])('%s routes a grid on a single layer', async (method, cells) => {
  const { lef, def, rules } = generateGrid({ size: 80, nets: 40, layers: 1, reach: 12, cells });
  const path = folderWith({ 'tech.lef': lef, 'in.def': def, 'rules.json': rules });
  const { report } = await route(
    { lef: [path('tech.lef')], def: path('in.def'), rules: path('rules.json') },
    { method },
  );
  expect(report).toMatchObject({ ...WHOLE, vias: 0 });
});
