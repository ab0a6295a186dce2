// Legalises some rows or cells of a working placement, or all of it, and gives the result as moves.
import { InputError } from '../../../base/errors.ts';
import { isFiller, outlineOf } from '../../../db/design.ts';
import type { Design, Instance } from '../../../db/design.ts';
import type { LegalizeOptions } from '../../../db/legalization.ts';
import { placedAt, samePlace } from '../../../db/moves.ts';
import type { Move, Place } from '../../../db/moves.ts';
import type { Net } from '../../../db/routing.ts';
import { grow, overlaps } from '../../../geometry/rect.ts';
import type { Interval, Rect } from '../../../geometry/rect.ts';
import { runSteps } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { legalize } from '../engine/index.ts';
import { cellsOf } from '../engine/input.ts';
import type { LegalizeInput } from '../engine/input.ts';
import { subdesignOf } from '../engine/subdesign.ts';
import type { Subdesign } from '../engine/subdesign.ts';

/** Rows are given by their y. */
export type Scope = { rows: number[] } | { instances: number[] } | 'all';

export interface SelectionResult {
  moves: Move[];
  /** For each instance in scope that is left with a violation: why it keeps that. */
  reasons: [index: number, reason: string][];
}

/** How many rows up or down a cell of a row or a selection may go. */
const ROWS_AWAY = 3;

/** `input` has the design as its file does. New fillers are left to the export. */
export async function legalizeSelection(
  input: LegalizeInput,
  places: ReadonlyMap<number, Place>,
  scope: Scope,
  options: Pick<LegalizeOptions, 'method' | 'minimal'>,
  context: JobContext,
): Promise<SelectionResult> {
  const working = input.design.instances.map((instance, i) => placedAt(instance, places.get(i)));
  const chosen = chosenBy(scope, input, working);
  if (chosen.size === 0) return { moves: [], reasons: [] };
  const { design, indices } = subdesignFor(input, working, places, scope === 'all' ? undefined : chosen);
  const work = legalize({ ...input, design }, { ...options, grow: false, variants: false, access: false });
  const result = await runSteps(work, context).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const remedy = scope === 'all' ? 'Unlock some cells, or give the design more rows.' : 'Legalise more rows at once.';
    throw new InputError(undefined, error.message.split('\n')[0], remedy);
  });

  if (result.railShort)
    throw new InputError(undefined, result.railShort, 'Give rows that touch the orientations N and FS in turn.');

  // Fillers are lifted only beside the instances in scope.
  const beside = (instance: Instance | undefined): Rect[] =>
    instance ? [grow(outlineIn(input, instance), input.site.height, 1)] : [];
  const around = indices.flatMap((index, i) =>
    scope !== 'all' && chosen.has(index) ? [working[index], result.instances[i]].flatMap(beside) : [],
  );
  const mayLift = (index: number): boolean =>
    chosen.has(index) || around.some((rect) => overlaps(rect, outlineIn(input, working[index])));

  return {
    moves: indices.flatMap((index, i) => {
      const after = result.instances[i];
      if (design.instances[i].fixed || after?.unplaced || (!after && !mayLift(index))) return [];
      const { x, y, orientation } = after ?? working[index];
      const place: Place = { x, y, orientation, ...(!after && { lifted: true }) };
      return moveTo(index, place, places.get(index), input.design.instances[index]);
    }),
    reasons: indices.flatMap((index): SelectionResult['reasons'] => {
      const reason = chosen.has(index) && result.reasons.get(working[index].name);
      return reason ? [[index, places.get(index)?.locked ? 'is locked' : reason]] : [];
    }),
  };
}

const outlineIn = ({ masters }: LegalizeInput, instance: Instance): Rect =>
  outlineOf(instance, masters[instance.master].cell);

function chosenBy(scope: Scope, input: LegalizeInput, working: readonly Instance[]): Set<number> {
  if (scope === 'all') return new Set(working.keys());
  if ('instances' in scope) return new Set(scope.instances.filter((index) => index in working));
  const isInRows = (instance: Instance): boolean => {
    const { inRows, height } = input.masters[instance.master].cell;
    if (!inRows || instance.unplaced) return false;
    return scope.rows.some((y) => instance.y < y + input.site.height && y < instance.y + height);
  };
  return new Set([...working.keys()].filter((index) => isInRows(working[index])));
}

/** The design for the engine, in which all that may not move is fixed. Without `chosen`, it is the whole design. */
function subdesignFor(
  input: LegalizeInput,
  working: readonly Instance[],
  places: ReadonlyMap<number, Place>,
  chosen: ReadonlySet<number> | undefined,
): Subdesign {
  const cells = cellsOf(input);
  const fillers = cells.map(isFiller);
  const wired = new Set(input.design.nets.instance.filter((index) => fillers[working[index]?.master]));
  const instances = working.map((instance, i) => {
    const isFree = !chosen || chosen.has(i) || (fillers[instance.master] && !wired.has(i));
    return isFree && !places.get(i)?.locked ? instance : { ...instance, fixed: true };
  });
  const design = { ...input.design, instances, routing: keptRouting(input.design, working) };
  if (!chosen || [...chosen].some((index) => working[index].unplaced))
    return { design, indices: [...instances.keys()] };
  const reach = ROWS_AWAY * input.site.height;
  const bands = [...chosen].map((index): Interval => {
    const [, y0, , y1] = outlineIn(input, working[index]);
    return [y0 - reach, y1 + reach];
  });
  return subdesignOf(design, cells, bands, input.site.height);
}

/** Without the wiring that an export drops for the moves made so far. */
function keptRouting({ routing, nets, instances }: Design, working: readonly Instance[]): Design['routing'] {
  const hasMoved = (net: number): boolean =>
    nets.instance.subarray(nets.first[net] ?? 0, nets.first[net + 1] ?? 0).some((i) => working[i] !== instances[i]);
  const kept = (net: Net, index: number): Net =>
    net.fixed || !hasMoved(index)
      ? net
      : { ...net, wires: net.wires.filter(({ special }) => special), vias: net.vias.filter(({ special }) => special) };
  return routing && { ...routing, nets: routing.nets.map(kept) };
}

function moveTo(index: number, place: Place, before: Place | undefined, inFile: Instance): Move[] {
  if (samePlace(place, before ?? inFile) && place.lifted === before?.lifted) return [];
  return [[index, samePlace(place, inFile) && !place.lifted ? null : place]];
}
