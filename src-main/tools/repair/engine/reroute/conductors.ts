// What lies under a cell's contacts: diffusion, poly and local wires.
import { unique } from '../../../../base/collections.ts';
import { clusters } from '../../../../base/disjoint-sets.ts';
import type { CellDevices } from '../../../../db/circuit.ts';
import { boundsOf, meets, overlaps } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { featuresOf, subtract } from '../../../../geometry/region.ts';

/** A feature of a layer that contacts land on. */
export interface Conductor {
  layer: string;
  rects: Rect[];
  bounds: Rect;
  /** Conductors that are joined below the contacts have one number. */
  group: number;
}

/** `above` are the layers from the pin layer up. */
export function conductorsOf({ drawing, stack, contactLayers }: CellDevices, above: readonly string[]): Conductor[] {
  const on = (layer?: string): Rect[] => (layer === undefined ? [] : (drawing.layers[layer] ?? []));
  const poly = subtract(on(stack.poly), on(stack.gateCut));
  const regions = new Map([
    [stack.poly, poly],
    [stack.active, subtract(on(stack.active), poly)],
  ]);
  const contacts = contactLayers.map(({ name }) => name);
  const links = stack.links.filter((link) => link.every((name) => !above.includes(name) && !contacts.includes(name)));
  const landed = unique(contacts.flatMap((contact) => landingLayers(stack, contact, above)));
  const features = unique([...landed, ...links.flat()]).flatMap((layer) =>
    featuresOf(regions.get(layer) ?? on(layer)).map((rects) => ({ layer, rects, bounds: boundsOf(rects) })),
  );
  const groups = clusters(
    features,
    (a, b) =>
      a.layer !== b.layer &&
      overlaps(a.bounds, b.bounds) &&
      links.some((link) => link.includes(a.layer) && link.includes(b.layer)) &&
      meets(a.rects, b.rects),
  );
  return groups.flatMap((own, group) => own.flatMap((one) => (landed.includes(one.layer) ? { ...one, group } : [])));
}

export const landingLayers = ({ links }: CellDevices['stack'], contact: string, above: readonly string[]): string[] =>
  links.flatMap((link) =>
    link.includes(contact) ? link.filter((name) => name !== contact && !above.includes(name)) : [],
  );

export const conductorsUnder = (conductors: readonly Conductor[], cut: Rect): Conductor[] =>
  conductors.filter(({ bounds, rects }) => overlaps(bounds, cut) && meets(rects, [cut]));
