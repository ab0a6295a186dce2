import { maxOf } from '../../../../base/collections.ts';
import { InputError } from '../../../../base/errors.ts';
import { grown, isFiller } from '../../../../db/design.ts';
import type { LegalizeOptions } from '../../../../db/legalization.ts';
import { cellsOf } from '../input.ts';
import type { LegalizeInput } from '../input.ts';
import type { PlacedInstance } from '../state/instance.ts';
import { Placement } from '../state/placement.ts';
import { assignSegments } from './assign-segments.ts';
import { cutSegments, preplaceInstances } from './preplace.ts';

interface InitialPlacement {
  placement: Placement;
  /** The fillers, which are taken out until the other instances have their places. */
  lifted: PlacedInstance[];
  /** The length that was added to the rows. */
  widening: number;
}

/**
 * Puts every instance on sites, without overlap. With `grow`, rows that cannot hold them all are lengthened until they
 * can, to twice their length at the most.
 */
export function initialPlacement(input: LegalizeInput, { access, grow }: LegalizeOptions): InitialPlacement {
  const fillerMasters = cellsOf(input).map(isFiller);
  const longest = maxOf(input.design.rows, ({ sites }) => sites);
  let firstError: InputError | undefined;
  for (let sites = 0; ; sites += Math.max(1, sites >> 2)) {
    const widening = sites * input.site.width;
    const design = grown(input.design, widening);
    const placement = new Placement({ ...input, design }, access, grow ? widening : undefined);
    const isLifted = ({ original, index }: PlacedInstance): boolean =>
      fillerMasters[original.master] && !original.fixed && !placement.hpwl.isConnected(index);
    try {
      const kept = placement.instances.filter((instance) => !isLifted(instance));
      const movable = preplaceInstances(placement, kept);
      cutSegments(placement);
      assignSegments(placement, movable);
      return { placement, lifted: placement.instances.filter(isLifted), widening };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      firstError ??= error;
      if (!grow || sites >= longest) throw firstError;
    }
  }
}
