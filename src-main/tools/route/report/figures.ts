// What the wiring of a routed design amounts to, and which of its nets are not routed. Lengths are in nm.
import { compact, groupBy, sum, unique } from '../../../base/collections.ts';
import { at, listOf, plural } from '../../../base/text.ts';
import { toNm } from '../../../base/units.ts';
import { onLayer } from '../../../db/cell.ts';
import { wireLengthOf } from '../../../db/net-wiring.ts';
import type { NetWiring, Segment } from '../../../db/net-wiring.ts';
import type { MethodFigures, Patterning } from '../../../db/patterning.ts';
import type { DesignViolation } from '../../../db/violation.ts';
import type { WiredDef } from '../../../formats/def/stated-wiring.ts';
import { centreOf, mergeIntervals, subtractIntervals } from '../../../geometry/rect.ts';
import type { Interval } from '../../../geometry/rect.ts';
import { totalFigures } from '../../../report/design/methods.ts';
import { maskedLayers } from '../design.ts';
import type { RouteResult } from '../model.ts';
import type { RoutingJob, RoutingOutcome } from '../rounds.ts';
import { WEIGHTS } from '../weights.ts';

export interface LayerFigures extends MethodFigures {
  layer: string;
  patterned: boolean;
  /** On a routing layer. */
  wirelength?: number;
  /** On a cut layer. */
  vias?: number;
  violations: number;
}

export interface WiringFigures extends Patterning, MethodFigures {
  /** All of the method's, as they were used. */
  weights: Record<string, number>;
  nets: number;
  /** Along the centre lines, over NETS. */
  wirelength: number;
  vias: number;
  byLayer: LayerFigures[];
  /** If wiring was to be kept: the nets whose wiring has changed, and the share of the old wire that is still in place. */
  touched?: string[];
  keptShare?: number;
  passes: RouteResult['passes'];
}

export const allWiring = ({ wiring, fixed }: RoutingOutcome): NetWiring[] => [
  ...wiring.nets.values(),
  ...fixed.values(),
];

export function wiringFigures(
  { def, library, rules, process, method, weights, keep }: RoutingJob,
  outcome: RoutingOutcome,
): WiringFigures {
  const all = allWiring(outcome);
  const segments = groupBy(
    all.flatMap((own) => own.segments),
    ({ layer }) => layer,
  );
  const vias = [
    ...groupBy(
      all.flatMap((own) => own.vias),
      ({ via }) => via,
    ),
  ];
  const faults = groupBy(outcome.ofWiring.keys(), ({ layer }) => layer);
  const patterned = maskedLayers(rules, process);
  const byLayer = library.technology.layers.flatMap(({ name, type }): LayerFigures[] => {
    const amount =
      type === 'cut'
        ? sum(vias.map(([via, uses]) => (onLayer(via.shapes, name).length > 0 ? uses.length : 0)))
        : toNm(wireLengthOf({ segments: segments.get(name) ?? [] }));
    const violations = faults.get(name)?.length ?? 0;
    if (amount + violations === 0) return [];
    return [
      {
        layer: name,
        patterned: patterned.includes(name),
        [type === 'cut' ? 'vias' : 'wirelength']: amount,
        violations,
        ...outcome.verdict.figures.get(name),
      },
    ];
  });
  return {
    process,
    method,
    weights: { ...(method && WEIGHTS[method]), ...weights },
    ...totalFigures([...outcome.verdict.figures.values()]),
    nets: def.netNames.length,
    wirelength: toNm(sum(all.map(wireLengthOf))),
    vias: sum(all.map((own) => own.vias.length)),
    byLayer,
    ...(keep && { touched: outcome.touched.map((net) => def.netNames[net]), keptShare: keptShare(def, outcome) }),
    passes: outcome.passes,
  };
}

/** Of the centre lines that the design came with, the share that their nets still have. */
function keptShare({ stated }: WiredDef, { wiring }: RoutingOutcome): number {
  let [before, lost] = [0, 0];
  const total = (intervals: Interval[]): number => sum(intervals.map(([lo, hi]) => hi - lo));
  for (const [net, old] of stated.wiring.ROUTED) {
    const now = linesOf(wiring.nets.get(net)?.segments ?? []);
    for (const [line, intervals] of linesOf(old.segments)) {
      before += total(intervals);
      lost += total(subtractIntervals(intervals, now.get(line) ?? []));
    }
  }
  return before > 0 ? 1 - lost / before : 1;
}

/** The stretches that are wired, by layer and track. */
function linesOf(segments: readonly Segment[]): Map<string, Interval[]> {
  const lines = groupBy(segments, ({ layer, from, to }) =>
    from[1] === to[1] ? `${layer} y ${from[1]}` : `${layer} x ${from[0]}`,
  );
  const stretch = ({ from, to }: Segment): Interval => (from[1] === to[1] ? [from[0], to[0]] : [from[1], to[1]]);
  return new Map([...lines].map(([line, own]) => [line, mergeIntervals(own.map(stretch))]));
}

/** One for each place that the router could not reach, with its cause, and one for any other net that has no wiring. */
export function unroutedNets({ def }: RoutingJob, { leftovers, verdict }: RoutingOutcome): DesignViolation[] {
  const own = leftovers
    .filter(({ rule }) => rule === 'unrouted')
    .map(({ rule, layer, nets, where, cause = 'no path was found' }): DesignViolation => {
      const name = def.netNames[nets[0]];
      const message = `Net ${name} is not routed at ${at(centreOf(where))}: ${cause.replace(/\.$/, '')}.`;
      return { rule, layer, instances: [], nets: [name], where: [where], message };
    });
  const named = new Set(own.map(({ nets }) => nets![0]));
  return [...own, ...verdict.unrouted.listed.filter(({ nets }) => !named.has(nets![0]))];
}

export function routingNotes({ def, keep }: RoutingJob, { notes, addedTracks }: RoutingOutcome): string[] {
  const namesOf = (isFixed: boolean): string[] =>
    unique(
      def.stated.irregular.flatMap(({ net, state }) => ((state !== 'ROUTED') === isFixed ? def.netNames[net] : [])),
    );
  const [redrawn, avoided] = [namesOf(false), namesOf(true)];
  const replaced = def.stated.wiring.ROUTED.size;
  return compact([
    ...notes,
    addedTracks.length > 0 &&
      `The DEF has no TRACKS for ${listOf(unique(addedTracks.map(({ layer }) => layer)))}, so design.def has them from the deck or the LEF.`,
    !keep &&
      replaced > 0 &&
      `The wiring that ${plural(replaced, 'net')} came with is replaced. --keep keeps what is legal.`,
    keep && redrawn.length > 0 && `Slanted or styled wires cannot be kept, and are replaced: ${listOf(redrawn)}.`,
    avoided.length > 0 &&
      `Fixed wires that are slanted or styled are avoided, but neither joined nor coloured: ${listOf(avoided)}.`,
  ]);
}
