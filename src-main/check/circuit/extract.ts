// Transistors and nets from shapes, by comparing every piece with every other.
import { groupBy, remember, sum, unique } from '../../base/collections.ts';
import { clusters } from '../../base/disjoint-sets.ts';
import { at, listOf } from '../../base/text.ts';
import type { Circuit, DeviceStack, Drawing, Polarity, Transistor } from '../../db/circuit.ts';
import type { Violation } from '../../db/violation.ts';
import {
  around,
  between,
  boundsOf,
  centreOf,
  contains,
  heightOf,
  overlaps,
  totalArea,
  touches,
  widthOf,
} from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { subtract, union } from '../../geometry/region.ts';

export interface Extraction {
  circuit: Circuit;
  /** Pins that are shorted (which `pins` names), split or without a label, and gates that join more than two diffusions. */
  violations: (Violation & { pins?: string[] })[];
  netAt: (layer: string, point: Point) => string | undefined;
}

/** Touching shapes of one layer. */
interface Piece {
  layer: string;
  rects: Rect[];
  bounds: Rect;
}

const piecesOn = (layer: string, rects: readonly Rect[]): Piece[] =>
  clusters(rects, touches).map((group) => ({ layer, rects: group, bounds: boundsOf(group) }));

const meet = (a: Piece, b: Piece): boolean =>
  overlaps(a.bounds, b.bounds) && a.rects.some((rect) => b.rects.some((other) => overlaps(rect, other)));

/** The length of the edges along which two pieces touch. */
const seam = (a: Piece, b: Piece): number =>
  sum(
    a.rects
      .flatMap((rect) => b.rects.filter((other) => touches(rect, other)).map((other) => between(rect, other)))
      .map((edge) => widthOf(edge) + heightOf(edge)),
  );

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
  const gates = piecesOn(stack.poly, subtract(active, diffusion));
  const pieces = unique([stack.active, stack.poly, ...stack.links.flat()]).flatMap((layer) =>
    piecesOn(layer, layer === stack.active ? diffusion : layer === stack.poly ? poly : on(layer)),
  );
  const linked = (a: Piece, b: Piece): boolean =>
    meet(a, b) && stack.links.some((link) => a.layer !== b.layer && link.includes(a.layer) && link.includes(b.layer));
  const netOf = new Map(clusters(pieces, linked).flatMap((net) => net.map((piece) => [piece, net])));
  const find = (layer: string, point: Point): Piece[] | undefined =>
    netOf.get(pieces.find((p) => p.layer === layer && p.rects.some((rect) => contains(rect, around(point, 0))))!);

  const named = labels.flatMap(({ text, layer, at }) => {
    const net = pins.some(({ name }) => name === text) && find(layer, at);
    return net ? [{ text, layer, at, net }] : [];
  });
  const names = new Map(named.map(({ net, text }) => [net, text]));
  const nameOf = (net: Piece[]): string =>
    remember(names, net, () => `${net[0].layer} at ${at(centreOf(net[0].rects[0]))}`);
  const typeOf = ({ rects }: Piece): Polarity => (on(stack.well).some((well) => overlaps(well, rects[0])) ? 'p' : 'n');

  const violations = labelViolations(named, pins, labels.at(0)?.layer ?? stack.active, cellWidth);
  const diffusions = pieces.filter(({ layer }) => layer === stack.active);
  const ungated = new Set(diffusions);
  const transistors = gates.flatMap((gate): Transistor[] => {
    const sides = diffusions.filter((side) => touches(gate.bounds, side.bounds) && seam(gate, side) > 0);
    // A dummy over the end of the diffusion switches nothing.
    if (sides.length < 2) return [];
    for (const side of sides) ungated.delete(side);
    const [left, right] = sides.sort((a, b) => a.bounds[0] - b.bounds[0]).map((side) => nameOf(netOf.get(side)!));
    const centre = centreOf(gate.bounds);
    if (sides.length > 2) {
      const message = `The gate at ${at(centre)} joins ${sides.length} pieces of diffusion.`;
      violations.push({ rule: 'circuit', layer: stack.poly, message, where: gate.rects });
    }
    const width = Math.round(sum(sides.map((side) => seam(gate, side))) / 2);
    const length = Math.round(totalArea(gate.rects) / width);
    const net = nameOf(find(stack.poly, centreOf(gate.rects[0]))!);
    return [{ type: typeOf(gate), gate: net, left, right, width, length, x: centre[0] }];
  });
  const islands = [...ungated]
    .filter((piece) => netOf.get(piece)!.length > 1)
    .map((piece) => ({ type: typeOf(piece), net: nameOf(netOf.get(piece)!), x: centreOf(piece.bounds)[0] }));
  return {
    circuit: {
      pins: pins.map(({ name, use }) => ({ name, use })),
      transistors: transistors.sort((a, b) => a.x - b.x),
      islands,
    },
    violations,
    netAt: (layer, point) => {
      const net = find(layer, point);
      return net && nameOf(net);
    },
  };
}

type Named = { text: string; layer: string; at: Point; net: Piece[] };

function labelViolations(
  named: readonly Named[],
  pins: Circuit['pins'],
  layer: string,
  width: number,
): Extraction['violations'] {
  const violations: Extraction['violations'] = [];
  const violation = (rule: string, message: string, labels: readonly Named[], shorted?: string[]): void => {
    const where = labels.flatMap(({ net }) => net.flatMap((piece) => (piece.layer === layer ? piece.rects : [])));
    violations.push({ rule, layer, message, where: unique(where), ...(shorted && { pins: shorted }) });
  };
  for (const labels of groupBy(named, ({ net }) => net).values()) {
    const texts = unique(labels.map(({ text }) => text));
    if (texts.length > 1) violation('short', `Pins ${listOf(texts)} are shorted.`, labels, texts);
  }
  for (const { name, use } of pins) {
    const labels = named.filter(({ text }) => text === name);
    // The power grid joins the rails of a cell that is several rows high.
    const isRail = (net: Piece[]): boolean =>
      use !== 'signal' && net.some(({ bounds }) => bounds[0] <= 0 && bounds[2] >= width);
    const parts = unique(labels.map(({ net }) => (isRail(net) ? 'rail' : net))).length;
    if (parts === 0) violation('label', `Pin ${name} has no label over its metal.`, []);
    if (parts > 1) violation('split', `Pin ${name} is in ${parts} parts that do not connect.`, labels);
  }
  return violations;
}
