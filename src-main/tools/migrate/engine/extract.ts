// Finds the transistors and nets of a drawn cell.
import { pairs, range, remember, sum, unique } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import type { Circuit, DeviceStack, Drawing, Island, Polarity, TracedLayout, Transistor } from '../../../db/circuit.ts';
import {
  around,
  between,
  boundsOf,
  centreOf,
  heightOf,
  meets,
  overlaps,
  touches,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { areaOf, featuresOf, subtract } from '../../../geometry/region.ts';
import { componentsOf, graphOf } from '../../../solve/graph/graph.ts';
import type { Edge } from '../../../solve/graph/graph.ts';

/** Shapes of one layer that touch. */
interface Piece {
  layer: string;
  rects: Rect[];
  bounds: Rect;
}

/** The pieces that are connected. */
type Net = readonly Piece[];

interface Channel extends Piece {
  gate: Piece;
  /** The diffusion on either side: from left to right, or else from the bottom up. */
  ends: [Piece, Piece];
  width: number;
}

export interface Extraction {
  circuit: Circuit;
  layout: TracedLayout;
}

const piecesOn = (layer: string, rects: readonly Rect[]): Piece[] =>
  featuresOf(rects).map((own) => ({ layer, rects: own, bounds: boundsOf(own) }));

const meet = (a: Piece, b: Piece): boolean => overlaps(a.bounds, b.bounds) && meets(a.rects, b.rects);

const middleOf = ({ bounds }: Piece): Point => centreOf(bounds);
const byPlace = (a: Piece, b: Piece): number => middleOf(a)[0] - middleOf(b)[0] || middleOf(a)[1] - middleOf(b)[1];

export function extract(drawing: Drawing, stack: DeviceStack, pins: Circuit['pins']): Extraction {
  const on = (layer?: string): Rect[] => (layer === undefined ? [] : (drawing.layers[layer] ?? []));
  const poly = subtract(on(stack.poly), on(stack.gateCut));
  const diffusion = subtract(on(stack.active), poly);
  const regions = { ...drawing.layers, [stack.poly]: poly, [stack.active]: diffusion };
  const pieces = unique(stack.links.flat()).flatMap((layer) => piecesOn(layer, regions[layer] ?? []));
  const [gates, diffusions] = [stack.poly, stack.active].map((name) => pieces.filter(({ layer }) => layer === name));
  const netOf = connect(pieces, stack);
  const names = pinNets(drawing, pins, netOf);
  const nameOf = namer(names, netOf, pins);

  const covered = piecesOn(stack.active, subtract(on(stack.active), diffusion)).sort(byPlace);
  const channels = covered.flatMap((piece) => channelOf(piece, gates, diffusions) ?? []);
  const transistors = channels.map((channel): Transistor => ({
    type: polarityOf(channel, on(stack.well)),
    left: nameOf(channel.ends[0]),
    gate: nameOf(channel.gate),
    right: nameOf(channel.ends[1]),
    width: Math.round(channel.width),
    length: Math.round(areaOf(channel.rects) / channel.width),
    x: Math.round(middleOf(channel)[0]),
  }));
  const islands = diffusions
    .filter((piece) => netOf.get(piece)!.length > 1 && !channels.some(({ ends }) => ends.includes(piece)))
    .sort(byPlace)
    .map((piece): Island => ({
      type: polarityOf(piece, on(stack.well)),
      net: nameOf(piece),
      x: Math.round(middleOf(piece)[0]),
    }));

  const shapes = [
    ...on(stack.well).map((rect) => ({ layer: stack.well, rect })),
    ...covered.flatMap(({ layer, rects }) => rects.map((rect) => ({ layer, rect }))),
    ...pieces.flatMap((piece) => {
      const net = names.get(netOf.get(piece)!);
      return piece.rects.map((rect) => ({ layer: piece.layer, rect, ...(net !== undefined && { net }) }));
    }),
  ];
  return {
    circuit: { pins: pins.map(({ name, use }) => ({ name, use })), transistors, islands },
    layout: { width: drawing.width, height: drawing.height, shapes },
  };
}

function connect(pieces: readonly Piece[], { links }: DeviceStack): Map<Piece, Net> {
  const isLinked = (a: Piece, b: Piece): boolean => links.some((link) => link[0] === a.layer && link[1] === b.layer);
  const edges: Edge[] = [];
  for (const [i, j] of pairs(range(pieces.length))) {
    const [a, b] = [pieces[i], pieces[j]];
    if (meet(a, b) && (isLinked(a, b) || isLinked(b, a))) edges.push([i, j]);
  }
  const nets = componentsOf(graphOf(pieces.length, edges)).map((members) => members.map((i) => pieces[i]));
  return new Map(nets.flatMap((net) => net.map((piece) => [piece, net] as const)));
}

function pinNets({ labels }: Drawing, pins: Circuit['pins'], netOf: Map<Piece, Net>): Map<Net, string> {
  const names = new Map<Net, string>();
  const pieces = [...netOf.keys()];
  for (const { name } of pins) {
    const found = labels
      .filter(({ text }) => text === name)
      .flatMap((label) =>
        pieces
          .filter(({ layer, rects }) => layer === label.layer && rects.some((r) => touches(r, around(label.at, 0))))
          .map((piece) => ({ net: netOf.get(piece)!, place: `${at(label.at)} on ${label.layer}` })),
      );
    if (found.length === 0) throw new UnsupportedCell(`pin ${name} has no metal in the GDSII`);
    const [{ net, place }] = found;
    const apart = found.find((other) => other.net !== net);
    if (apart) throw new UnsupportedCell(`pin ${name} is in two unconnected parts, at ${place} and ${apart.place}`);
    if (names.has(net)) throw new UnsupportedCell(`pin ${name}, at ${place}, is shorted to pin ${names.get(net)}`);
    names.set(net, name);
  }
  return names;
}

/** Inner nets are numbered as they are asked for. SPICE ignores case, so no name is a pin's in any case. */
function namer(names: Map<Net, string>, netOf: Map<Piece, Net>, pins: Circuit['pins']): (piece: Piece) => string {
  const taken = new Set(pins.map(({ name }) => name.toLowerCase()));
  let last = 0;
  return (piece) =>
    remember(names, netOf.get(piece)!, () => {
      do last++;
      while (taken.has(`net${last}`));
      return `net${last}`;
    });
}

/**
 * Its width is the mean length of its two borders with the diffusion, which also holds for a bent gate or a stepped
 * active. Poly that only covers the end of an active makes no channel.
 */
function channelOf(piece: Piece, gates: readonly Piece[], diffusions: readonly Piece[]): Channel | undefined {
  const borders = diffusions
    .filter(({ bounds }) => touches(bounds, piece.bounds))
    .flatMap((side) => {
      const shared = side.rects.flatMap((a) => piece.rects.filter((b) => touches(a, b)).map((b) => between(a, b)));
      const length = sum(shared.map((edge) => widthOf(edge) + heightOf(edge)));
      return length > 0 ? [{ side, length, edge: { ...side, bounds: boundsOf(shared) } }] : [];
    })
    .sort((a, b) => byPlace(a.edge, b.edge));
  if (borders.length < 2) return undefined;
  if (borders.length > 2)
    throw new UnsupportedCell(`the gate at ${at(middleOf(piece))} lies between ${borders.length} diffusions`);
  const [first, second] = borders;
  const gate = gates.find((other) => meet(other, piece))!;
  return { ...piece, gate, ends: [first.side, second.side], width: (first.length + second.length) / 2 };
}

function polarityOf(piece: Piece, well: readonly Rect[]): Polarity {
  const outside = areaOf(subtract(piece.rects, well));
  if (outside > 0 && outside < areaOf(piece.rects))
    throw new UnsupportedCell(`the well's edge crosses the ${piece.layer} at ${at(middleOf(piece))}`);
  return outside === 0 ? 'p' : 'n';
}
