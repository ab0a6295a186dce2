// Takes a placement from the workbench as it is, and only redoes the fillers around the instances that have moved.
import type { Steps } from '../../../base/steps.ts';
import { isFiller, isPlaced, outlineOf } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import type { Legalization } from '../../../db/legalization.ts';
import { placedAt } from '../../../db/moves.ts';
import type { Place } from '../../../db/moves.ts';
import { grow, overlaps } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { FillerPlacer } from './finish/fillers.ts';
import { finish } from './finish/finish.ts';
import { segmentUnder } from './initial/assign-segments.ts';
import { orientRows } from './initial/orient-rows.ts';
import { cutSegments, preplace } from './initial/preplace.ts';
import { cellsOf } from './input.ts';
import type { LegalizeInput } from './input.ts';
import { byX, segmentEnd } from './state/instance.ts';
import type { PlacedInstance } from './state/instance.ts';
import { Placement } from './state/placement.ts';

/** `input` has the design as its DEF does. A filler that is marked `lifted` is looked at again, and stays if it can. */
export function* refill(input: LegalizeInput, places: ReadonlyMap<number, Place>): Steps<Legalization> {
  const instances = input.design.instances.map((instance, i) => placedAt(instance, places.get(i)));
  const { rows, railShort } = orientRows(input.design, cellsOf(input));
  const placement = new Placement({ ...input, design: { ...input.design, rows } }, false);
  for (const [index, instance] of instances.entries())
    placement.move(placement.instances[index], placement.configurations.of(instance), instance.x, instance.y);
  const placed = placement.instances.filter(({ index }) => !instances[index].unplaced);
  const mayLift = ({ index, original }: PlacedInstance): boolean => {
    const [{ cell }, place] = [input.masters[original.master], places.get(index)];
    const isHeld = original.fixed || place?.locked || placement.hpwl.isConnected(index);
    // Only single-row fillers can be put back.
    return isFiller(cell) && !isHeld && (cell.height === input.site.height || !!place?.lifted);
  };
  const fillers = placed.filter(mayLift);
  for (const instance of placed) if (!mayLift(instance)) preplace(placement, instance);
  cutSegments(placement);

  const outline = (instance: Instance): Rect => outlineOf(instance, input.masters[instance.master].cell);
  const changes = [...places]
    .filter(([i, { lifted }]) => lifted || instances[i] !== input.design.instances[i])
    .flatMap(([i]) => [input.design.instances[i], instances[i]].filter(isPlaced).map(outline));
  const isNearChange = touchSegments(placement, changes);
  const filler = new FillerPlacer(placement, fillers);
  const lifted: PlacedInstance[] = [];
  for (const instance of fillers.toSorted(byX)) {
    const segment = segmentUnder(placement, instance);
    if (segment ? segment.touched : isNearChange(outline(instances[instance.index]))) lifted.push(instance);
    else segment?.instances.push(instance);
  }
  const touched = placement.segments.flat().filter((segment) => segment.touched);
  const result = yield* finish(placement, filler, touched, lifted);
  // An unplaced instance stays as the input has it.
  const final = result.instances.map((one, i) => (instances[i].unplaced ? instances[i] : one));
  return { ...result, rows, railShort, instances: final };
}

/** Marks the segments within reach of the changes as touched. Returns a test of whether a box is within that reach. */
function touchSegments({ floorplan, segments, abutment }: Placement, changes: readonly Rect[]): (box: Rect) => boolean {
  const byLevel = floorplan.levels.map((): Rect[] => []);
  const levelsOf = (box: Rect): Rect[][] => byLevel.slice(...floorplan.levelsIn(box[1], box[3]));
  for (const change of changes) {
    const zone = grow(change, abutment.reach, abutment.acrossRows ? abutment.reach : 0);
    for (const zones of levelsOf(zone)) zones.push(zone);
  }
  const isNearChange = (box: Rect): boolean => levelsOf(box).some((zones) => zones.some((zone) => overlaps(zone, box)));
  for (const segment of segments.flat())
    segment.touched = isNearChange([segment.x, segment.row.y, segmentEnd(segment), segment.row.y + segment.row.height]);
  return isNearChange;
}
