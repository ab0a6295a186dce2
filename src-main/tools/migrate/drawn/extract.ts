// Finds the transistors and nets of a drawn cell.
import { remember, sum, unique } from '../../../base/collections.ts';
import { clusters } from '../../../base/disjoint-sets.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { at } from '../../../base/text.ts';
import type { Circuit, DeviceStack, Drawing, Island, Polarity, Transistor } from '../../../db/circuit.ts';
import {
  between,
  boundsOf,
  centreOf,
  heightOf,
  holdsPoint,
  meets,
  overlaps,
  touches,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { areaOf, featuresOf, subtract } from '../../../geometry/region.ts';
import type { TracedLayout } from '../model.ts';

/** Touching shapes of one layer. */
interface Feature {
  layer: string;
  rects: Rect[];
  bounds: Rect;
}

/** The features that are connected. */
type Net = readonly Feature[];

interface Channel extends Feature {
  gate: Feature;
  /** The diffusion on either side: from left to right, or else from the bottom up. */
  ends: [Feature, Feature];
  width: number;
}

export interface Extraction {
  circuit: Circuit;
  layout: TracedLayout;
}

const featuresOn = (layer: string, rects: readonly Rect[]): Feature[] =>
  featuresOf(rects).map((own) => ({ layer, rects: own, bounds: boundsOf(own) }));

const meet = (a: Feature, b: Feature): boolean => overlaps(a.bounds, b.bounds) && meets(a.rects, b.rects);

const middleOf = ({ bounds }: Feature): Point => centreOf(bounds);
const byPlace = (a: Feature, b: Feature): number => middleOf(a)[0] - middleOf(b)[0] || middleOf(a)[1] - middleOf(b)[1];

export function extract(drawing: Drawing, stack: DeviceStack, pins: Circuit['pins']): Extraction {
  const on = (layer?: string): Rect[] => (layer === undefined ? [] : (drawing.layers[layer] ?? []));
  const poly = subtract(on(stack.poly), on(stack.gateCut));
  const diffusion = subtract(on(stack.active), poly);
  const regions = { ...drawing.layers, [stack.poly]: poly, [stack.active]: diffusion };
  const features = unique(stack.links.flat()).flatMap((layer) => featuresOn(layer, regions[layer] ?? []));
  const [gates, diffusions] = [stack.poly, stack.active].map((name) => features.filter(({ layer }) => layer === name));
  const netOf = connect(features, stack);
  const names = pinNets(drawing, pins, netOf);
  const nameOf = namer(names, netOf, pins);

  const covered = featuresOn(stack.active, subtract(on(stack.active), diffusion)).sort(byPlace);
  const channels = covered.flatMap((feature) => channelOf(feature, gates, diffusions) ?? []);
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
    .filter((feature) => netOf.get(feature)!.length > 1 && !channels.some(({ ends }) => ends.includes(feature)))
    .sort(byPlace)
    .map((feature): Island => ({
      type: polarityOf(feature, on(stack.well)),
      net: nameOf(feature),
      x: Math.round(middleOf(feature)[0]),
    }));

  const shapes = [
    ...on(stack.well).map((rect) => ({ layer: stack.well, rect })),
    ...covered.flatMap(({ layer, rects }) => rects.map((rect) => ({ layer, rect }))),
    ...features.flatMap((feature) => {
      const net = names.get(netOf.get(feature)!);
      return feature.rects.map((rect) => ({ layer: feature.layer, rect, ...(net !== undefined && { net }) }));
    }),
  ];
  return {
    circuit: { pins: pins.map(({ name, use }) => ({ name, use })), transistors, islands },
    layout: { width: drawing.width, height: drawing.height, shapes },
  };
}

function connect(features: readonly Feature[], { links }: DeviceStack): Map<Feature, Net> {
  const isLinked = (a: Feature, b: Feature): boolean =>
    links.some((link) => link[0] === a.layer && link[1] === b.layer);
  const nets = clusters(features, (a, b) => meet(a, b) && (isLinked(a, b) || isLinked(b, a)));
  return new Map(nets.flatMap((net) => net.map((feature) => [feature, net] as const)));
}

function pinNets({ labels }: Drawing, pins: Circuit['pins'], netOf: Map<Feature, Net>): Map<Net, string> {
  const names = new Map<Net, string>();
  const features = [...netOf.keys()];
  for (const { name } of pins) {
    const found = labels
      .filter(({ text }) => text === name)
      .flatMap((label) =>
        features
          .filter(({ layer, rects }) => layer === label.layer && holdsPoint(rects, label.at))
          .map((feature) => ({ net: netOf.get(feature)!, place: `${at(label.at)} on ${label.layer}` })),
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
function namer(names: Map<Net, string>, netOf: Map<Feature, Net>, pins: Circuit['pins']): (feature: Feature) => string {
  const taken = new Set(pins.map(({ name }) => name.toLowerCase()));
  let last = 0;
  return (feature) =>
    remember(names, netOf.get(feature)!, () => {
      do last++;
      while (taken.has(`net${last}`));
      return `net${last}`;
    });
}

/**
 * A channel's width is the mean length of its two borders with the diffusion, which also holds for a bent gate or a
 * stepped active. Poly that only covers the end of an active makes no channel.
 */
function channelOf(feature: Feature, gates: readonly Feature[], diffusions: readonly Feature[]): Channel | undefined {
  const borders = diffusions
    .filter(({ bounds }) => touches(bounds, feature.bounds))
    .flatMap((side) => {
      const shared = side.rects.flatMap((a) => feature.rects.filter((b) => touches(a, b)).map((b) => between(a, b)));
      const length = sum(shared.map((edge) => widthOf(edge) + heightOf(edge)));
      return length > 0 ? [{ side, length, edge: { ...side, bounds: boundsOf(shared) } }] : [];
    })
    .sort((a, b) => byPlace(a.edge, b.edge));
  if (borders.length < 2) return undefined;
  if (borders.length > 2)
    throw new UnsupportedCell(`the gate at ${at(middleOf(feature))} lies between ${borders.length} diffusions`);
  const [first, second] = borders;
  const gate = gates.find((other) => meet(other, feature))!;
  return { ...feature, gate, ends: [first.side, second.side], width: (first.length + second.length) / 2 };
}

function polarityOf(feature: Feature, well: readonly Rect[]): Polarity {
  const outside = areaOf(subtract(feature.rects, well));
  if (outside > 0 && outside < areaOf(feature.rects))
    throw new UnsupportedCell(`the well's edge crosses the ${feature.layer} at ${at(middleOf(feature))}`);
  return outside === 0 ? 'p' : 'n';
}
