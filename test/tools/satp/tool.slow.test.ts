import { expect, test } from 'vitest';
import { folderWith, readJson, sidewall } from '../../support/files.ts';
import { LAYER, oneWayGds } from '../../support/one-way.ts';

function decompose(rects, ...flags) {
  const at = folderWith({ 'in.gds': oneWayGds(rects) });
  const process = ['--layer', LAYER, '--process', 'sadp', ...flags];
  return {
    ...sidewall('decompose', '--gds', at('in.gds'), ...process, '--jobs', '1', '--out', at('out')),
    report: () => readJson(at('out/report.json')),
    check: (...more) => sidewall('check', '--gds', at('out/masks.gds'), ...process, ...more),
  };
}

const THREE = [0, 40, 80].map((y) => [0, y, 200, y + 20]);

test.each(['friendly', 'partition'])('%s makes the long wire the mandrel', (method) => {
  const run = decompose([THREE[0], [0, 40, 100, 60]], '--method', method);
  expect(run.report()).toMatchObject({ conflicts: 0, sensitive: 40, boundary: 680 });
});

test('triple patterning prints three wires from one mandrel, and its masks pass the check', () => {
  const run = decompose(THREE, '--masks', '3');
  expect(run.report()).toMatchObject({ undecomposed: 0, mandrelArea: 4000, spacerArea: 8000, optimal: true });
  expect([run.check().status, run.check('--spacer', '22').status]).toEqual([0, 1]);
});

test('a layer that triple patterning cannot print is marked', () => {
  const run = decompose(THREE, '--masks', '3', '--spacer', '30', '--trim-width', '30', '--time-limit', '5');
  expect(run.report()).toMatchObject({ undecomposed: 1, problems: [{ kind: 'not decomposable' }] });
});

test.each([
  [['--masks', '3', '--tile', '6'], 'The largest tile that divides every rule and shape is 5 nm'],
  [['--masks', '3', '--tile', '1'], 'Give a larger --tile'],
  [['--masks', '3', '--ebeam'], 'triple patterning has no such setting'],
  [['--tile', '5'], 'Add --masks 3'],
])('%j is refused', (flags, message) => {
  expect(decompose(THREE, ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
