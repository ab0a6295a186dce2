import { expect, it } from 'vitest';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { layerRange } from '../../../src-main/tools/route/inputs.ts';
import { TrackMasks } from '../../../src-main/tools/route/masks/track-masks.ts';
import { missingTracks } from '../../../src-main/tools/route/tracks.ts';
import { source, TECH } from '../../support/files.ts';

const { technology } = readLef([source(TECH)]);
const access = {
  layer: 'M2',
  direction: 'horizontal',
  width: 4,
  pitch: 10,
  tracks: { period: 40, offsets: [10, 20, 30] },
};
const rules = { access };
const tracks = (start, count, step, more = {}) => ({ layer: 'M2', across: 1, start, count, step, ...more });
const masksOf = (all, wires = []) => new TrackMasks({ tracks: all, instances: [] }, [], rules, access, wires);
const at = (masks, ...positions) => positions.map((y) => masks.at([0, y]));

it('masks alternate over all statements of a layer, and a wire takes the nearest', () => {
  const all = [tracks(10, 3, 30), tracks(20, 3, 30), tracks(30, 2, 30)];
  const masks = masksOf(all);
  expect(at(masks, -50, 10, 20, 30, 40, 44, 46, 500)).toEqual([1, 1, 2, 1, 2, 2, 1, 2]);
  expect(all.flatMap((own) => masks.statementsFor(own))).toEqual(all.map((own, i) => ({ ...own, mask: 1 + (i % 2) })));
});

it('a statement is split where its masks neither alternate nor stay', () => {
  const all = [tracks(0, 5, 20), tracks(50, 2, 20)];
  expect(masksOf(all).statementsFor(all[0])).toEqual([
    tracks(0, 3, 20, { mask: 1 }),
    tracks(60, 2, 20, { mask: 1, sameMask: true }),
  ]);
});

it('the masks follow those of the DEF, or else those of the wiring', () => {
  const wires = [{ layer: 'M2', from: [0, 10], mask: 2 }];
  expect(at(masksOf([tracks(10, 2, 20)], wires), 10, 30)).toEqual([2, 1]);
  expect(
    at(masksOf([tracks(10, 3, 20), tracks(20, 2, 20, { mask: 2, sameMask: true })], wires), 10, 20, 30, 50),
  ).toEqual([1, 2, 1, 1]);
});

it("missing tracks are the deck's from the core, or the LEF's from the origin", () => {
  const rows = [{ x: 0, y: 105, sites: 1, step: 10, height: 40 }];
  const design = { unit: 1, rows, die: [[0, 70, 100_000, 200]], tracks: [] };
  const m1 = { layer: 'M1', across: 0, start: 9600, count: 5, step: 19_200 };
  expect(missingTracks(design, technology, rules)).toEqual([
    m1,
    tracks(75, 4, 40),
    tracks(85, 3, 40),
    tracks(95, 3, 40),
  ]);
  expect(missingTracks({ ...design, tracks: [tracks(0, 1, 1)] }, technology, rules)).toEqual([m1]);
});

it('--layers names two routing layers in order', () => {
  expect(layerRange('m1-M2', technology)).toEqual(['M1', 'M2']);
  for (const text of ['M2-M1', 'M1-V1', 'M2'])
    expect(() => layerRange(text, technology)).toThrow(/The LEF has M1 and M2/);
});
