// What an edit does to the circuit of a cell whose devices are not known. The imported cell is taken to be right, and each of its nets must stay one.
import { groupBy, minBy, unique } from '../../base/collections.ts';
import { clusters } from '../../base/disjoint-sets.ts';
import { at, listOf } from '../../base/text.ts';
import type { Box } from '../../db/edit.ts';
import type { Violation } from '../../db/violation.ts';
import { between, centreOf, heightOf, overlaps, touches, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { covers, subtract } from '../../geometry/region.ts';
import { closest } from '../layout/layer.ts';

/** The layers that can be edited, from the bottom up, and the contacts under the first. */
interface Stack {
  layers: readonly string[];
  contacts: readonly Rect[];
}

const CONTACT = '';

export function netViolations(
  imported: readonly Box[],
  edited: readonly Box[],
  { layers, contacts }: Stack,
): Violation[] {
  const level = ({ layer }: Box): number => layers.indexOf(layer);
  const linked = (a: Box, b: Box): boolean =>
    a.layer === b.layer ? touches(a.rect, b.rect) : overlaps(a.rect, b.rect) && Math.abs(level(a) - level(b)) === 1;
  const cuts = contacts.map((rect): Box => ({ layer: CONTACT, pin: null, rect }));
  const oldNets = clusters([...imported, ...cuts], linked).filter((net) => net.some(({ layer }) => layer !== CONTACT));
  const newNets = clusters([...edited, ...cuts], linked);
  const originOf = origins(oldNets, edited);
  const pinsOf = (net: readonly Box[]): string[] => unique(net.flatMap(({ pin }) => pin ?? []));
  // Two islands of a pin may be joined freely: they are one net already, by way of the devices.
  const nameOf = (net: readonly Box[]): string =>
    pinsOf(net).join('+') || `the wire at ${at(centreOf(net.find(({ layer }) => layer !== CONTACT)!.rect))}`;
  const netNameOf = (box: Box): string | undefined => {
    const origin = originOf(box);
    if (origin) return nameOf(origin);
    return box.pin === null ? undefined : nameOf(oldNets.find((net) => pinsOf(net).includes(box.pin!)) ?? [box]);
  };

  const shorts = newNets.flatMap((net): Violation[] => {
    const names = unique(net.flatMap((box) => netNameOf(box) ?? [])).sort();
    if (names.length < 2) return [];
    const where = net.flatMap((a, i) =>
      net.slice(0, i).flatMap((b) => (linked(a, b) && netNameOf(a) !== netNameOf(b) ? [between(a.rect, b.rect)] : [])),
    );
    return [{ rule: 'short', layer: layers[0], message: `Short between ${listOf(names, 6)}.`, where }];
  });
  const metalNets = newNets.filter((net) => net.some(({ layer }) => layer !== CONTACT));
  const splits = oldNets.flatMap((old): Violation[] => {
    const islands = metalNets.filter((net) => net.some((box) => originOf(box) === old));
    if (islands.length < 2) return [];
    const message = `${nameOf(old).replace(/^the/, 'The')} is split into ${islands.length} parts.`;
    return [{ rule: 'split', layer: layers[0], message, where: gapsBetween(islands) }];
  });
  const strays = metalNets.flatMap((net): Violation[] => {
    const [pin] = pinsOf(net);
    if (pin === undefined || net.some(originOf)) return [];
    const message = `A part of ${pin} is joined to nothing.`;
    return [{ rule: 'split', layer: net[0].layer, message, where: net.map(({ rect }) => rect) }];
  });
  const lost = pinsOf(imported).flatMap((pin): Violation[] => {
    if (edited.some((box) => box.pin === pin)) return [];
    const where = imported.flatMap((box) => (box.pin === pin ? [box.rect] : []));
    return [{ rule: 'split', layer: layers[0], message: `${pin} has no metal left.`, where }];
  });
  return [...shorts, ...splits, ...strays, ...lost];
}

/** A function that gives the imported net of a box: that of the same box, or of the one that it has most likely come from. */
function origins(oldNets: readonly Box[][], edited: readonly Box[]): (box: Box) => Box[] | undefined {
  const key = ({ layer, rect }: Box): string => `${layer} ${rect.join()}`;
  const old = oldNets.flatMap((net) => net.map((box) => ({ box, net })));
  const same = groupBy(old, ({ box }) => key(box));
  const present = new Set(edited.map(key));
  const gone = old.filter(({ box }) => !present.has(key(box)));
  const found = new Map(
    edited.map((box) => {
      const { rect } = box;
      const candidates = gone.filter(({ box: other }) => other.layer === box.layer && other.pin === box.pin);
      const alike = (other: Rect): boolean =>
        overlaps(rect, other) || (widthOf(other) === widthOf(rect) && heightOf(other) === heightOf(rect));
      const change = (other: Rect): number => other.reduce((total, side, i) => total + Math.abs(side - rect[i]), 0);
      const unchanged = same.get(key(box))?.find((other) => other.box.pin === box.pin);
      const similar = candidates.filter((other) => alike(other.box.rect));
      return [box, unchanged ?? minBy(similar, (other) => change(other.box.rect))];
    }),
  );
  return (box) => (box.layer === CONTACT ? same.get(key(box))?.[0] : found.get(box))?.net;
}

/** Where each island comes closest to those before it. */
function gapsBetween(islands: readonly Box[][]): Rect[] {
  const rects = islands.map((island) => island.map(({ rect }) => rect));
  return rects.slice(1).map((own, i) => closest(own, rects.slice(0, i + 1).flat()).gap);
}

export const rectsOn = (boxes: readonly Box[], layer: string): Rect[] =>
  boxes.flatMap((box) => (box.layer === layer ? [box.rect] : []));

/** A contact or a via needs all the metal over it that it had, and a new one needs to be covered whole. */
export function bareCuts(
  imported: readonly Box[],
  edited: readonly Box[],
  layers: readonly string[],
  contacts: Record<'kept' | 'added', readonly Rect[]>,
): Violation[] {
  const [lower, via, upper] = layers;
  const oldVias = new Set(rectsOn(imported, via).map(String));
  const bare = (kind: string, cut: Rect, layer: string, isOld: boolean): Violation[] => {
    const excused = isOld ? subtract([cut], rectsOn(imported, layer)) : [];
    if (covers([...rectsOn(edited, layer), ...excused], cut)) return [];
    const message = `The ${kind} at ${at(centreOf(cut))} is not covered by ${layer}.`;
    return [{ rule: 'uncovered', layer, message, where: [cut] }];
  };
  return [
    ...contacts.kept.flatMap((cut) => bare('contact', cut, lower, true)),
    ...contacts.added.flatMap((cut) => bare('contact', cut, lower, false)),
    ...rectsOn(edited, via).flatMap((cut) =>
      [lower, upper].flatMap((layer) => bare('via', cut, layer, oldVias.has(String(cut)))),
    ),
  ];
}
