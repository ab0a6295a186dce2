// Transistors and nets from shapes, by comparing every feature with every other.
import { groupBy, remember, sum, unique } from '../../base/collections.ts';
import { clusters } from '../../base/disjoint-sets.ts';
import { at, listOf } from '../../base/text.ts';
import type { Circuit, DeviceStack, Drawing, Polarity, Transistor } from '../../db/circuit.ts';
import type { Violation } from '../../db/violation.ts';
import {
  boundsOf,
  centreOf,
  holdsPoint,
  meets,
  overlaps,
  sharedLength,
  totalArea,
  touches,
} from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';

/** A diffusion or a transistor's gate, with a rectangle of it. */
export interface Terminal {
  rect: Rect;
  net: string;
}

export interface Extraction {
  circuit: Circuit;
  /** In an order that depends only on the diffusion and the poly. */
  terminals: Terminal[];
  /** Pins that are shorted (which `pins` names), split or without a label, and gates that join more than two diffusions. */
  violations: (Violation & { pins?: string[] })[];
  netAt: (layer: string, point: Point) => string | undefined;
}

interface Feature {
  layer: string;
  rects: Rect[];
  bounds: Rect;
}

const featuresOn = (layer: string, rects: readonly Rect[]): Feature[] =>
  clusters(rects, touches).map((group) => ({ layer, rects: group, bounds: boundsOf(group) }));

const meet = (a: Feature, b: Feature): boolean => overlaps(a.bounds, b.bounds) && meets(a.rects, b.rects);

/** The length of the edges along which two features touch. */
const sharedEdge = (a: Feature, b: Feature): number =>
  sum(a.rects.flatMap((rect) => b.rects.map((other) => sharedLength(rect, other))));

/** Labels that name no pin are passed over. Other nets are named by where they lie. */
export function extractCircuit(
  { layers, labels, width: cellWidth }: Drawing,
  stack: DeviceStack,
  pins: Circuit['pins'],
): Extraction {
  const on = (layer?: string): Rect[] => (layer !== undefined && Object.hasOwn(layers, layer) ? layers[layer] : []);
  const poly = subtract(on(stack.poly), on(stack.gateCut));
  const active = union(on(stack.active));
  const diffusion = subtract(active, poly);
  const gates = featuresOn(stack.poly, subtract(active, diffusion));
  const features = unique([stack.active, stack.poly, ...stack.links.flat()]).flatMap((layer) =>
    featuresOn(layer, layer === stack.active ? diffusion : layer === stack.poly ? poly : on(layer)),
  );
  const linked = (a: Feature, b: Feature): boolean =>
    meet(a, b) && stack.links.some((link) => a.layer !== b.layer && link.includes(a.layer) && link.includes(b.layer));
  const netOf = new Map(clusters(features, linked).flatMap((net) => net.map((feature) => [feature, net])));
  const find = (layer: string, point: Point): Feature[] | undefined =>
    netOf.get(features.find((p) => p.layer === layer && holdsPoint(p.rects, point))!);

  const named = labels.flatMap(({ text, layer, at }) => {
    const net = pins.some(({ name }) => name === text) && find(layer, at);
    return net ? [{ text, layer, at, net }] : [];
  });
  const names = new Map(named.map(({ net, text }) => [net, text]));
  const nameOf = (net: Feature[]): string =>
    remember(names, net, () => `${net[0].layer} at ${at(centreOf(net[0].rects[0]))}`);
  const typeOf = ({ rects }: Feature): Polarity =>
    on(stack.well).some((well) => overlaps(well, rects[0])) ? 'p' : 'n';

  const violations = labelViolations(named, pins, labels.at(0)?.layer ?? stack.active, cellWidth);
  const diffusions = features.filter(({ layer }) => layer === stack.active);
  const ungated = new Set(diffusions);
  const gateTerminals: Terminal[] = [];
  const transistors = gates.flatMap((gate): Transistor[] => {
    const sides = diffusions.filter((side) => touches(gate.bounds, side.bounds) && sharedEdge(gate, side) > 0);
    // A dummy over the end of the diffusion switches nothing.
    if (sides.length < 2) return [];
    for (const side of sides) ungated.delete(side);
    const [left, right] = sides.sort((a, b) => a.bounds[0] - b.bounds[0]).map((side) => nameOf(netOf.get(side)!));
    const centre = centreOf(gate.bounds);
    if (sides.length > 2) {
      const message = `The gate at ${at(centre)} joins ${sides.length} diffusions.`;
      violations.push({ rule: 'circuit', layer: stack.poly, message, where: gate.rects });
    }
    const width = Math.round(sum(sides.map((side) => sharedEdge(gate, side))) / 2);
    const length = Math.round(totalArea(gate.rects) / width);
    const net = nameOf(find(stack.poly, centreOf(gate.rects[0]))!);
    gateTerminals.push({ rect: gate.rects[0], net });
    return [{ type: typeOf(gate), gate: net, left, right, width, length, x: centre[0] }];
  });
  const islands = [...ungated]
    .filter((feature) => netOf.get(feature)!.length > 1)
    .map((feature) => ({ type: typeOf(feature), net: nameOf(netOf.get(feature)!), x: centreOf(feature.bounds)[0] }));
  return {
    circuit: {
      pins: pins.map(({ name, use }) => ({ name, use })),
      transistors: transistors.sort((a, b) => a.x - b.x),
      islands,
    },
    terminals: [
      ...gateTerminals,
      ...diffusions.map((side) => ({ rect: side.rects[0], net: nameOf(netOf.get(side)!) })),
    ],
    violations,
    netAt: (layer, point) => {
      const net = find(layer, point);
      return net && nameOf(net);
    },
  };
}

type PlacedLabel = { text: string; layer: string; at: Point; net: Feature[] };

function labelViolations(
  named: readonly PlacedLabel[],
  pins: Circuit['pins'],
  layer: string,
  width: number,
): Extraction['violations'] {
  const violations: Extraction['violations'] = [];
  const violation = (rule: string, message: string, labels: readonly PlacedLabel[], shorted?: string[]): void => {
    const where = labels.flatMap(({ net }) => net.flatMap((feature) => (feature.layer === layer ? feature.rects : [])));
    violations.push({ rule, layer, message, where: unique(where), ...(shorted && { pins: shorted }) });
  };
  for (const labels of groupBy(named, ({ net }) => net).values()) {
    const texts = unique(labels.map(({ text }) => text));
    if (texts.length > 1) violation('short', `Pins ${listOf(texts)} are shorted.`, labels, texts);
  }
  for (const { name, use } of pins) {
    const labels = named.filter(({ text }) => text === name);
    // The power grid joins the rails of a cell that is several rows high.
    const isRail = (net: Feature[]): boolean =>
      use !== 'signal' && net.some(({ bounds }) => bounds[0] <= 0 && bounds[2] >= width);
    const parts = unique(labels.map(({ net }) => (isRail(net) ? 'rail' : net))).length;
    if (parts === 0) violation('label', `Pin ${name} has no label over its metal.`, []);
    if (parts > 1) violation('split', `Pin ${name} is in ${parts} parts that do not connect.`, labels);
  }
  return violations;
}
