// Ordinary LEF that trips other tools gives all that the clean file gives.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { call } from '../support/call.ts';
import { inNm } from '../support/cells.ts';
import { A, cellLef, folderWith, macro, obs, ODD, readJson, TECH, Y } from '../support/files.ts';
import { latin1, read, withAreas, write } from '../support/lef.ts';
import { LIBRARIES } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';
import { KINDS } from './lef-kinds.ts';

const BENT = macro('BENT', {
  y: `${Y}\n        RECT 0.06 0.166 0.18 0.19 ;\n        RECT 0.156 0.06 0.18 0.19 ;`,
  extra: obs('RECT 0.108 0.06 0.132 0.14 ;'),
});
const CELLS = cellLef(macro('INV'), macro('ODD', ODD), BENT);

/** The report, the access patterns, and the exported library, however it is drawn. */
async function prepared(texts) {
  const names = texts.map((_, i) => `bibliothèque n° ${i}.txt`);
  const path = folderWith(Object.fromEntries(texts.map((text, i) => [names[i], text])));
  await call('prepare', { lef: names.map((name) => path(name)), out: path('out'), jobs: 1 });
  const exported = ['tech', 'cells'].map((name) => readFileSync(path(`out/${name}.lef`), 'latin1'));
  const lef = read(...exported.map(latin1));
  expect(write(lef)).toEqual(exported);
  return {
    report: { ...readJson(path('out/report.json')), files: undefined, sources: undefined },
    access: readJson(path('out/access.json')),
    abutment: readJson(path('out/abutment.json')),
    technology: lef.technology,
    cells: lef.macros.map(({ cell }) => withAreas(cell)),
  };
}

describe('a library gives the same result with', () => {
  let clean;
  beforeAll(async () => {
    clean = await prepared([TECH, CELLS]);
    expect(clean.report.summary).toMatchObject({ cells: 3, withAccess: 3, notHandled: [] });
  });

  it.each(Object.keys(KINDS))('%s', async (kind) => {
    const texts = KINDS[kind](TECH, CELLS);
    expect(texts).not.toEqual([TECH, CELLS]);
    expect(await prepared(texts)).toEqual(clean);
  });

  it('masks that it already has', async () => {
    const colored = write(read(TECH, CELLS), ({ name, ...cell }) => {
      const { pins, obstructions } = clean.cells.find((other) => other.name === name);
      const paint = (shapes, areas) =>
        shapes.map((shape) => ({ ...shape, mask: Number(Object.keys(areas)[0].at(-1)) }));
      return {
        ...cell,
        pins: cell.pins.map((pin, i) => ({ ...pin, shapes: paint(pin.shapes, pins[i].shapes) })),
        obstructions: paint(cell.obstructions, obstructions),
      };
    });
    expect(colored[1]).toContain('RECT MASK 2');
    const { cells, access, report } = await prepared(colored);
    expect({ cells, access, violations: report.violations }).toEqual({
      cells: clean.cells,
      access: clean.access,
      violations: [],
    });
  });
});

describe('a cell gives the same result as with plain RECTs, if it has', () => {
  const via = (x, y) =>
    [
      ['M1', 12, 14],
      ['V1', 12, 12],
      ['M2', 18, 12],
    ]
      .map(
        ([layer, dx, dy]) =>
          `LAYER ${layer} ; RECT ${[x - dx, y - dy, x + dx, y + dy].map((nm) => nm / 1000).join(' ')} ;`,
      )
      .join('\n');
  const withMacro = (parts) => [TECH, cellLef(macro('INV'), macro('CELL', parts))];

  it.each([
    ['a VIA, and so a cut, in a pin', { a: `${A} VIA 0.024 0.12 V12 ;` }, { a: `${A} ${via(24, 120)}` }],
    [
      'an array of VIAs in an obstruction',
      { extra: obs('VIA ITERATE 0.168 0.072 V12 DO 1 BY 3 STEP 0 0.048 ;') },
      { extra: obs([72, 120, 168].map((y) => via(168, y)).join('\n')) },
    ],
    [
      'a bent PATH of the width of its layer',
      { y: 'PATH 0.072 0.112 0.072 0.178 0.168 0.178 ;' },
      { y: `${Y} RECT 0.06 0.166 0.18 0.19 ;` },
    ],
    [
      'a bent POLYGON',
      { y: 'POLYGON 0.06 0.1 0.06 0.19 0.18 0.19 0.18 0.166 0.084 0.166 0.084 0.1 ;' },
      { y: `${Y} RECT 0.06 0.166 0.18 0.19 ;` },
    ],
    [
      'a wire of odd width',
      { y: 'WIDTH 0.025 ; PATH 0.12 0.1 0.12 0.2 ;' },
      { y: 'RECT 0.1075 0.0875 0.1325 0.2125 ;' },
    ],
  ])('%s', async (_, odd, plain) => {
    const result = await prepared(withMacro(odd));
    expect(result).toEqual(await prepared(withMacro(plain)));
    expect(result.report.summary.notHandled).toEqual([]);
  });
});

it('keeps a shape that is 1 nm off the grid where it is, and judges it there', async () => {
  const tech = TECH.replace('GRID 0.001', 'GRID 0.002');
  const shifted = (x) => prepared([tech, cellLef(macro('INV'), macro('CELL', { y: `RECT ${x} 0.1 0.14 0.19 ;` }))]);
  // The derived rule is 50 nm, and pin A ends at 36 nm.
  const [near, far] = [await shifted(0.085), await shifted(0.087)];
  const masks = ({ cells }) => cells[1].pins.slice(0, 2).map(({ shapes }) => Object.keys(shapes)[0]);
  expect(Object.values(near.cells[1].pins[1].shapes)[0].map(inNm)).toEqual([[85, 100, 140, 190]]);
  expect([new Set(masks(near)).size, new Set(masks(far)).size]).toEqual([2, 1]);
  expect(near.report).toMatchObject({
    geometryChanged: [],
    violations: [{ rule: 'grid' }],
    summary: { withAccess: 2 },
  });
});

it("lists a shape's own DESIGNRULEWIDTH as not checked", async () => {
  const { report } = await prepared([TECH, CELLS.replace(/(LAYER \S+) +;/g, '$1 DESIGNRULEWIDTH 0.02 ;')]);
  expect(report.unchecked).toEqual([expect.stringContaining('DESIGNRULEWIDTH'), expect.stringContaining('SADP')]);
});

it('names both places of a macro that is defined in two ways', async () => {
  await expect(prepared([TECH, CELLS, cellLef(macro('ODD'))])).rejects.toThrow(
    /n° 2\.txt:2: macro ODD is defined twice, and differs from the one at .*n° 1\.txt:38\./,
  );
});

withShared('the public libraries', () => {
  const textsOf = (name) => LIBRARIES[name].lef.map((path) => readFileSync(path, 'latin1'));
  const model = (texts) => {
    const { technology, macros } = read(...texts);
    return JSON.stringify({ technology, cells: macros.map(({ cell }) => withAreas(cell)) });
  };

  it.each(['asap7', 'nangate45'])('%s is read alike in every kind', (name) => {
    const [tech, all] = textsOf(name);
    const cells = `${all
      .split(/^(?=MACRO)/m)
      .filter((_, i) => i % 10 === 0)
      .join('')}\nEND LIBRARY\n`;
    const clean = model([tech, cells]);
    expect(Object.keys(KINDS).filter((kind) => model(KINDS[kind](tech, cells)) !== clean)).toEqual([]);
  });
});
