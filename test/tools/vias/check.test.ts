import { expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { boundsOf } from '../../../src-main/geometry/rect.ts';
import { checkViaMasks } from '../../../src-main/tools/vias/check/index.ts';
import { viaRect, viaRules, viaSheet } from '../../support/vias.ts';

const vias = '0,20 40,20 20,0 20,40 300,0,28,14'.split(' ').map((via) => via.split(',').map(Number));
const [a, b, c, d, bar] = vias.map(viaRect);
const box = (...rects) => boundsOf(rects);
const good = { mask1: [bar], mask2: [a, b], mask3: [c, d], holes: [a, b, c, d], templates: [box(a, b), box(c, d)] };
const pair = { name: 'pair', columns: 2, rows: 1, groups: [[0, 1].map((column) => [column, 0])] };
const check = (shapes = {}, { given, ...rules } = {}) =>
  checkViaMasks(
    viaSheet(vias, given),
    { ...good, ...shapes },
    viaRules({ masks: 3, directMasks: 1, overlap: true, ...rules }),
  );

it('passes legal masks, and counts a conflict with its marker as marked', () => {
  expect(check()).toMatchObject({ violations: [], marked: [], figures: { groups: 2, bars: 1, vias: 5 } });
  const split = check({ templates: [a, b, box(c, d)], markers: [box(a, b)] });
  expect(split).toMatchObject({ violations: [], marked: [{ rule: 'conflict' }] });
});

it.each([
  ['on no mask', { mask1: [] }],
  ['on masks 1 and 2', { mask1: [bar, a] }],
  ['on mask 3 of 2', {}, { masks: 2 }],
  ['The input has the via on mask 3', {}, { given: [3, 0, 0, 0, 0] }],
  ['no drawn via', { mask1: [bar, viaRect([900, 0])] }],
  ['as it is drawn', { mask1: [viaRect([300, 0])] }],
  ['has no template', { templates: [box(a, b)] }],
  ['in two templates', { templates: [...good.templates, a] }],
  ['holds no via', { templates: [...good.templates, viaRect([900, 0])] }],
  ['not the box', { templates: [box(a, b), box(c, d, viaRect([20, 90]))] }],
  ['not straight', { mask2: [a, c], mask3: [b, d], templates: [box(a, c), b, d] }],
  ['more than 1', {}, { maxGroup: 1 }],
  ['pitch of 40 nm', {}, { maxPitch: 39 }],
  ['pitch of 40 nm', {}, { minPitch: 41 }],
  ['no mask that self-assembles', {}, { directMasks: 2 }],
  ['holds a bar', { templates: [...good.templates, bar] }, { directMasks: 0 }],
  ['does not print directly', {}, { directMasks: 0 }],
  ['crosses another', {}, { overlap: false }],
  ['crosses another', { mask2: [a, b, c, d], mask3: [] }],
  ['no DSA hole', { holes: [a, b, c] }],
  ['cannot be one', { holes: [...good.holes, bar] }],
  ['too close', { templates: [a, b, box(c, d)] }],
  ['marks no violation', { markers: [bar] }],
  ['the pattern pair', {}, { hotspots: { grid: [40, 40].map(fromNm), patterns: [pair] } }],
])('finds "%s"', (text, shapes, rules?) => {
  expect(check(shapes, rules).violations.map(({ message }) => message)).toContainEqual(expect.stringContaining(text));
});
