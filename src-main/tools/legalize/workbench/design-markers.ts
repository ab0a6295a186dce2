// The check of a whole design, for the Placement view.
import { checkPlacement } from '../../../check/placement/index.ts';
import { markersOf } from '../../../check/placement/markers.ts';
import type { Markers } from '../../../check/placement/markers.ts';
import type { Design } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import type { Rules } from '../../../db/rules.ts';
import type { Waiver } from '../../../db/verdict.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import { Waivers } from '../../../formats/waivers.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { defineTask } from '../../../runtime/jobs/task.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';

export interface PlacedDesign {
  design: Design;
  library: Library;
  rules: Rules;
  /** The nets that have lost wiring, by name. The checker sees none of them if no net has any left. */
  stripped: string[];
  waivers: readonly Waiver[];
}

const MAX_MARKERS = 100_000;
/** The check of fewer instances is over in about the time that a thread takes to start. */
const LARGE_DESIGN = 1000;

function markersHere({ design, library, rules, stripped, waivers: stored }: PlacedDesign): Markers {
  const waivers = new Waivers(stored);
  const isWaived = waivers.isEmpty ? undefined : (violation: DesignViolation) => waivers.matches(violation);
  const verdict = checkPlacement(design, library, rules, { maxListed: MAX_MARKERS, isWaived });
  const { count, listed } = verdict.unrouted;
  const seen = new Set(listed.map(({ nets }) => nets![0]));
  const isUnseen = (net: string): boolean =>
    !seen.has(net) && !waivers.matches({ rule: 'unrouted', nets: [net], where: [], message: '' });
  const unseen = count > listed.length ? [] : stripped.filter(isUnseen);
  return { ...markersOf(verdict), unrouted: count + unseen.length };
}

export const markersTask = defineTask('legalize.markers', markersHere);

/** A long check can be cancelled, and holds up no edit. */
export const designMarkers = (placed: PlacedDesign, context: JobContext): Markers | Promise<Markers> =>
  placed.design.instances.length < LARGE_DESIGN ? markersHere(placed) : inThread(markersTask, placed, context);
