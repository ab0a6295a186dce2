// The scene of a cell that is being edited: every layer, with its colouring, access and violations.
import { groupBy, minBy, unique, uniqueBy } from '../../../src-main/base/collections.ts';
import type { AccessPattern, AccessPick, Blocker, CellAccess } from '../../../src-main/db/access.ts';
import type { CellGeometry, DeviceLayer } from '../../../src-main/db/cell.ts';
import { causeOf, exportedConflicts } from '../../../src-main/db/coloring.ts';
import type { ChosenColoring, Conflict } from '../../../src-main/db/coloring.ts';
import { editBoxes, marksAmong } from '../../../src-main/db/edit.ts';
import type { Box, CellEdit } from '../../../src-main/db/edit.ts';
import type { Rules } from '../../../src-main/db/rules.ts';
import type { Violation } from '../../../src-main/db/violation.ts';
import { boundsOf, centreOf, grow, overlaps, widthOf } from '../../../src-main/geometry/rect.ts';
import type { Point, Rect } from '../../../src-main/geometry/rect.ts';
import { areaOf, featuresOf, subtract, union } from '../../../src-main/geometry/region.ts';
import {
  cureItems,
  causeLines,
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
  `mask${number}` | 'colors' | 'tracks' | 'hitPoints' | 'pattern' | 'conflicts' | 'names' | 'templates';

export type LayerKey = Overlay | `layer:${string}`;

interface EditorScene {
  cell: CellGeometry;
  rules: Rules;
  boxes: readonly Box[];
  devices: readonly DeviceLayer[];
  coloring?: ChosenColoring;
  /** The index of the conflict whose cause stands out. */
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
  shows: (key: LayerKey) => boolean;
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

export function editorItems(scene: EditorScene, pixel: number): Item[] {
  const { cell, rules, shows, violations } = scene;
  const devices = scene.devices.filter(({ name }) => shows(`layer:${name}`));
  const when = (overlay: Overlay, items: () => Item[]): Item[] => (shows(overlay) ? items() : []);
  const outline: Rect = [0, 0, cell.width, cell.height];
  return [
    area('outline', [outline]),
    ...devices.flatMap((layer) => (layer.isContact ? [] : region(deviceStyle(layer), layer.rects))),
    ...metalItems(scene, rules.pins.layer, 'mask'),
    ...devices.flatMap(({ isContact, rects }) => (isContact ? area('contact', rects.map(inset)) : [])),
    area('frame', [outline]),
    ...when('tracks', () => trackLines(cell, rules)),
    ...metalItems(scene, rules.access.layer, 'wire'),
    ...when('pattern', () => wireItems(scene.pattern)),
    ...when('hitPoints', () => hitItems(scene, pixel)),
    ...metalItems(scene, rules.via.layer, 'via'),
    ...when('pattern', () => viaItems(scene.pattern)),
    ...(shows(`layer:${rules.pins.layer}`) ? cureItems(marksAmong(scene.boxes)) : []),
    ...differenceItems(scene),
    ...(scene.preview
      ? previewItems(scene.boxes, scene.preview, pixel)
      : when('conflicts', () => conflictItems(scene, pixel))),
    ...when('names', () => nameItems(scene)),
    ...violationItems('violation', violations, pixel),
    ...violationItems('blocker', scene.blockers, pixel),
  ];
}

/** A cut is drawn smaller than it is, so that the metal under it shows. */
const inset = (rect: Rect): Rect => grow(rect, -widthOf(rect) / 6);

function metalItems({ boxes, coloring, shows }: EditorScene, layer: string, stem: 'mask' | 'wire' | 'via'): Item[] {
  if (!shows(`layer:${layer}`)) return [];
  const styleOf = (box: Box): Style | undefined => {
    const mask = stem === 'mask' ? maskOfBox(box, coloring) : box.mask;
    if (mask && !shows(`mask${mask}`)) return undefined;
    const plain = stem === 'mask' && !(mask && shows('colors'));
    return plain ? (box.pin === null ? 'metal' : 'pin') : maskStyle(stem, mask);
  };
  const onLayer = boxes.filter((box) => box.layer === layer);
  return [...groupBy(onLayer, styleOf)].flatMap(([style, own]) => {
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

function hitItems({ access, rules, picks }: EditorScene, pixel: number): Item[] {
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

function conflictItems({ coloring, conflict: shown }: EditorScene, pixel: number): Item[] {
  if (!coloring) return [];
  const conflicts = exportedConflicts(coloring);
  const linesOf = (conflict: Conflict): Item[] =>
    causeLines(coloring, conflict).map((points) => line('cycle', ...points));
  const cycles = conflicts.flatMap((conflict, index): Item[] => {
    if (index !== shown) return shown === undefined && conflicts.length <= MAX_CYCLES ? linesOf(conflict) : [];
    const members = causeOf(conflict).map((i) => coloring.features[i].rects);
    const outlines = members.map((rects) => ({ ...region('culprit', rects), rects: [] }));
    return [...outlines, ...linesOf(conflict)];
  });
  const gaps = conflicts.map(({ where }) => atLeast(where, 9 * pixel));
  return [...cycles, area('clash', gaps)];
}

function previewItems(boxes: readonly Box[], edit: CellEdit, pixel: number): Item[] {
  const marks = marksAmong(edit.added);
  if (marks.length === 0) return differenceItems({ boxes: editBoxes(boxes, edit), imported: boxes });
  const frames = marks.map(({ rect }) => grow(rect, 6 * pixel));
  return [area('selected', frames), ...cureItems(marks)];
}

function differenceItems({ boxes, imported }: Pick<EditorScene, 'boxes' | 'imported'>): Item[] {
  if (!imported) return [];
  return unique([...boxes, ...imported].map(({ layer }) => layer)).flatMap((layer) => {
    const [now, before] = [rectsOn(boxes, layer), rectsOn(imported, layer)];
    return [region('removed', subtract(before, now)), region('added', subtract(now, before))];
  });
}

/** Hit points and wires cover the middle of a pin, so its name goes above its top. */
function nameItems({ cell, boxes, rules, shows }: EditorScene): Item[] {
  if (!shows(`layer:${rules.pins.layer}`)) return [];
  return cell.pins.flatMap(({ name, use }) => {
    const own = boxes.filter(({ pin }) => pin === name);
    return featuresOf(rectsOn(own, rules.pins.layer)).map((feature) => {
      const rects = union(feature);
      if (use !== 'signal') return label(name, centreOf(minBy(rects, (rect) => -widthOf(rect))!));
      const top = minBy(rects, (rect) => -rect[3])!;
      return label(name, [centreOf(top)[0], top[3]], 'name', [0, -7]);
    });
  });
}

/** Each violation's shapes, with its rule's name beside them. */
function violationItems(style: 'violation' | 'blocker', violations: readonly Violation[], pixel: number): Item[] {
  const placed = violations.filter(({ where }) => where.length > 0);
  const labels = [...groupBy(placed, ({ rule }) => rule)].map(([rule, [{ where }]], i) => {
    const [x0, y0, x1] = boundsOf(where);
    return label(rule, [(x0 + x1) / 2, y0], 'alarm', [0, 14 + (style === 'blocker' ? 15 * i : 0)]);
  });
  const rects = placed.flatMap(({ where }) => where.map((rect) => atLeast(grow(rect, 2 * pixel), 10 * pixel)));
  return [area(style, uniqueBy(rects, String)), ...labels];
}
