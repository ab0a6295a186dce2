import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toNm } from '../../../src-main/base/units.ts';
import { transpose } from '../../../src-main/geometry/rect.ts';
import { sameRegion } from '../../../src-main/geometry/region.ts';
import { readMasksGds } from '../../../src-main/tools/masks/formats/read-masks.ts';
import { folderWith, readJson, sidewall } from '../../support/files.ts';
import { LAYER, oneWayGds, oneWayRects } from '../../support/one-way.ts';

const WIRES = oneWayRects({ tracks: 8, wiresPerTrack: 3, longestWire: 900, longestGap: 250 });
const DSA = ['--process', 'dsa'];
const EBEAM = ['--process', 'ebeam'];

function cuts(rects, flags, files = {}) {
  const at = folderWith({ 'in.gds': oneWayGds(rects), ...files });
  const named = flags.map((flag) => (flag in files ? at(flag) : flag));
  const run = sidewall('cuts', '--gds', at('in.gds'), '--layer', LAYER, '--jobs', '1', '--out', at('out'), ...named);
  if (!existsSync(at('out/masks.gds'))) return run;
  const written = { name: 'masks.gds', bytes: readFileSync(at('out/masks.gds')) };
  const [{ shapes }] = readMasksGds([written], [{ name: LAYER, layer: 19, datatype: 0 }]).sheets;
  const inNm = (kind) => (shapes[kind] ?? []).map((rect) => rect.map(toNm));
  return { ...run, at, inNm, report: readJson(at('out/report.json')) };
}

describe.each([
  ['dsa', DSA, 'holes'],
  ['end cutting', EBEAM, 'trim'],
  ['gap removal', [...EBEAM, '--style', 'gap-removal'], 'trim'],
])('%s', (_, flags, kind) => {
  test('a vertical layer gets the same cuts, turned, and the ILP the same cost', () => {
    const [across, up] = [cuts(WIRES, flags), cuts(WIRES.map(transpose), flags)];
    expect(across.report.extension).toBeGreaterThan(0);
    expect(up.inNm(kind)).toEqual(across.inNm(kind).map(transpose));
    const { cost } = across.report;
    expect(cuts(WIRES, [...flags, '--method', 'ilp']).report).toMatchObject({ cost, lowerBound: cost });
  });

  test('a rail, a jog and an off-track wire are kept and reported', () => {
    // prettier-ignore
    const fixed = [[0, -72, 3000, -36], [100, 324, 400, 342], [382, 324, 400, 414], [900, 335, 1100, 353]];
    const { status, report, inNm } = cuts([...WIRES, ...fixed], flags);
    expect([status, report.fixed]).toEqual([0, 3]);
    expect(
      sameRegion(
        inNm('target').filter(([, y]) => y < 0 || y > 300),
        fixed,
      ),
    ).toBe(true);
  });

  test('a gap that is too short for a cut is listed and marked', () => {
    const { report, inNm } = cuts([...WIRES, [200, 360, 700, 378], [710, 360, 1200, 378]], flags);
    expect(inNm('markers')).toEqual(
      expect.arrayContaining([
        [700, 360, 718, 378],
        [692, 360, 710, 378],
      ]),
    );
    expect(report.conflicts).toBe(inNm('markers').length);
  });
});

test('a two-way layer is sent to decompose', () => {
  const { status, stderr } = cuts([...WIRES, ...WIRES.map(([x0, y0, x1, y1]) => [y0, x0 + 400, y1, x1 + 400])], DSA);
  expect([status, stderr]).toEqual([2, expect.stringContaining('decompose')]);
});

test('the templates that a run writes are those that it used, and an edited set is obeyed', () => {
  const first = cuts(WIRES, DSA);
  const text = readFileSync(first.at('out/default-templates.json'), 'utf8');
  const using = (set) => cuts(WIRES, [...DSA, '--templates', 'set.json'], { 'set.json': set });
  expect(using(text).inNm('templates')).toEqual(first.inNm('templates'));
  const single = using('{ "templates": [{ "holes": [[0, 0]] }] }');
  expect(single.inNm('templates')).toEqual(single.inNm('holes'));
  expect(single.report.cost).toBeGreaterThan(first.report.cost);
  expect(using(text.replace('"unit"', '"units"'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('set.json:4'),
  });
});

test('the default spacings are those of the least spacing between shapes a pitch broad', () => {
  const trimOf = (...flags) => cuts(WIRES, [...EBEAM, ...flags]).inNm('trim');
  expect(trimOf('--spacings', '54,54,41')).toEqual(trimOf());
  expect(trimOf('--spacings', '54,54')).not.toEqual(trimOf());
});

test('a high alpha buys shots rather than extension', () => {
  const { report } = cuts(WIRES, [...EBEAM, '--alpha', '2']);
  expect(report).toMatchObject({ extension: 0, cost: report.shots / 2 });
  expect(report.shots).toBeGreaterThan(0);
});

test.each([
  [[...DSA, '--min-spacing', '0.054'], 'write 54'],
  [[...DSA, '--cut-length', '18.5'], 'off the grid'],
  [[...DSA, '--hole-pitch', '10'], '--hole-pitch'],
  [[...DSA, '--time-limit', '5'], '--method ilp'],
  [[...EBEAM, '--spacings', '54;x'], '--spacings'],
  [[...EBEAM, '--spacings', '54', '--min-spacing', '54'], 'one of the two'],
  [[...EBEAM, '--shot-length', '10'], 'gap-removal'],
])('%j is refused', (flags, cause) => {
  expect(cuts(WIRES, flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});
