// Instances that cannot slide along a row are placed first, and cut the rows into segments. Abacus gives the others a
// legal start. Each segment with a violation is then solved by dynamic programming, for its instances' order; where
// that is not enough, instances are reordered or change segments. Only the dynamic programming is exact, and only
// within its windows and with the other instances held still.
import type { Steps } from '../../../base/steps.ts';
import { unchanged } from '../../../db/legalization.ts';
import type { Legalization, LegalizeOptions } from '../../../db/legalization.ts';
import { FillerPlacer } from './finish/fillers.ts';
import { finish } from './finish/finish.ts';
import { placementReasons } from './finish/reasons.ts';
import { placeGlobally } from './initial/global-placement.ts';
import { initialPlacement } from './initial/initial-placement.ts';
import { orientRows } from './initial/orient-rows.ts';
import { cellsOf } from './input.ts';
import type { LegalizeInput } from './input.ts';
import { greedy } from './optimize/greedy.ts';
import { assignAccess, optimal, recoverWirelength } from './optimize/optimal.ts';
import { Optimizer } from './optimize/optimizer.ts';
import { relocateIllegal } from './optimize/relocate.ts';

/** Makes a placement legal, and removes the conflicts between its instances. */
export function* legalize(given: LegalizeInput, options: LegalizeOptions): Steps<Legalization> {
  const { rows, railShort } = orientRows(given.design, cellsOf(given));
  if (railShort) return { ...unchanged(given.design), railShort };
  const instances = yield* placeGlobally(given);
  const input = { ...given, design: { ...given.design, rows, instances } };
  const { placement, lifted, widening } = initialPlacement(input, options);
  const fillers = new FillerPlacer(placement, lifted);

  const optimizer = new Optimizer(placement, options);
  const initialHpwl = placement.hpwl.length();
  const growth = yield* (options.method === 'greedy' ? greedy : optimal)(optimizer, options.grow);
  yield* relocateIllegal(optimizer);
  if (options.access) yield* assignAccess(optimizer);
  if (options.method === 'optimal' && !options.minimal) yield* recoverWirelength(optimizer, initialHpwl);

  const reasons = placementReasons(optimizer, options);
  const result = yield* finish(
    placement,
    fillers,
    placement.segments.flat(),
    lifted,
    widening + growth,
    options.variants,
  );
  return { ...result, rows, reasons: new Map([...reasons, ...result.reasons]) };
}
