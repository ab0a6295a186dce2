// The picture of a cell that is being edited: every layer, with what the engines and the checks make of it.
import { groupBy, minBy } from '../../../src-main/base/collections.ts';
import type { AccessPattern, AccessPick, Blocker, CellAccess } from '../../../src-main/db/access.ts';
import type { CellGeometry, DeviceLayer } from '../../../src-main/db/cell.ts';
import { exportedConflicts } from '../../../src-main/db/coloring.ts';
import type { ChosenColoring } from '../../../src-main/db/coloring.ts';
import { editBoxes, marksAmong } from '../../../src-main/db/edit.ts';
import type { Box, CellEdit } from '../../../src-main/db/edit.ts';
import type { Rules } from '../../../src-main/db/rules.ts';
import type { Violation } from '../../../src-main/db/violation.ts';
import { boundsOf, centreOf, grow, overlaps, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { areaOf, featuresOf, subtract, union } from '../../../src-main/geometry/region.ts';
import {
  cureItems,
  cyclePath,
  hitRect,
  hitStyle,
  maskStyle,
  trackLines,
  turned,
} from '../../../src-main/report/library/scenes.ts';
import type { Style } from '../../../src-main/report/palette.ts';
import { area, atLeast, label, line, region } from '../../../src-main/report/scene.ts';
import type { Item } from '../../../src-main/report/scene.ts';

/** What the layer panel can hide, besides the layers themselves. */
export type Overlay =
  'mask1' | 'mask2' | 'colors' | 'tracks' | 'hitPoints' | 'pattern' | 'conflicts' | 'names' | 'templates';

export interface EditorPicture {
  cell: CellGeometry;
  rules: Rules;
  boxes: readonly Box[];
  devices: readonly DeviceLayer[];
  coloring?: ChosenColoring;
  /** The index of the conflict whose cycle stands out. */
  conflict?: number;
  access?: CellAccess;
  pattern?: AccessPattern;
  picks: readonly AccessPick[];
  blockers: readonly Blocker[];
  violations: readonly Violation[];
  /** The boxes to compare with. */
  imported?: readonly Box[];
  /** The edit of a cure, to be shown but not made. */
  preview?: CellEdit;
  /** Takes an overlay, or "layer:" and a layer's name. */
  shows: (key: Overlay | `layer:${string}`) => boolean;
}

/** More cycles than this would be a tangle, so then each shows only when its conflict is chosen. */
const MAX_CYCLES = 3;

/** By the names that processes give their layers. An unnamed one could be anything. */
export function deviceStyle({ name, isContact }: DeviceLayer): Style {
  if (isContact) return 'contact';
  if (/^(active|diff|od|rx)$/i.test(name)) return 'active';
  if (/^(poly|gate|po|pc)$/i.test(name)) return 'gate';
  return /^(li|m0)/i.test(name) ? 'local' : 'well';
}

const rectsOn = (boxes: readonly Box[], layer: string): Rect[] =>
  boxes.flatMap((box) => (box.layer === layer ? [box.rect] : []));

/** The mask that a box of the pin layer is printed on. */
export function maskOfBox({ rect, mask }: Box, coloring: ChosenColoring | undefined): number | undefined {
  const features = coloring?.features ?? [];
  const met = features.filter(({ rects }) => rects.some((other) => overlaps(rect, other)));
  // At a stitch it meets two.
  const index = features.indexOf(met.length > 1 ? minBy(met, ({ rects }) => areaOf(subtract([rect], rects)))! : met[0]);
  return mask ?? coloring?.candidates[coloring.chosen][index];
}

export function editorItems(picture: EditorPicture, pixel: number): Item[] {
  const { cell, rules, shows, violations } = picture;
  const devices = picture.devices.filter(({ name }) => shows(`layer:${name}`));
  const when = (overlay: Overlay, items: () => Item[]): Item[] => (shows(overlay) ? items() : []);
  const outline: Rect = [0, 0, cell.width, cell.height];
  return [
    area('outline', [outline]),
    ...devices.flatMap((layer) => (layer.isContact ? [] : region(deviceStyle(layer), layer.rects))),
    ...metalItems(picture, rules.pins.layer, 'mask'),
    ...devices.flatMap(({ isContact, rects }) => (isContact ? area('contact', rects.map(inset)) : [])),
    area('frame', [outline]),
    ...when('tracks', () => trackLines(cell, rules)),
    ...metalItems(picture, rules.access.layer, 'wire'),
    ...when('pattern', () => wireItems(picture.pattern)),
    ...when('hitPoints', () => hitItems(picture, pixel)),
    ...metalItems(picture, rules.via.layer, 'via'),
    ...when('pattern', () => viaItems(picture.pattern)),
    ...(shows(`layer:${rules.pins.layer}`) ? cureItems(marksAmong(picture.boxes)) : []),
    ...differenceItems(picture),
    ...(picture.preview
      ? previewItems(picture.boxes, picture.preview, pixel)
      : when('conflicts', () => conflictItems(picture, pixel))),
    ...when('names', () => nameItems(picture)),
    ...markItems('violation', violations, pixel),
    ...markItems('blocker', picture.blockers, pixel),
  ];
}

/** A cut is drawn smaller than it is, so that the metal under it shows. */
const inset = (rect: Rect): Rect => grow(rect, -widthOf(rect) / 6);

function metalItems({ boxes, coloring, shows }: EditorPicture, layer: string, stem: 'mask' | 'wire' | 'via'): Item[] {
  if (!shows(`layer:${layer}`)) return [];
  const styleOf = (box: Box): Style | undefined => {
    const mask = stem === 'mask' ? maskOfBox(box, coloring) : box.mask;
    if ((mask === 1 || mask === 2) && !shows(`mask${mask}`)) return undefined;
    const plain = stem === 'mask' && !(mask && shows('colors'));
    return plain ? (box.pin === null ? 'metal' : 'pin') : maskStyle(stem, mask);
  };
  const groups = groupBy(
    boxes.filter((box) => box.layer === layer),
    styleOf,
  );
  return [...groups].flatMap(([style, own]) => {
    const rects = rectsOn(own, layer);
    return !style ? [] : stem === 'via' ? area(style, rects) : region(style, rects);
  });
}

const wireItems = (pattern: AccessPattern | undefined): Item[] =>
  (pattern?.wires ?? []).flatMap(({ rect, needed, mask }) => [
    region(maskStyle('wire', mask), [rect]),
    area('extension', subtract([rect], [needed])),
  ]);

const viaItems = (pattern: AccessPattern | undefined): Item[] =>
  (pattern?.vias ?? []).map(({ rect, mask }) => area(maskStyle('via', mask), [inset(rect)]));

function hitItems({ access, rules, picks }: EditorPicture, pixel: number): Item[] {
  return (access?.pins ?? []).flatMap(({ name, hitPoints }) =>
    hitPoints.flatMap((hit, index) => {
      const [lo, bottom, hi, top] = turned(hitRect(hit, rules), rules);
      const margin = (top - bottom) / 5;
      const bar = area(hitStyle(hit.score), [turned([lo + margin, bottom + margin, hi - margin, top - margin], rules)]);
      const pick = picks.find(({ pin, hitPoint }) => pin === name && hitPoint === index);
      if (!pick) return bar;
      const [from, sign] = pick.direction === 'high' ? [hi, 1] : [lo, -1];
      const point = (along: number, across: number): Point => {
        const [u, v] = [from + sign * along * pixel, hit.track + across * pixel];
        return centreOf(turned([u, v, u, v], rules));
      };
      const arrow = [point(0, 0), point(22, 0), point(15, 6), point(22, 0), point(15, -6)];
      return [bar, area('selected', [hitRect(hit, rules)]), line('selected', ...arrow)];
    }),
  );
}

function conflictItems({ coloring, conflict: shown }: EditorPicture, pixel: number): Item[] {
  if (!coloring) return [];
  const conflicts = exportedConflicts(coloring);
  const cycles = conflicts.flatMap((conflict, index): Item[] => {
    if (index !== shown)
      return shown === undefined && conflicts.length <= MAX_CYCLES
        ? [line('cycle', ...cyclePath(coloring, conflict))]
        : [];
    const members = (conflict.cycle ?? [conflict.a, conflict.b]).map((i) => coloring.features[i].rects);
    const outlines = members.map((rects) => ({ ...region('culprit', rects), rects: [] }));
    return [...outlines, line('cycle', ...cyclePath(coloring, conflict))];
  });
  return [
    ...cycles,
    area(
      'clash',
      conflicts.map(({ where }) => atLeast(where, 9 * pixel)),
    ),
  ];
}

function previewItems(boxes: readonly Box[], edit: CellEdit, pixel: number): Item[] {
  const marks = marksAmong(edit.added);
  if (marks.length === 0) return differenceItems({ boxes: editBoxes(boxes, edit), imported: boxes });
  return [
    area(
      'selected',
      marks.map(({ rect }) => grow(rect, 6 * pixel)),
    ),
    ...cureItems(marks),
  ];
}

function differenceItems({ boxes, imported }: Pick<EditorPicture, 'boxes' | 'imported'>): Item[] {
  if (!imported) return [];
  return [...groupBy([...boxes, ...imported], ({ layer }) => layer).keys()].flatMap((layer) => {
    const [now, before] = [rectsOn(boxes, layer), rectsOn(imported, layer)];
    return [region('removed', subtract(before, now)), region('added', subtract(now, before))];
  });
}

/** Hit points and wires cover the middle of a pin, so its name goes above its top. */
function nameItems({ cell, boxes, rules, shows }: EditorPicture): Item[] {
  if (!shows(`layer:${rules.pins.layer}`)) return [];
  return cell.pins.flatMap(({ name, use }) =>
    featuresOf(
      rectsOn(
        boxes.filter(({ pin }) => pin === name),
        rules.pins.layer,
      ),
    ).map((piece) => {
      const rects = union(piece);
      if (use !== 'signal') return label(name, centreOf(rects.reduce((a, b) => (widthOf(b) > widthOf(a) ? b : a))));
      const top = rects.reduce((a, b) => (b[3] > a[3] ? b : a));
      return label(name, [centreOf(top)[0], top[3]], 'name', [0, -7]);
    }),
  );
}

/** Each violation's shapes, with its rule's name beside them. */
function markItems(style: 'violation' | 'blocker', marks: readonly Violation[], pixel: number): Item[] {
  const placed = marks.filter(({ where }) => where.length > 0);
  const labels = [...groupBy(placed, ({ rule }) => rule)].map(([rule, [{ where }]], i) => {
    const [x0, y0, x1] = boundsOf(where);
    return label(rule, [(x0 + x1) / 2, y0], 'alarm', [0, 14 + (style === 'blocker' ? 15 * i : 0)]);
  });
  const rects = placed.flatMap(({ where }) => where.map((rect) => atLeast(grow(rect, 2 * pixel), 10 * pixel)));
  return [area(style, [...new Map(rects.map((rect) => [String(rect), rect])).values()]), ...labels];
}
