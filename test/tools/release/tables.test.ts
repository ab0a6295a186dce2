// Tables as CSV, and the values of a sweep.
import { describe, expect, it } from 'vitest';
import { writeCsv } from '../../../src-main/formats/csv.ts';
import { tableAsCsv } from '../../../src-main/tools/csv/tool.ts';
import { valuesOf } from '../../../src-main/tools/sweep/values.ts';
import { folderWith } from '../../support/files.ts';

describe('CSV', () => {
  it('keeps text as text, and numbers as numbers', () => {
    const rows = [
      { name: '=1+1', at: { x: -5 }, ok: false, nets: ['a', 'b'] },
      { name: 'a,"b"\nc', where: [[0, 1]], at: null },
    ];
    expect(writeCsv(rows)).toBe(`name,at.x,ok,nets,where\n'=1+1,-5,false,a; b,\n"a,""b""\nc",,,,"[[0,1]]"\n`);
  });

  const cells = [
    { name: 'A', access: { pins: [{ name: 'Y', hitPoints: [{ track: 1 }, { track: 2 }] }] } },
    { name: 'B', access: null },
  ];
  const path = folderWith({
    'report.json': JSON.stringify({ cells, violations: [], note: 'long'.repeat(1e5) }),
    'list.json': '[{ "rule": "x" }]',
    'text.json': 'cells',
  });

  it('lists the tables of a folder, and gives an inner one the names of its rows', () => {
    expect(tableAsCsv({ file: path() }).tables).toEqual([
      { name: 'cells', rows: 2 },
      { name: 'cells.access.pins', rows: 1 },
      { name: 'cells.access.pins.hitPoints', rows: 2 },
    ]);
    const text = (table) => tableAsCsv({ file: path(), table }).text;
    expect(text('cells.access.pins.hitPoints')).toBe('cells.name,cells.access.pins.name,track\nA,Y,1\nA,Y,2\n');
    expect([text('cells'), text('violations')]).toEqual(['name\nA\nB\n', '']);
    expect(tableAsCsv({ file: path('list.json') }).text).toBe('rule\nx\n');
  });

  it('names what it cannot find or read', () => {
    expect(() => tableAsCsv({ file: path(), table: 'cell' })).toThrow('Did you mean "cells"?');
    expect(() => tableAsCsv({ file: path('text.json') })).toThrow('no JSON object or list');
  });
});

describe('the values of a sweep', () => {
  const values = (from, to, step?, rule = 'via.step') => valuesOf({ rule, from, to, step });

  it('end at the last one, without the noise of fractions', () => {
    expect([values(1, 1.3, 0.1), values(40, 50, 4), values(7, 7), values(2, 4)]).toEqual([
      [1, 1.1, 1.2, 1.3],
      [40, 44, 48, 50],
      [7],
      [2, 3, 4],
    ]);
    expect(values(100, 180)).toHaveLength(9);
  });

  it('refuse a wrong range or rule', () => {
    expect(() => values(2, 1)).toThrow('less than the first');
    expect(() => values(0, 1e9, 1)).toThrow('more than 50');
    expect(() => values(0, 1, 0)).toThrow('above 0');
    expect(() => values(0, 1, 1, 'pins.samemaskspacing')).toThrow('"pins.sameMaskSpacing"?');
  });
});
