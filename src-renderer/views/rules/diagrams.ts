// For each rule, a small diagram of what it measures, drawn to the scale of the deck.
import { range } from '../../../src-main/base/collections.ts';
import { maskDistances } from '../../../src-main/db/patterning.ts';
import { cureRules } from '../../../src-main/db/rules.ts';
import type { Rules } from '../../../src-main/db/rules.ts';
import { around, boundsOf, grow, rectOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { area, dimension, line, region } from '../../../src-main/report/scene.ts';
import type { Item, Scene } from '../../../src-main/report/scene.ts';

/** What is drawn, and the two ends of each measure. */
type Diagram = [items: Item[], ...measures: [Point, Point][]];

function diagrams(rules: Rules): Record<string, () => Diagram> {
  const { grid, pins, via, access } = rules;
  const { width: w, pitch: p } = access;
  const [cx, cy] = [via.size[0] / 2, via.size[1] / 2];
  const [ex, ey] = via.pinEnclosure;
  const wire = (lo: number, hi: number, track = 0): Item =>
    region(track % 2 ? 'wire2' : 'wire1', [[lo, track * p - w / 2, hi, track * p + w / 2]]);
  const cut = (x: number, y = 0, mask: 1 | 2 = 1): Item => area(`via${mask}`, [around([x, y], cx, cy)]);
  const bar = (style: 'mask1' | 'mask2', x: number): Item => region(style, [[x, -1.4 * w, x + w, 1.4 * w]]);
  const across = (from: number, to: number, y = 0): [Point, Point] => [
    [from, y],
    [to, y],
  ];
  const up = (from: number, to: number, x = 0): [Point, Point] => [
    [x, from],
    [x, to],
  ];
  const track = (y: number, lo: number, hi: number): Item => line('track', [lo, y], [hi, y]);
  const pad = (rect: Rect): Item => region('pin', [rect]);
  const pair = (distance: number, mask: 1 | 2): Diagram => [
    [wire(-w, distance + w), cut(0), cut(distance, 0, mask)],
    across(0, distance, 1.1 * w),
  ];
  const { cutWidth, cutSpacing, stitchOverlap } = cureRules(pins);
  const pinWire = (style: 'mask1' | 'mask2', lo: number, hi: number): Item => region(style, [[lo, -w / 2, hi, w / 2]]);
  const trimCut = (x: number): Item => area('trimCut', [[x, -0.8 * w, x + cutWidth, 0.8 * w]]);
  const { tipToSide = pins.spacer, tipToTip = tipToSide } = pins;
  const { period, offsets } = access.tracks;
  const row = (): Item[] => [
    area('outline', [[0, 0, 1.4 * period, period]]),
    ...offsets.map((y) => track(y, 0, 1.4 * period)),
  ];
  const ofWires = maskDistances(access, rules);
  const gap = (distance: number, style: 'mask1' | 'mask2'): Diagram => [
    [bar('mask1', -w), bar(style, distance)],
    across(0, distance),
  ];
  const stitch = (overlap: number): Diagram => [
    [
      pinWire('mask1', -1.5 * w, 0),
      pinWire('mask2', 0, overlap + 1.5 * w),
      area('overlap', [[0, -w / 2, overlap, w / 2]]),
    ],
    across(0, overlap, w),
  ];
  return {
    grid: () => [
      [
        region('wire1', [[-4 * grid, -grid, grid, grid]]),
        ...range(7).map((i) => line('track', [(i - 3) * grid, -2 * grid], [(i - 3) * grid, 2 * grid])),
      ],
      across(grid, 2 * grid),
    ],
    'pins.sameMaskSpacing': () => gap(pins.sameMaskSpacing, 'mask1'),
    'pins.spacer': () => [
      [
        area('metal', [[-w - pins.spacer, -1.4 * w, pins.spacer, 1.4 * w]]),
        bar('mask1', -w),
        bar('mask2', pins.spacer),
      ],
      across(0, pins.spacer),
    ],
    'pins.tipToSide': () => [[pinWire('mask1', -2 * w, 0), bar('mask2', tipToSide)], across(0, tipToSide)],
    'pins.tipToTip': () => [
      [pinWire('mask1', -2 * w, 0), pinWire('mask2', tipToTip, tipToTip + 2 * w)],
      across(0, tipToTip),
    ],
    'pins.cutWidth': () => [[pinWire('mask1', -1.5 * w, cutWidth + 1.5 * w), trimCut(0)], across(0, cutWidth, 1.2 * w)],
    'pins.cutSpacing': () => [
      [pinWire('mask1', -cutWidth - w, cutSpacing + cutWidth + w), trimCut(-cutWidth), trimCut(cutSpacing)],
      across(0, cutSpacing, 1.2 * w),
    ],
    'pins.stitchOverlap': () => stitch(stitchOverlap),
    'access.sameMaskSpacing': () => gap(ofWires.sameMaskSpacing, 'mask1'),
    'access.opcSpacing': () => gap(ofWires.opcSpacing, 'mask1'),
    'access.forbiddenSpacing': () => gap(ofWires.forbiddenSpacing, 'mask2'),
    'access.stitchOverlap': () => stitch(ofWires.stitchOverlap),
    'via.size': () => [[wire(-2 * w, 2 * w), cut(0)], across(-cx, cx, cy + w / 2), up(-cy, cy, 2.5 * w)],
    'via.pinEnclosure': () => [
      [pad(around([0, 0], cx + ex, cy + ey)), cut(0)],
      across(cx, cx + ex, cy + ey + w / 4),
      up(cy, cy + ey, -cx - ex - w / 4),
    ],
    'via.wireEnclosure': () => [[wire(-2 * w, cx + via.wireEnclosure), cut(0)], across(cx, cx + via.wireEnclosure, w)],
    'via.minDistance': () => pair(via.minDistance, 2),
    'via.sameMaskDistance': () => pair(via.sameMaskDistance, 1),
    'via.step': () => [
      [
        pad([-cx - via.step, -cy - ey, cx + 3 * via.step, cy + ey]),
        ...range(3).map((i) => area('hover', [around([i * via.step, 0], cx, cy)])),
      ],
      across(cx, cx + via.step, cy + ey + w / 4),
    ],
    'access.width': () => [[wire(0, 3 * w)], up(-w / 2, w / 2, 3.5 * w)],
    'access.pitch': () => [
      [wire(0, 2 * p), wire(0, 2 * p, 1), track(0, 0, 2.6 * p), track(p, 0, 2.6 * p)],
      up(0, p, 2.4 * p),
    ],
    'access.tracks.period': () => [row(), up(0, period, 1.6 * period)],
    'access.tracks.offsets': () => [
      row(),
      ...offsets.map((y, i) => up(0, y, (1.4 * period * (i + 1)) / (offsets.length + 1))),
    ],
    'access.escape': () => [
      [pad([-cx - ex, -1.3 * w, cx + ex, 1.3 * w]), wire(-cx - via.wireEnclosure, access.escape), cut(0)],
      across(0, access.escape, 1.7 * w),
    ],
    'access.minLength': () => [[wire(0, access.minLength)], across(0, access.minLength, w)],
    'access.onTrackSpace': () => [
      [wire(-2 * w, 0), wire(access.onTrackSpace, access.onTrackSpace + 2 * w)],
      across(0, access.onTrackSpace),
    ],
    'access.offTrackOverlap': () => [
      [wire(-2 * w, access.offTrackOverlap), wire(0, access.offTrackOverlap + 2 * w, 1)],
      across(0, access.offTrackOverlap, p / 2),
    ],
    'access.offTrackSpace': () => [
      [wire(-2.5 * w, 0), wire(access.offTrackSpace, access.offTrackSpace + 2.5 * w, 1)],
      across(0, access.offTrackSpace, p / 2),
    ],
    'access.offTrackOffset': () => [
      [wire(-3 * w, 0), wire(-3 * w, access.offTrackOffset, 1)],
      across(0, access.offTrackOffset, p / 2),
    ],
  };
}

/** `pixels` is about how wide it will be drawn. */
export function ruleDiagram(key: string, rules: Rules, pixels: number): Scene {
  const [items, ...measures] = diagrams(rules)[key]();
  const drawn = items.flatMap((item) =>
    item.kind === 'area' ? item.rects : item.kind === 'line' ? [rectOf(item.points[0], item.points[1])] : [],
  );
  const bounds = boundsOf([...drawn, ...measures.map(([from, to]) => rectOf(from, to))]);
  const pixel = Math.max(bounds[2] - bounds[0], 1.6 * (bounds[3] - bounds[1])) / pixels;
  return {
    items: [...items, ...measures.flatMap(([from, to]) => dimension(from, to, pixel))],
    bounds: grow(bounds, 12 * pixel),
  };
}
