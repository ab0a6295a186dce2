import { describe, expect, test } from 'vitest';
import { agree, DSA, EBEAM, planned, sheetOf, usual } from './methods.ts';

test('a gap that is shorter than a cut cannot merge, though it lies within a longer one', () => {
  // prettier-ignore
  const sheet = sheetOf([[[0, 1], [4, 6]], [[0, 2], [3, 6]]], { length: 6 });
  const rules = { style: 'gap-removal', cutLength: 2, shotLength: 1, spacings: [1, 1], shotCost: 100 };
  agree(EBEAM, { sheet, allowance: 1 }, rules);
});

describe.each(['split', 'ilp'])('worked examples, by %s', (method) => {
  // prettier-ignore
  const CASES = {
    1: [[[0, 4], [5, 14]], [[0, 5], [8, 14]]],
    2: [[[0, 4], [7, 14]], [[0, 5], [8, 14]]],
    3: [[[0, 2], [12, 14]], [[0, 14]], [[0, 5], [9, 14]]],
  };
  const ebeam = (rows, allowance, style) =>
    planned(EBEAM, method, sheetOf(rows), allowance, {
      style,
      cutLength: 1,
      shotLength: 1,
      spacings: [2, 2, 2],
      shotCost: 100,
    });

  test.each([
    [1, 0, [1, 0], [1, 0]],
    [1, 1, [1, 0], [1, 0]],
    [1, 2, [0, 2], [0, 2]],
    [2, 0, [2, 0], [0, 0]],
    [2, 1, [1, 2], [0, 0]],
    [2, 2, [0, 4], [0, 0]],
    [3, 0, [0, 0], [1, 0]],
    [3, 1, [0, 0], [1, 0]],
    [3, 2, [0, 0], [1, 0]],
  ])('case %i with an allowance of %i', (name, allowance, ...expected) => {
    const plans = ['end-cutting', 'gap-removal'].map((style) => ebeam(CASES[name], allowance, style));
    expect(plans.map(({ shots, extension }) => [shots.length, extension])).toEqual(expected);
  });

  test('case 1 has one best answer', () => {
    const { trim, ends } = ebeam(CASES[1], 2, 'end-cutting');
    expect(trim.map(([lo, , hi]) => [lo, hi]).sort()).toEqual([
      [4, 5],
      [7, 8],
    ]);
    expect(ends[2]).toEqual([0, 7]);
  });

  test('two abutting cuts on each of two tracks are no legal block', () => {
    const row = [
      [0, 4],
      [6, 14],
    ];
    expect(ebeam([row, row], 0, 'end-cutting').shots).toHaveLength(2);
  });

  const dsa = (rows, allowance) =>
    planned(DSA, method, sheetOf(rows, { length: 40 }), allowance, {
      grid: 1,
      cutLength: 2,
      minSpacing: 6,
      templates: usual(4),
      conflictCost: 100,
    });
  const sizes = ({ templates }) => templates.map((holes) => holes.length).sort();

  test.each([
    ['single holes', [[[0, 40]]], [1, 1]],
    ['two and three aligned', [[[0, 20]], [[0, 20]], [[0, 40]]], [1, 2, 3]],
    [
      'two by two',
      [
        [
          [0, 17],
          [23, 40],
        ],
        [
          [0, 17],
          [23, 40],
        ],
      ],
      [2, 2, 4],
    ],
    [
      'two on a track',
      [
        [
          [0, 17],
          [23, 40],
        ],
      ],
      [1, 1, 2],
    ],
    [
      'one hole for two facing ends',
      [
        [
          [0, 19],
          [21, 40],
        ],
      ],
      [1, 1, 1],
    ],
  ])('DSA prints %s as drawn', (_, rows, expected) => {
    const plan = dsa(rows, 0);
    expect([plan.cost, sizes(plan)]).toEqual([0, expected]);
  });

  test('DSA lengthens a wire to align two cuts, and reports a conflict if it may not', () => {
    const rows = [[[0, 20]], [[0, 22]]];
    expect(dsa(rows, 2)).toMatchObject({
      conflicts: [],
      ends: [
        [0, 22],
        [0, 22],
      ],
    });
    expect(dsa(rows, 1)).toMatchObject({ conflicts: [expect.anything()], extension: 0 });
  });
});
