import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { sheetJob } from '../../support/masks.ts';
import { viaSheet } from '../../support/vias.ts';

const VIAS = [0, 100].map((x) => [x, 0, 28]);
const file = (text) => ({ hotspots: { name: 'p.txt', bytes: Buffer.from(text) } });
const resolve = (settings, vias = VIAS, masks?) => sheetJob('vias', settings, viaSheet(vias, masks));

it('scales the published rules to the vias, and gives its reasons', () => {
  const { rules, inForce } = resolve({});
  expect([rules.minPitch, rules.maxPitch, rules.lithoPitch]).toEqual([68, 112, 160].map(fromNm));
  expect(inForce.filter(({ reason }) => !reason)).toEqual([]);
  expect(resolve({ minSpacing: 100 }).rules.lithoPitch).toBe(fromNm(128));
  expect([rules.directMasks, resolve({}, [...VIAS, [300, 0, 56, 28]]).rules.directMasks]).toEqual([0, 1]);
});

it('expands the sample patterns, without duplicates', () => {
  const sample = file(readFileSync(new URL('../../../resources/hotspots/illustrative.txt', import.meta.url)));
  const counts = ['none', 'mirror', 'all'].map(
    (hotspotSymmetry) => resolve({ ...sample, hotspotSymmetry }).rules.hotspots.patterns.length,
  );
  expect(counts).toEqual([3, 10, 20]);
});

it('points to decompose for wires, and refuses to drop a given mask', () => {
  expect(() => resolve({}, [[0, 0, 500, 18]])).toThrow('decompose');
  expect(() => resolve({}, VIAS, [1, 3])).toThrow('on mask 3');
});

it.each([
  ['--method: dropping needs', { method: 'dropping', maxPitch: 116 }],
  ['--max-pitch: 160 nm is not below', { maxPitch: 160 }],
  ['--min-pitch: 120 nm is above', { minPitch: 120 }],
  ['would touch', { minPitch: 20 }],
  ['says the same', { minSpacing: 100, lithoPitch: 128 }],
  ['--direct-masks', { directMasks: 3 }],
  ['no patterns', { hotspotGrid: '45' }],
  ['has no pattern', file('# none')],
  ['pitch of its sites', file('pattern a\no')],
  ['line 1: "4,5" is not a grid', file('grid 4,5')],
  ['line 2: "o." is in no pattern', file('grid 45\no.')],
  ['line 2: "x" is no site', file('pattern a\nx.')],
  ['line 3: this row', file('pattern a\no.\no')],
  ['line 2: group A', file('pattern a\nA.\n.A')],
  ['line 1: pattern a has no via', file('pattern a\n..')],
])('says "%s"', (message, settings) => expect(() => resolve(settings)).toThrow(message));
