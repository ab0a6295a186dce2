// Simulates a spacer process from a layer's masks alone, and compares what it prints with the metal.
import { nm } from '../../base/text.ts';
import type { SpacerMasks } from '../../db/patterning.ts';
import type { PatternedLayer } from '../../db/rules.ts';
import type { MaskRules, SpacerScheme } from '../../db/spacer-rules.ts';
import { eachNearPair } from '../../geometry/near-pairs.ts';
import { between, boundsOf, grow, squaredDistance } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex, touchingRects } from '../../geometry/rect-index.ts';
import { grown, intersect, subtract, union } from '../../geometry/region.ts';
import type { Printable } from './printable.ts';
import { closePlaces } from './sizes.ts';

export interface PrintTerms {
  scheme: SpacerScheme;
  own: Pick<PatternedLayer, 'width' | 'pitch'>;
  rules: Record<'core' | 'trim', MaskRules>;
  metal: readonly Printable[];
  /** The metal that the masks leave out. Its vias are still there, so dummy metal would join its nets. */
  omitted: readonly Rect[];
  /** Where the spacer is the dielectric, metal fills all of this that nothing else takes. */
  field: Rect;
}

export interface MaskFault {
  rule: string;
  where: Rect;
  /** A message that lacks its layer and its place. */
  cause: string;
}

type Masks = Omit<SpacerMasks, 'layer'>;

export function printFaults(masks: Masks, terms: PrintTerms): Record<'violations' | 'trimErrors', MaskFault[]> {
  const { scheme, own, rules, field } = terms;
  const frame = grow(boundsOf([field, ...masks.core, ...masks.trim]), 4 * own.pitch);
  const spared = subtract([frame], masks.trim);
  return {
    violations: [
      ...differences(printOf(masks.core, spared, terms), masks, terms),
      ...(scheme === 'mandrel-trim' || scheme === 'two-color' ? wrongMasks(masks.core, terms.metal) : []),
      ...sizeFaults('core', masks.core, subtract([frame], masks.core), rules.core),
    ],
    trimErrors: scheme === 'two-color' ? [] : sizeFaults('trim', masks.trim, spared, rules.trim),
  };
}

const spacerOn = (region: readonly Rect[], thickness: number): Rect[] => subtract(grown(region, thickness), region);

/** In canonical form. */
function printOf(core: readonly Rect[], spared: readonly Rect[], { scheme, own, field }: PrintTerms): Rect[] {
  const [wire, space] = [own.width, own.pitch - own.width];
  if (scheme === 'sadp-panels') return intersect(spacerOn(core, wire), spared);
  if (scheme === 'saqp-panels') return intersect(spacerOn(spacerOn(core, space), wire), spared);
  const dielectric = spacerOn(scheme === 'directed' ? spacerOn(core, wire) : core, space);
  return subtract(spared, dielectric, subtract([boundsOf(spared)], [field]));
}

const faultsAt = (places: readonly Rect[], rule: string, cause: string): MaskFault[] =>
  touchingRects(places).map((place) => ({ rule, cause, where: boundsOf(place) }));

/** Dummy metal stays under `directed` and `two-color`. Any other print is the metal and nothing else. */
function differences(print: Rect[], { core, trim, dummy }: Masks, terms: PrintTerms): MaskFault[] {
  const { scheme, own } = terms;
  const metal = terms.metal.map(({ rect }) => rect);
  const standing = scheme === 'directed' || scheme === 'two-color' ? dummy : [];
  const wanted = union(metal, standing);
  const touching: Rect[] = [];
  const both = standing.length > 0 ? metal.concat(terms.omitted, standing) : [];
  const first = both.length - standing.length;
  eachNearPair(both, 0, 0, (a, b) => a < first && b >= first && touching.push(between(both[a], both[b])));
  const joined = faultsAt(touching, 'print.dummy', 'Dummy metal touches a net');
  if (print.length === wanted.length && print.every((rect, i) => rect.every((edge, side) => edge === wanted[i][side])))
    return joined;

  const [missing, extra] = [subtract(wanted, print), subtract(print, wanted)];
  const lost = scheme === 'mandrel-trim' ? beyondCorners(missing, core, trim, own.pitch - own.width) : missing;
  return [
    ...joined,
    ...faultsAt(lost, 'print.missing', 'The masks do not print metal'),
    ...faultsAt(extra, 'print.extra', 'The masks print metal that is not drawn'),
  ];
}

/** The spacer is grown with square corners, but a real one is round there, and spares what lies diagonally beyond it. */
function beyondCorners(lost: Rect[], core: readonly Rect[], trim: readonly Rect[], spacer: number): Rect[] {
  const [cores, trims] = [new RectIndex(core), new RectIndex(trim)];
  return lost.filter(
    (rect) =>
      trims.overlapping(rect).length > 0 ||
      cores.touching(grow(rect, spacer)).some((i) => squaredDistance(core[i], rect) < spacer ** 2),
  );
}

function wrongMasks(core: readonly Rect[], metal: readonly Printable[]): MaskFault[] {
  const [first, second] = [1, 2].map((mask) => metal.flatMap(({ box, rect }) => (box.mask === mask ? [rect] : [])));
  return [
    ...faultsAt(subtract(first, core), 'print.mask', 'Metal of mask 1 is not on the core mask'),
    ...faultsAt(intersect(second, core), 'print.mask', 'Metal of mask 2 is on the core mask'),
  ];
}

function sizeFaults(name: string, mask: readonly Rect[], rest: readonly Rect[], rules: MaskRules): MaskFault[] {
  const { width, neck, space } = rules;
  const narrow = `The ${name} mask is narrower than ${nm(width)}${neck < width ? `, or ${nm(neck)} between corners,` : ''}`;
  const close = `The ${name} mask has a space of less than ${nm(space)}`;
  return [
    ...closePlaces(rest, width, neck).map((where) => ({ rule: `${name}.width`, where, cause: narrow })),
    ...closePlaces(mask, space, space).map((where) => ({ rule: `${name}.space`, where, cause: close })),
  ];
}
