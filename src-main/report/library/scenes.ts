// The pictures of a cell.
import { minBy } from '../../base/collections.ts';
import { listOf, nm } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import type { AccessPattern, CellAccess, HitPointResult } from '../../db/access.ts';
import { allShapes, lefShapes, onLayer, rectsOf } from '../../db/cell.ts';
import type { CellGeometry, Mark } from '../../db/cell.ts';
import { causeOf, exportedConflicts } from '../../db/coloring.ts';
import type { CellFeatures, ChosenColoring, Conflict } from '../../db/coloring.ts';
import { maskCount, masksUpTo, trackPositions } from '../../db/rules.ts';
import type { ColorRules, Rules } from '../../db/rules.ts';
import type { Violation } from '../../db/violation.ts';
import { boundsOf, centreOf, grow, heightOf, squaredDistance, transpose, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { runsOf, subtract, union } from '../../geometry/region.ts';
import type { Style } from '../palette.ts';
import { area, atLeast, label, line } from '../scene.ts';
import type { Item, Scene } from '../scene.ts';

/** For no mask, and then for each mask. */
export const MASK_STYLES = {
  mask: ['metal', 'mask1', 'mask2', 'mask3', 'mask4'],
  wire: ['obstacle', 'wire1', 'wire2'],
  via: ['via', 'via1', 'via2'],
} satisfies Record<string, Style[]>;

export const maskStyle = (stem: keyof typeof MASK_STYLES, mask = 0): Style =>
  MASK_STYLES[stem].at(mask) ?? MASK_STYLES[stem][0];

/** The pin layer's masks, for a legend. */
export const maskLegend = (pins: Pick<ColorRules, 'masks'>): Partial<Record<Style, string>> =>
  Object.fromEntries(masksUpTo(maskCount(pins)).map((mask) => [maskStyle('mask', mask), `mask ${mask}`]));

export const cureItems = (marks: readonly Mark[] = []): Item[] =>
  marks.map(({ kind, rect }) =>
    kind === 'cut' ? area('trimCut', [rect], 'Trim cut') : area('overlap', [rect], 'Stitch (LELE)'),
  );

/** Both pictures of a cell have the same bounds, so that they line up. */
function sceneOf(cell: CellGeometry, rules: Rules, items: Item[]): Scene {
  const outline: Rect = [0, 0, cell.width, cell.height];
  const drawn = [rules.pins.layer, rules.access.layer].flatMap((layer) => rectsOf(onLayer(allShapes(cell), layer)));
  return {
    items: [area('outline', [outline]), ...items],
    bounds: grow(boundsOf([outline, ...drawn]), rules.access.width / 2),
  };
}

/** A name goes on the longest straight run of its shape. */
export function anchorOf(rects: readonly Rect[]): Point {
  const runs = [...union(rects), ...union(rects.map(transpose)).map(transpose)];
  return centreOf(minBy(runs, (rect) => -widthOf(rect) * heightOf(rect))!);
}

function pinLabels({ pins }: CellGeometry, layer: string, place: (rects: Rect[]) => Point = anchorOf): Item[] {
  return pins.flatMap(({ name, shapes }) => {
    const rects = rectsOf(onLayer(shapes, layer));
    return rects.length > 0 ? [label(name, place(rects))] : [];
  });
}

/** A gap between two corners can have no area. */
const marker = (rect: Rect, { access }: Rules): Rect => atLeast(rect, access.width / 2);

function layerItems(cell: CellGeometry, layer: string, stem: Parameters<typeof maskStyle>[0]): Item[] {
  const shapes = onLayer(allShapes(cell), layer);
  const masked = masksUpTo(MASK_STYLES[stem].length - 1).map((mask) =>
    rectsOf(shapes.filter((shape) => shape.mask === mask)),
  );
  return [
    area(maskStyle(stem, undefined), subtract(rectsOf(shapes), masked.flat())),
    ...masked.map((rects, i) => area(maskStyle(stem, i + 1), union(rects))),
  ];
}

/** A closed line through the gaps between the features of a conflict's odd cycle. */
function cyclePath({ close }: CellFeatures, { cycle = [] }: Conflict): Point[] {
  const gapBetween = (p: number, q: number): Rect[] =>
    close.filter(({ a, b }) => (a === p && b === q) || (a === q && b === p)).map(({ where }) => where);
  const gaps = cycle.flatMap((feature, i) => gapBetween(feature, cycle[(i + 1) % cycle.length])).map(centreOf);
  return [...gaps, ...gaps.slice(0, 1)];
}

/** For each close pair of a subgraph, a line across its gap, from the middle of one wire to that of the other. */
function subgraphLines({ features, close }: CellFeatures, members: readonly number[]): Point[][] {
  const pointNear = (feature: number, [x, y]: Point): Point => {
    const nearest = minBy(runsOf(features[feature].rects), (rect) => squaredDistance(rect, [x, y, x, y]))!;
    const [x0, y0, x1, y1] = grow(nearest, -Math.min(widthOf(nearest), heightOf(nearest)) / 2);
    return [Math.min(x1, Math.max(x0, x)), Math.min(y1, Math.max(y0, y))];
  };
  return close
    .filter(({ a, b }) => members.includes(a) && members.includes(b))
    .map(({ a, b, where }) => [a, b].map((feature) => pointNear(feature, centreOf(where))));
}

/** The lines that show what forces a conflict. */
export const causeLines = (coloring: CellFeatures, conflict: Conflict): Point[][] =>
  conflict.subgraph ? subgraphLines(coloring, conflict.subgraph) : [cyclePath(coloring, conflict)];

/** What forces a native conflict, in words. */
export function causeText({ features, maskCount }: CellFeatures, conflict: Conflict): string {
  const names = causeOf(conflict).map((i) => features[i].name);
  if (conflict.cycle) return `Odd cycle${conflict.throughRails ? ' through the rails' : ''}: ${names.join(' – ')}`;
  return `${maskCount} masks cannot colour ${listOf(names, Infinity)}${conflict.throughRails ? ' under the rail policy' : ''}`;
}

/** The masks of the pin layer, each conflict, and what forces it. */
export function coloringScene(cell: CellGeometry, rules: Rules, coloring: ChosenColoring | undefined): Scene {
  if (!coloring) return violationsScene(cell, rules, []);
  const { features, candidates, chosen } = coloring;
  const conflicts = exportedConflicts(coloring).flatMap((conflict): Item[] => {
    const { a, b, distance, where, subgraph, cycle = [] } = conflict;
    const title = subgraph
      ? causeText(coloring, conflict)
      : `Odd cycle: ${cycle.map((i) => features[i].name).join(', ')}`;
    return [
      ...causeLines(coloring, conflict).map((points): Item => ({ kind: 'line', style: 'cycle', points, title })),
      area('conflict', [marker(where, rules)], `${features[a].name} and ${features[b].name}, ${nm(distance)} apart`),
    ];
  });
  return sceneOf(cell, rules, [
    ...features.map(({ name, rects }, i) =>
      area(maskStyle('mask', candidates[chosen][i]), rects, `${name}, mask ${candidates[chosen][i]}`),
    ),
    ...cureItems(cell.marks),
    ...conflicts,
    ...features.map(({ name, rects }) => label(name.replace(/^obs(?=#\d+$)/, ''), anchorOf(rects))),
  ]);
}

/** From along and across the tracks to the cell's x and y, and back. */
export const turned = (rect: Rect, { access }: Rules): Rect =>
  access.direction === 'horizontal' ? rect : transpose(rect);

export function trackLines(cell: CellGeometry, rules: Rules): Item[] {
  const [, , extent, breadth] = turned([0, 0, cell.width, cell.height], rules);
  return trackPositions(rules, breadth).map((v) => {
    const [x0, y0, x1, y1] = turned([0, v, extent, v], rules);
    return line('track', [x0, y0], [x1, y1]);
  });
}

/** All that a via at this hit point can cover. */
export const hitRect = ({ track, lo, hi }: HitPointResult, rules: Rules): Rect =>
  grow(turned([lo, track, hi, track], rules), rules.via.size[0] / 2, rules.via.size[1] / 2);

export const hitStyle = (score: number): Style => `hit score${Math.ceil(4 * Math.min(1, score)) as 0 | 1 | 2 | 3 | 4}`;

export const hitTitle = (pin: string, { track, lo, hi, score }: HitPointResult, exact: boolean): string =>
  `${pin} on track ${toNm(track)}, ${toNm(lo)}..${toNm(hi)}: score ${exact ? '' : '≈ '}${Number(score.toPrecision(2))}`;

/** The tracks, the hit points shaded by score, and one access pattern or what blocks them all. */
export function accessScene(cell: CellGeometry, rules: Rules, access: CellAccess | undefined, shown = 0): Scene {
  const signals = cell.pins.filter(({ use }) => use === 'signal');
  const hitPoints = (access?.pins ?? []).flatMap(({ name, hitPoints }) =>
    hitPoints.map((hit) => area(hitStyle(hit.score), [hitRect(hit, rules)], hitTitle(name, hit, access!.exact))),
  );
  const pattern = access?.patterns[shown];
  const own = { ...cell, layout: undefined };
  const obstacles = pattern ? [area('obstacle', access.obstacles)] : [];
  // The access pattern covers the middle of a pin, so its name goes to the top.
  const topOf = (rects: Rect[]): Point => {
    const top = union(rects).at(-1)!;
    return [centreOf(top)[0], Math.min(cell.height, top[3] + rules.access.width / 4)];
  };
  return sceneOf(cell, rules, [
    area('metal', union(rectsOf(onLayer(lefShapes(cell), rules.pins.layer)))),
    ...signals.map(({ name, shapes }) => area('pin', union(rectsOf(onLayer(shapes, rules.pins.layer))), name)),
    ...trackLines(cell, rules),
    ...obstacles,
    ...hitPoints,
    ...(pattern
      ? patternItems(pattern)
      : [...layerItems(own, rules.access.layer, 'wire'), ...layerItems(own, rules.via.layer, 'via')]),
    ...(access?.blockedBy ?? []).flatMap(({ where, message }) =>
      where.map((rect) => area('blocker', [grow(rect, rules.access.width / 5)], message)),
    ),
    ...pinLabels({ ...cell, pins: signals }, rules.pins.layer, topOf),
  ]);
}

function patternItems({ wires, vias }: AccessPattern): Item[] {
  const owner = (pin: string | null): string => pin ?? 'an obstruction';
  return [
    ...wires.flatMap(({ pin, rect, needed, mask }) => [
      area(maskStyle('wire', mask), [needed], `Wire of ${owner(pin)}, mask ${mask}`),
      area('extension', subtract([rect], [needed]), `Extension of ${owner(pin)}`),
    ]),
    ...vias.map(({ pin, rect, mask }) =>
      area(maskStyle('via', mask), [grow(rect, -widthOf(rect) / 6)], `Via of ${owner(pin)}, mask ${mask}`),
    ),
  ];
}

/** The cell as it is, with what `check` found in it. */
export function violationsScene(cell: CellGeometry, rules: Rules, violations: readonly Violation[]): Scene {
  const wiring = violations.some(({ layer }) => layer !== rules.pins.layer);
  return sceneOf(cell, rules, [
    ...layerItems(cell, rules.pins.layer, 'mask'),
    ...cureItems(cell.marks),
    ...(wiring ? [...layerItems(cell, rules.access.layer, 'wire'), ...layerItems(cell, rules.via.layer, 'via')] : []),
    ...violations.map(({ rule, where, message }) => {
      const marks = where.map((rect) => marker(rect, rules));
      return area(rule === 'pins.sameMaskSpacing' ? 'conflict' : 'blocker', marks, message);
    }),
    ...pinLabels(cell, rules.pins.layer),
  ]);
}
