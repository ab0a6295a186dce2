// The verdict on a via layer's masks, from the drawn and the written shapes alone.
import { groupBy } from '../../../base/collections.ts';
import { violationAt } from '../../../check/masks/markers.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import { boundsOf, grow, squaredDistance } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder } from '../../../geometry/rect-index.ts';
import type { ViaRules } from '../model.ts';
import { holesOf, readMasks } from './layout.ts';
import type { Hole, Report } from './layout.ts';
import { groupsOfTemplates } from './templates.ts';

export function checkViaMasks(sheet: Sheet, shapes: MaskShapes, rules: ViaRules): MaskVerdict {
  const violations: Violation[] = [];
  const report: Report = (rule, where, text) => violations.push(violationAt(rule, where, text));
  const holes = holesOf(sheet, rules);
  const near = finder(holes, ({ box }) => box);
  readMasks(holes, near, shapes, rules, report);
  const groups = groupsOfTemplates(holes, near, shapes, rules, report).filter(({ length }) => length > 1);

  const printed = holes.filter(({ mask }) => mask > 0);
  const conflicts = printed.flatMap((hole) =>
    near(grow(hole.box, rules.lithoPitch))
      .filter((other) => other.mask === hole.mask && other.group > hole.group && tooClose(hole, other, rules))
      .map((other) => [hole, other]),
  );
  const hotspots = findHotspots(printed, near, rules);
  const strays = printed.filter(({ bar, mask }) => bar && mask > rules.directMasks);
  const amongBars = (pair: readonly Hole[]): boolean => pair.every(({ bar }) => bar);
  const violationOf = (rule: string, some: readonly Hole[], text: string): Violation =>
    violationAt(rule, boundsOf(some.map(({ box }) => box)), `Mask ${some[0].mask} has ${text}`);
  const markable = [
    ...conflicts.map((pair) => violationOf(amongBars(pair) ? 'bar conflict' : 'conflict', pair, 'two vias too close')),
    ...hotspots.map((hotspot) => violationOf('hotspot', hotspot.holes, `the pattern ${hotspot.name}`)),
    ...strays.map((hole) => violationOf('bar', [hole], 'a bar via, but does not print directly')),
  ];

  // A violation's marker is the box around its vias.
  const markers = new Set(shapes.markers?.map(String));
  const places = new Set(markable.map(({ where }) => String(where)));
  for (const marker of shapes.markers ?? []) {
    if (!places.has(String(marker))) report('marker', marker, 'A marker marks no violation');
  }
  return {
    marked: markable.filter(({ where }) => markers.has(String(where))),
    violations: [...violations, ...markable.filter(({ where }) => !markers.has(String(where)))],
    figures: {
      conflicts: conflicts.length,
      groupConflicts: new Set(conflicts.map(([a, b]) => `${a.group} ${b.group}`)).size,
      barConflicts: conflicts.filter(amongBars).length,
      strayBars: strays.length,
      hotspots: hotspots.length,
      cost: conflicts.length + hotspots.length,
      vias: holes.length,
      bars: holes.filter(({ bar }) => bar).length,
      groups: groups.length,
      groupedVias: groups.flat().length,
    },
  };
}

function tooClose(a: Hole, b: Hole, { lithoPitch, hole }: ViaRules): boolean {
  if (a.bar || b.bar) return squaredDistance(a.box, b.box) < (lithoPitch - hole[0]) ** 2;
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2 < lithoPitch ** 2;
}

/** Slides each hotspot pattern over the written masks. One for each pattern, place and mask, with its vias. */
function findHotspots(
  holes: readonly Hole[],
  near: (window: Rect) => Hole[],
  { hotspots }: ViaRules,
): { name: string; holes: Hole[] }[] {
  if (!hotspots) return [];
  const [pitchX, pitchY] = hotspots.grid;
  const reach = Math.max(...hotspots.patterns.flatMap(({ columns, rows }) => [columns * pitchX, rows * pitchY]));
  const patterns = hotspots.patterns.map((pattern) => ({
    ...pattern,
    sites: pattern.groups.flatMap((group, label) => group.map(([column, row]) => ({ column, row, label }))),
  }));

  return holes.flatMap((anchor) => {
    const around = near([anchor.x - reach, anchor.y - reach, anchor.x + reach, anchor.y + reach])
      .filter(({ mask }) => mask === anchor.mask)
      .map((hole) => ({ hole, right: (hole.x - anchor.x) / pitchX, up: (hole.y - anchor.y) / pitchY }));
    return patterns.flatMap(({ name, columns, rows, sites, groups }) => {
      const { column, row } = sites[0];
      const seen = around.filter(({ right, up }) => within(column + right, columns) && within(row + up, rows));
      if (seen.length !== sites.length) return [];
      const found = sites.flatMap((site) => {
        const match = seen.find(({ right, up }) => column + right === site.column && row + up === site.row);
        return match && !match.hole.bar ? { hole: match.hole, label: site.label } : [];
      });
      if (found.length < sites.length) return [];
      const written = [...groupBy(found, ({ hole }) => hole.group).values()];
      const agree =
        written.length === groups.length &&
        written.every((group) => group.every(({ label }) => label === group[0].label));
      return agree ? { name, holes: found.map(({ hole }) => hole) } : [];
    });
  });
}

const within = (position: number, sites: number): boolean => position > -0.5 && position < sites - 0.5;
