// Via layouts in nm, and the best grouping of a small one by enumeration.
import { fromNm } from '../../src-main/base/units.ts';
import { around, boundsOf, touches } from '../../src-main/geometry/rect.ts';
import { seededRandom } from '../../src-main/solve/random.ts';

/** A via is [x, y], or with its width and height. */
export const viaRect = ([x, y, width = 14, height = width]) => around([x, y], width / 2, height / 2).map(fromNm);
export const viaSheet = (vias, masks?) => ({ name: 'top', bounds: [0, 0, 0, 0], rects: vias.map(viaRect), masks });

export const viaRules = ({ hole = 14, minPitch = 34, maxPitch = 56, lithoPitch = 80, ...rest } = {}) => ({
  method: 'exact',
  masks: 2,
  directMasks: 0,
  maxGroup: 4,
  overlap: false,
  hole: [fromNm(hole), fromNm(hole)],
  minPitch: fromNm(minPitch),
  maxPitch: fromNm(maxPitch),
  lithoPitch: fromNm(lithoPitch),
  ...rest,
});

/** About `count` vias on a share of the sites of a square grid. */
export function randomVias(count, { share = 0.25, pitch = 45, bars = 0, seed = 1 } = {}) {
  const random = seededRandom(seed);
  const side = Math.round(Math.sqrt(count / share));
  return Array.from({ length: side * side }, (_, i) => [pitch * (i % side), pitch * Math.floor(i / side)])
    .filter(() => random() < share)
    .map((via) => (random() < bars ? [...via, 28, 14] : via));
}

function* partitions([first, ...rest]) {
  if (first === undefined) return yield [];
  for (const groups of partitions(rest)) {
    yield [[first], ...groups];
    for (const group of groups) yield groups.map((other) => (other === group ? [first, ...group] : other));
  }
}

function* products([first, ...rest]) {
  if (!first) return yield [];
  for (const tail of products(rest)) for (const value of first) yield [value, ...tail];
}

/** Every legal solution, with its conflicts, hotspots and grouped vias. */
export function* allSolutions({ rects, masks: given }, rules) {
  const vias = rects
    .map((box, i) => ({ box, x: (box[0] + box[2]) / 2, y: (box[1] + box[3]) / 2, given: given?.[i] }))
    .map((via) => ({ ...via, bar: via.box[2] - via.box[0] !== rules.hole[0] }))
    .sort((a, b) => a.x - b.x || a.y - b.y);
  const gap = (a, b, i) => Math.max(0, a.box[i] - b.box[i + 2], b.box[i] - a.box[i + 2]);
  const close = (a, b) =>
    a.bar || b.bar
      ? Math.hypot(gap(a, b, 0), gap(a, b, 1)) < rules.lithoPitch - rules.hole[0]
      : Math.hypot(a.x - b.x, a.y - b.y) < rules.lithoPitch;
  const inRange = (a, b) => ((pitch) => pitch >= rules.minPitch && pitch <= rules.maxPitch)(b.x - a.x + b.y - a.y);
  const isRun = (group) =>
    group.length <= rules.maxGroup &&
    ['x', 'y'].some((axis) => group.every((via) => via[axis] === group[0][axis])) &&
    group.slice(1).every((via, i) => !via.bar && !group[i].bar && inRange(group[i], via));
  const takes = (group, mask) =>
    group.every((via) =>
      via.given ? via.given === mask + 1 : !via.bar || !rules.directMasks || mask < rules.directMasks,
    ) &&
    (group.length === 1 || mask >= rules.directMasks);
  const masks = [0, 1, 2, 3].slice(0, rules.masks);

  for (const groups of partitions(vias)) {
    if (!groups.every(isRun)) continue;
    const boxes = groups.map((group) => boundsOf(group.map(({ box }) => box)));
    const between = groups.flatMap((first, i) =>
      groups.slice(0, i).map((second, j) => ({
        i,
        j,
        touch: touches(boxes[i], boxes[j]),
        near: first.flatMap((a) => second.filter((b) => close(a, b))).length,
      })),
    );
    if (!rules.overlap && between.some(({ touch }) => touch)) continue;
    for (const colors of products(groups.map((group) => masks.filter((mask) => takes(group, mask))))) {
      const alike = between.filter(({ i, j }) => colors[i] === colors[j]);
      if (alike.some(({ touch }) => touch)) continue;
      const onMask = (mask) => groups.filter((_, i) => colors[i] === mask);
      yield {
        conflicts: alike.reduce((total, { near }) => total + near, 0),
        hotspots: rules.hotspots ? masks.flatMap((mask) => matches(onMask(mask), rules.hotspots)).length : 0,
        grouped: groups.filter(({ length }) => length > 1).flat().length,
      };
    }
  }
}

const picture = (groups) => String(groups.map((group) => group.map(String).sort().join('-')).sort());

function matches(groups, { grid, patterns }) {
  return patterns.flatMap(({ columns, rows, groups: drawn }) =>
    groups.flat().filter((anchor) => {
      const siteOf = ({ x, y, bar }) => [
        (x - anchor.x) / grid[0] + drawn[0][0][0],
        (y - anchor.y) / grid[1] + drawn[0][0][1],
        ...(bar ? ['bar'] : []),
      ];
      const inside = ([x, y]) => x > -0.5 && x < columns - 0.5 && y > -0.5 && y < rows - 0.5;
      const seen = groups.map((group) => group.map(siteOf).filter(inside)).filter(({ length }) => length);
      return picture(seen) === picture(drawn);
    }),
  );
}
