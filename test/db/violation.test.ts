import { expect, it } from 'vitest';
import { fromNm } from '../../src-main/base/units.ts';
import { designViolationJson, sheetViolationJson, violationJson } from '../../src-main/db/violation.ts';

const BOX = [1, 2, 3, 4];
const found = { rule: 'short', message: 'Short.', where: [BOX.map(fromNm)] };

it('gives each report its form, in nm and without the fields for internal use', () => {
  const inDesign = { ...found, instances: ['a'], inNetlist: true };
  expect(violationJson(inDesign)).toEqual({ ...found, instances: ['a'], where: [BOX] });
  expect(designViolationJson(inDesign)).toEqual({ ...found, instances: ['a'], where: BOX });
  expect(sheetViolationJson('S', found)).toEqual({ ...found, sheet: 'S', kind: 'short', where: BOX });
  expect(sheetViolationJson('S', { ...found, kind: 'conflict' })).toMatchObject({ kind: 'conflict', rule: 'short' });
});
