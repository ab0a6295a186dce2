import { describe, expect, test } from 'vitest';
import { boundsOf, transpose } from '../../../src-main/geometry/rect.ts';
import { checkDsaCuts } from '../../../src-main/tools/cuts/check/dsa.ts';
import { checkEbeamCuts } from '../../../src-main/tools/cuts/check/ebeam.ts';

const tracks = { direction: 'horizontal', width: 2, pitch: 4 };
const wire = (track, lo, hi) => [lo, 4 * track + 1, hi, 4 * track + 3];
const cut = (track, lo, hi) => [lo, 4 * track, hi, 4 * track + 4];
const sheetOf = (rects) => ({ name: 'sheet', bounds: [0, 0, 60, 40], rects });
const said = ({ violations }) => violations.map(({ message }) => message).join('\n');

describe('a DSA cut mask', () => {
  const jog = [wire(4, 10, 20), [18, 17, 20, 27]];
  const [a, b, c, d] = [wire(0, 0, 20), wire(0, 34, 56), wire(1, 0, 18), wire(4, 30, 50)];
  const sheet = sheetOf([a, b, c, d, ...jog]);
  const hole = (track, x) => wire(track, x, x + 2);
  const groups = [
    [hole(0, -2), hole(1, -2)],
    [hole(0, 20), hole(1, 20)],
    [hole(0, 32)],
    [hole(0, 56)],
    [hole(4, 28)],
    [hole(4, 50)],
  ];
  const target = [a, b, wire(1, 0, 20), d, ...jog];
  const shapes = { target, holes: groups.flat(), templates: groups.map(boundsOf) };
  const templates = [
    { holes: [[0, 0]] },
    {
      holes: [
        [0, 0],
        [1, 0],
      ],
    },
  ];
  const rules = { tracks, maxExtension: 12, cutLength: 2, minSpacing: 6, templates };
  const check = (changed = {}, other = {}) => checkDsaCuts(sheet, { ...shapes, ...changed }, { ...rules, ...other });
  const without = (group) => ({
    holes: groups.toSpliced(group, 1).flat(),
    templates: shapes.templates.toSpliced(group, 1),
  });

  test('passes, with the figures that its shapes show', () => {
    const figures = { conflicts: 0, cuts: 8, extension: 2 / 400, templates: 6 };
    expect(check()).toEqual({
      marked: [],
      violations: [],
      leftOut: [expect.objectContaining({ rule: 'fixed' })],
      figures,
    });
  });

  test('an end with a marker is a conflict, and no violation', () => {
    expect(check({ ...without(2), markers: groups[2] })).toMatchObject({
      marked: [{ where: [hole(0, 32)] }],
      violations: [],
    });
  });

  test('a vertical layer has its violations where they are', () => {
    const turned = Object.entries({ ...shapes, ...without(2) }).map(([kind, rects]) => [kind, rects.map(transpose)]);
    const { violations } = checkDsaCuts(
      { ...sheet, bounds: transpose(sheet.bounds), rects: sheet.rects.map(transpose) },
      Object.fromEntries(turned),
      { ...rules, tracks: { ...tracks, direction: 'vertical' } },
    );
    expect(violations).toMatchObject([{ rule: 'uncut', where: [[1, 33, 3, 35]] }]);
  });

  test('a track cannot be left out as if it were off the tracks', () => {
    const kept = { holes: groups.slice(0, 4).flat(), templates: shapes.templates.slice(0, 4) };
    expect(check(kept).violations.map(({ rule }) => rule)).toEqual(['uncut', 'uncut']);
  });

  test.each([
    ['neither a cut nor a marker', without(2)],
    ['neither a cut nor a marker', { ...without(2), markers: [hole(0, 40)] }],
    ['missing from the target', { target: target.slice(1) }],
    ['missing from the target', { target: target.slice(0, 4) }],
    ['fixed shape was changed', { target: target.slice(0, 5) }],
    ['metal that was not drawn', { target: [...target, wire(8, 0, 9)] }],
    ['shortened, moved or reshaped', { target: target.with(0, wire(0, 0, 19)) }],
    ['shortened, moved or reshaped', { target: [...target, [40, 3, 42, 4]] }],
    ['drawn shapes touch', { target: target.with(0, wire(0, 0, 34)) }],
    ['but the limit is', {}, { maxExtension: 1 }],
    ['past the edge', { target: target.with(1, wire(0, 34, 61)) }],
    ['of a fixed shape', { target: target.with(3, wire(4, 21, 50)) }],
    ['lies on metal', { target: target.with(0, wire(0, 0, 21)) }],
    ['lies on metal', { holes: [...shapes.holes, hole(4, 12)] }],
    ['at no wire end', { holes: [...shapes.holes, hole(0, 26)] }],
    ['A hole is not', {}, { cutLength: 3 }],
    ['in no template', { templates: shapes.templates.slice(1) }],
    ['not the box around', { templates: shapes.templates.with(2, wire(0, 31, 34)) }],
    ['not the box around', { templates: [...shapes.templates, hole(8, 0)] }],
    [
      'no template of the set',
      {},
      {
        templates: [
          templates[0],
          {
            holes: [
              [0, 0],
              [1, 1],
            ],
          },
        ],
      },
    ],
    ['Two templates are', {}, { minSpacing: 11 }],
  ])('fails with "%s"', (message, changed, other?) => expect(said(check(changed, other))).toContain(message));

  test('spacing is as the crow flies, and the least is enough', () =>
    expect(said(check({}, { minSpacing: 10 }))).toBe(''));
});

describe('a trim mask', () => {
  const rules = { tracks, maxExtension: 0, style: 'end-cutting', cutLength: 2, shotLength: 1, spacings: [4, 4, 3] };
  /** Each track has one gap, or none. */
  function check(gaps, shapes, other = {}) {
    const target = gaps.flatMap((gap, track) =>
      gap ? [wire(track, 0, gap[0]), wire(track, gap[1], 60)] : [wire(track, 0, 60)],
    );
    return checkEbeamCuts(sheetOf(target), { target, ...shapes }, { ...rules, ...other });
  }
  const trimmed = (gaps, other = {}) =>
    check(gaps, { trim: gaps.flatMap((gap, track) => (gap ? [cut(track, ...gap)] : [])) }, other);
  const removed = (...gaps) => trimmed(gaps, { style: 'gap-removal' });
  const short = [10, 12];

  test('ends on a limit need no cut, and coincident shots count once', () => {
    const verdict = check([short, [11, 13]], { trim: [cut(0, ...short)], ebeam: [cut(1, 11, 13), cut(1, 11, 13)] });
    expect(verdict).toEqual({
      marked: [],
      violations: [],
      leftOut: [],
      figures: { conflicts: 0, cuts: 4, shots: 1, extension: 0 },
    });
  });

  test.each([
    ['an aligned stack', trimmed([short, short, short, short])],
    ['the least spacings', trimmed([short, [16, 18], [5, 7]])],
    ['shapes beyond the table', trimmed([short, null, null, [11, 13]])],
    ['abutting cuts of one gap', check([[10, 14]], { trim: [cut(0, 10, 12), cut(0, 12, 14)] })],
    ['a neck as long as a cut', removed([10, 20], [18, 30])],
    ['a stack whose middle covers the neck', removed([10, 20], [14, 20], [14, 30])],
    ['a short gap by e-beam', check([[10, 11]], { ebeam: [cut(0, 10, 11)] }, { style: 'gap-removal' })],
  ])('passes with %s', (_, verdict) => expect(said(verdict)).toBe(''));

  test.each([
    ['neither a cut nor a marker', check([[10, 30]], { trim: [cut(0, 10, 12)] })],
    ['lies on metal', check([short], { trim: [cut(0, ...short)], ebeam: [cut(0, 30, 32)] })],
    ['lies on metal', check([short], { trim: [cut(0, 10, 13)] })],
    ['at no wire end', check([short], { trim: [cut(0, ...short), cut(5, ...short)] })],
    ['broad', check([short], { trim: [wire(0, ...short)] })],
    ['An end cut is not', trimmed([[10, 13]])],
    ['A removed gap is shorter', removed([10, 11])],
    [
      'A removed gap is shorter',
      check([[10, 11]], { ebeam: [cut(0, 10, 11)] }, { style: 'gap-removal', shotLength: 2 }),
    ],
    [
      'not removed by one shape',
      check([[10, 30]], { trim: [cut(0, 10, 12), cut(0, 28, 30)] }, { style: 'gap-removal' }),
    ],
    ['not merged', check([[10, 15]], { trim: [cut(0, 10, 12), cut(0, 13, 15)] })],
    ['not merged', trimmed([short, [11, 13]])],
    ['not merged', trimmed([short, [15, 17]])],
    ['not merged', trimmed([short, null, short])],
    [
      'not merged',
      check([short, short, short], { trim: [cut(0, ...short), cut(2, ...short)], ebeam: [cut(1, ...short)] }),
    ],
    ['not merged', removed([10, 20], [19, 30])],
    ['not merged', removed([10, 20], [15, 20], [14, 30])],
  ])('fails with "%s"', (message, verdict) => expect(said(verdict)).toContain(message));
});
