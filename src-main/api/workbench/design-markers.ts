// The check of a whole design, for the Placement view.
import { checkPlacement } from '../../check/placement/index.ts';
import { markersOf } from '../../check/placement/markers.ts';
import type { Markers } from '../../check/placement/markers.ts';
import type { JobContext } from '../../jobs/jobs.ts';
import type { Design } from '../../model/design.ts';
import type { Library } from '../../model/library.ts';
import type { Rules } from '../../model/rules.ts';
import { inThread } from '../thread.ts';

export interface PlacedDesign {
  design: Design;
  library: Library;
  rules: Rules;
}

const MAX_MARKERS = 100_000;
/** The check of fewer instances is over in about the time that a thread takes to start. */
const LARGE_DESIGN = 1000;

export const markersHere = ({ design, library, rules }: PlacedDesign): Markers =>
  markersOf(checkPlacement(design, library, rules, { maxListed: MAX_MARKERS }));

/** A long check can be cancelled, and holds up no edit. */
export const designMarkers = (placed: PlacedDesign, context: JobContext): Markers | Promise<Markers> =>
  placed.design.instances.length < LARGE_DESIGN ? markersHere(placed) : inThread('markers', placed, context);
