// The rules of a library's contacts, from what it draws. A new contact has no less room than the library's own.
import { groupBy, mostCommon, pairs, unique } from '../../../../base/collections.ts';
import type { CellDevices } from '../../../../db/circuit.ts';
import { grow, heightOf, meets, overlaps, squaredDistance, transpose, widthOf } from '../../../../geometry/rect.ts';
import type { Point, Rect } from '../../../../geometry/rect.ts';
import { spansCovering } from '../../../../geometry/region.ts';
import type { ContactRules, Enclosure, LandingRules, Underlayers } from '../../model.ts';
import { conductorsOf, conductorsUnder, landingLayers } from './conductors.ts';
import type { Conductor } from './conductors.ts';

/** The tightest enclosures are passed over, since a library may break its own rules here and there. */
const OUTLIERS = 0.05;

type SampleCell = CellDevices & Pick<Underlayers, 'layers'>;

interface Sample {
  cut: Rect;
  cell: SampleCell;
  conductors: Conductor[];
}

/** By contact layer. `above` are the layers from the pin layer up. */
export function contactRulesOf(cells: readonly SampleCell[], above: readonly string[]): Record<string, ContactRules> {
  const conductors = cells.map((cell) => conductorsOf(cell, above));
  const names = unique(cells.flatMap(({ contactLayers }) => contactLayers.map(({ name }) => name)));
  const rules = names.flatMap((name) => {
    const landed = landingLayers(cells[0].stack, name, above);
    const samples = cells.flatMap((cell, i) => {
      const own = conductors[i].filter(({ layer }) => landed.includes(layer));
      return cell.drawing.layers[name].map((cut) => ({ cut, cell, conductors: own }));
    });
    return samples.length > 0 ? [[name, rulesOf(samples, name, above[0])] as const] : [];
  });
  return Object.fromEntries(rules);
}

function rulesOf(all: readonly Sample[], name: string, pinLayer: string): ContactRules {
  const sizeOf = ({ cut }: Sample): string => `${widthOf(cut)} ${heightOf(cut)}`;
  const usual = mostCommon(all.map(sizeOf));
  const samples = all.filter((sample) => sizeOf(sample) === usual);
  const size: Point = [widthOf(samples[0].cut), heightOf(samples[0].cut)];
  const far = 2 * Math.max(...size);
  let [spacing, cornerSpacing] = [far, far];
  for (const cell of unique(samples.map(({ cell }) => cell))) {
    for (const [a, b] of pairs(cell.drawing.layers[name])) {
      const distance = Math.sqrt(squaredDistance(a, b));
      if (distance === 0) continue;
      if (areFacing(a, b)) spacing = Math.min(spacing, distance);
      else cornerSpacing = Math.min(cornerSpacing, distance);
    }
  }
  const landings = samples.flatMap((sample) =>
    conductorsUnder(sample.conductors, sample.cut).flatMap((conductor) => {
      const enclosure = enclosureOf(conductor.rects, sample.cut);
      return enclosure ? { ...sample, conductor, enclosure } : [];
    }),
  );
  const byLayer = [...groupBy(landings, ({ conductor }) => conductor.layer)];
  return {
    size,
    spacing,
    cornerSpacing: Math.min(cornerSpacing, Math.SQRT2 * spacing),
    enclosure: leastOf(samples.flatMap(({ cut, cell }) => enclosureOf(cell.drawing.layers[pinLayer], cut) ?? [])),
    landings: Object.fromEntries(byLayer.map(([layer, own]) => [layer, landingRulesOf(own, far)])),
  };
}

export const areFacing = (a: Rect, b: Rect): boolean => (a[0] < b[2] && b[0] < a[2]) || (a[1] < b[3] && b[1] < a[3]);

function landingRulesOf(
  samples: readonly (Sample & { conductor: Conductor; enclosure: Enclosure })[],
  far: number,
): LandingRules {
  const least = (valueOf: (sample: (typeof samples)[number]) => number): number =>
    samples.reduce((low, sample) => Math.min(low, valueOf(sample)), far);
  const distance = (rects: readonly Rect[], cut: Rect): number =>
    Math.sqrt(rects.reduce((low, rect) => Math.min(low, squaredDistance(rect, cut)), Infinity));
  const enclosure = leastOf(samples.map((sample) => sample.enclosure));
  const rules: LandingRules = {
    enclosure,
    spacing: least(({ cut, conductors, conductor }) =>
      distance(
        conductors.flatMap(({ group, rects, bounds }) =>
          group !== conductor.group && overlaps(bounds, grow(cut, far)) ? rects : [],
        ),
        cut,
      ),
    ),
    inside: {},
    outside: {},
  };
  for (const name of unique(samples.flatMap(({ cell }) => Object.keys(cell.layers)))) {
    const on = ({ cell }: Sample): Rect[] => cell.layers[name] ?? [];
    if (!samples.some((sample) => meets(on(sample), [sample.cut])))
      rules.outside[name] = least((sample) => distance(on(sample), sample.cut));
    else if (samples.every((sample) => enclosureOf(on(sample), sample.cut)))
      rules.inside[name] = least((sample) => enclosureOf(on(sample), sample.cut)!.around);
  }
  return rules;
}

/** Undefined unless the region covers the cut. No more than the cut's own size counts. */
function enclosureOf(region: readonly Rect[], cut: Rect): Enclosure | undefined {
  const most = Math.max(widthOf(cut), heightOf(cut));
  const near = region.filter((rect) => overlaps(rect, grow(cut, most)));
  const overhang = (rects: readonly Rect[], [x0, y0, x1, y1]: Rect): number => {
    const span = spansCovering(rects, [y0, y1]).find(([lo, hi]) => lo <= x0 && x1 <= hi);
    return span ? Math.min(most, x0 - span[0], span[1] - x1) : -1;
  };
  const [x, y] = [overhang(near, cut), overhang(near.map(transpose), transpose(cut))];
  return x < 0 ? undefined : { around: Math.min(x, y), along: Math.max(x, y) };
}

/** One that is drawn, so that it meets whatever rule the library does. */
function leastOf(enclosures: readonly Enclosure[]): Enclosure {
  const sorted = enclosures.toSorted((a, b) => a.along - b.along || a.around - b.around);
  const usual = sorted.slice(Math.floor(OUTLIERS * sorted.length));
  const narrow = usual.toSorted((a, b) => a.around - b.around || a.along - b.along);
  return narrow.at(Math.floor(OUTLIERS * narrow.length)) ?? { around: 0, along: 0 };
}
