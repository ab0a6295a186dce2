// Fixed instances, macros, taps and multi-row instances are placed first, one at a time. They cut the rows into
// segments.
import { InputError } from '../../../../base/errors.ts';
import { nm } from '../../../../base/text.ts';
import { ceilTo, floorTo } from '../../../../base/units.ts';
import { footprintOf, haloOf, isTap } from '../../../../db/design.ts';
import { subtractIntervals } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { PENALTY } from '../rules/penalty.ts';
import type { Configuration } from '../state/configuration.ts';
import { isOriginalPlace } from '../state/instance.ts';
import type { PlacedInstance, Segment } from '../state/instance.ts';
import type { Placement } from '../state/placement.ts';

/** To avoid a conflict, such an instance tries this many sites to either side, and moves up to this many rows. */
const SIDESTEP = 8;
const ROWS_FOR_A_CONFLICT = 4;

export const isImmovable = (placement: Placement, instance: PlacedInstance): boolean =>
  instance.original.fixed || !placement.masterOf(instance).cell.inRows;

/** Places the instances that cannot be in a segment, and returns the rest. */
export function preplaceInstances(placement: Placement, instances: readonly PlacedInstance[]): PlacedInstance[] {
  const { design, masters } = placement.input;
  const heights = new Set(placement.floorplan.levels.flatMap(({ rows }) => rows.map(({ height }) => height)));
  const standsAlone = masters.map(({ cell }) => isTap(cell) || !heights.has(cell.height));
  // A segment can neither confine an instance to a region that others may enter, nor keep a halo clear.
  const isPreplaced = ({ original }: PlacedInstance): boolean =>
    standsAlone[original.master] ||
    !!original.halo ||
    (original.region !== undefined && !design.regions[original.region].fence);

  for (const instance of instances)
    if (isImmovable(placement, instance) && !instance.original.unplaced) preplace(placement, instance);
  const movable = instances.filter((instance) => !isImmovable(placement, instance));
  // Those that can stay where they are go first.
  const preplaced = new Set(movable.filter((instance) => isPreplaced(instance) || placement.isHeld(instance)));
  const displaced: PlacedInstance[] = [];
  for (const instance of preplaced) {
    if (canStay(placement, instance)) preplace(placement, instance);
    else displaced.push(instance);
  }
  displaced.sort((a, b) => b.config.height - a.config.height || b.config.width - a.config.width);
  for (const instance of displaced) {
    const { config, x, y } = bestPosition(placement, instance);
    placement.move(instance, config, x, y);
    preplace(placement, instance);
  }
  return movable.filter((instance) => !preplaced.has(instance));
}

function canStay(placement: Placement, instance: PlacedInstance): boolean {
  const positions = positionsOn(placement, instance, placement.floorplan.levelFrom(instance.y), 0);
  if (!positions.some(({ config, x, y }) => isOriginalPlace(instance, config, x, y))) return false;
  return placement.isHeld(instance) || placement.penaltyAt(instance) < PENALTY.conflict;
}

type Position = Pick<PlacedInstance, 'config' | 'x' | 'y'>;

/** What an instance keeps clear on its left, below, on its right and above: its padding or its halo. */
function marginsOf(placement: Placement, instance: PlacedInstance, config: Configuration, step: number): Rect {
  const [[left, right], halo] = [placement.masterOf(instance).padding, haloOf(instance.original, config.orientation)];
  return [Math.max(left * step, halo[0]), halo[1], Math.max(right * step, halo[2]), halo[3]];
}

/** Makes an instance an obstacle where it is. */
export function preplace(placement: Placement, instance: PlacedInstance): void {
  const { cell } = placement.masterOf(instance);
  const { x, y, config } = instance;
  const [left, below, right, above] = marginsOf(placement, instance, config, placement.input.site.width);
  const covered = cell.class[0] === 'COVER' ? [] : footprintOf({ x, y, orientation: config.orientation }, cell);
  for (const [x0, y0, x1, y1] of covered) placement.floorplan.block([x0 - left, y0 - below, x1 + right, y1 + above]);
  if (cell.inRows || config.features.length > 0) placement.addPreplaced(instance);
}

/** The free positions on a level that are nearest to an instance, and those up to `sidestep` sites from them. */
function positionsOn(placement: Placement, instance: PlacedInstance, level: number, sidestep: number): Position[] {
  const { floorplan } = placement;
  const { cell } = placement.masterOf(instance);
  const positions: Position[] = [];
  for (const row of floorplan.levels[level]?.rows ?? []) {
    const configs = placement.orientedIn(instance, row);
    const spans = configs.length > 0 ? floorplan.spansFor(cell, level, row, instance.original.region) : [];
    for (const config of configs) {
      const [left, below, right, above] = marginsOf(placement, instance, config, row.step);
      const underHalo = below + above > 0 ? floorplan.levelsIn(row.y - below, row.y + cell.height + above) : [0, 0];
      const blocked = floorplan.levels.slice(...underHalo).flatMap((other) => other.blocked);
      for (const [lo, hi] of subtractIntervals(spans, blocked)) {
        const first = row.x + ceilTo(lo + left - row.x, row.step);
        const last = row.x + floorTo(hi - right - cell.width - row.x, row.step);
        const nearest = Math.min(last, Math.max(first, row.x + floorTo(instance.x - row.x + row.step / 2, row.step)));
        const reach = sidestep * row.step;
        for (let x = Math.max(first, nearest - reach); x <= Math.min(last, nearest + reach); x += row.step)
          positions.push({ config, x, y: row.y });
      }
    }
  }
  return positions;
}

function bestPosition(placement: Placement, instance: PlacedInstance): Position {
  const { levels } = placement.floorplan;
  const { height } = placement.input.site;
  let best: Position | undefined;
  let least = Infinity;
  for (const level of placement.floorplan.levelsNear(instance.y)) {
    if (Math.abs(levels[level].y - instance.y) > least) break;
    for (const position of positionsOn(placement, instance, level, SIDESTEP)) {
      const { config, x, y } = position;
      const distance = Math.abs(x - instance.x) + Math.abs(y - instance.y) + Number(config !== instance.config);
      if (distance >= least) continue;
      const conflicts = placement.penaltyAt(instance, config, x, y) / PENALTY.conflict;
      const cost = distance + conflicts * ROWS_FOR_A_CONFLICT * height;
      if (cost < least) [best, least] = [position, cost];
    }
  }
  if (best) return best;
  const { cell } = placement.masterOf(instance);
  const size = `${nm(cell.width)} wide and ${nm(cell.height)} high`;
  throw noRoom(placement, instance, `no free stretch of rows that suits its site and its rails is ${size}`);
}

export function noRoom(placement: Placement, instance: PlacedInstance, cause: string): InputError {
  if (placement.input.design.rows.length === 0)
    return new InputError(undefined, 'the design has no ROW to place its cells in.', 'Give a DEF with its floorplan.');
  const { name, region } = instance.original;
  const place = region === undefined ? '' : ` in region ${placement.input.design.regions[region].name}`;
  return new InputError(
    undefined,
    `there is no legal place for ${name} (${placement.masterOf(instance).cell.name})${place}: ${cause}.`,
    'Give the design more rows, free some sites, or try --grow.',
  );
}

export function cutSegments(placement: Placement): void {
  const { floorplan } = placement;
  floorplan.levels.forEach((level, index) => {
    const regions = [undefined, ...new Set(level.fences.map(({ region }) => region))];
    const segments = level.rows.flatMap((row) =>
      regions.flatMap((region) =>
        floorplan.freeSpans(level, row, region).map(([lo, hi]): Segment => {
          const x = row.x + ceilTo(lo - row.x, row.step);
          const sites = Math.floor((hi - x) / row.step);
          return { level: index, row, x, sites, region, instances: [], touched: false };
        }),
      ),
    );
    placement.segments[index] = segments.filter(({ sites }) => sites > 0).sort((a, b) => a.x - b.x);
  });
}
