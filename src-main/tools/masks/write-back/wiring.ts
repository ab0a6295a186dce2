// A net's wiring on one layer, as it is printed.
import { minBy } from '../../../base/collections.ts';
import { floorTo } from '../../../base/units.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import { metalOfSegment } from '../../../db/net-wiring.ts';
import type { NetWiring, Patch, Segment, ViaUse } from '../../../db/net-wiring.ts';
import type { Layer, Layers } from '../../../db/technology.ts';
import { digitsFor, stackOf } from '../../../formats/via.ts';
import { intersectIntervals, translate, transpose } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { spansCovering } from '../../../geometry/region.ts';
import type { Printed } from './printed.ts';

export interface LayerTerms {
  layer: Layer;
  layers: Layers;
  printed: Printed;
  /** Of the DEF's coordinates. */
  unit: number;
}

/** With its masks, and without what has moved away. It is the same object if nothing changes. */
export function printedWiring(wiring: NetWiring, terms: LayerTerms): NetWiring {
  const isOn = ({ layer }: Segment | Patch): boolean => layer === terms.layer.name;
  const result: NetWiring = {
    segments: wiring.segments.flatMap((segment) => (isOn(segment) ? printedSegment(segment, terms) : segment)),
    vias: wiring.vias.map((use) => printedVia(use, terms)),
    patches: wiring.patches.flatMap((patch) => (isOn(patch) ? printedPatch(patch, terms) : patch)),
  };
  const isSame = (key: keyof NetWiring): boolean =>
    result[key].length === wiring[key].length && result[key].every((own, i) => own === wiring[key][i]);
  return isSame('segments') && isSame('vias') && isSame('patches') ? wiring : result;
}

const withMask = <T extends Segment | Patch>(item: T, mask: number): T =>
  mask === (item.mask ?? 0) ? item : { ...item, mask: mask || undefined };

function printedPatch(patch: Patch, { printed }: LayerTerms): Patch[] {
  const whole = printed.maskOf([patch.rect], patch.mask);
  if (whole !== undefined) return [withMask(patch, whole)];
  return printed.piecesOf([patch.rect]).map(({ mask, rect }) => withMask({ ...patch, rect }, mask));
}

/** The parts on two masks meet in the middle of their stitch, so that their centre lines stay joined. */
function printedSegment(segment: Segment, { printed, unit }: LayerTerms): Segment[] {
  const metal = metalOfSegment(segment);
  const whole = printed.maskOf([metal], segment.mask);
  if (whole !== undefined) return [withMask(segment, whole)];
  const { from, to, width } = segment;
  const along = from[1] === to[1] ? 0 : 1;
  const turn = (rect: Rect): Rect => (along === 0 ? rect : transpose(rect));
  const [lo, bottom, hi, top] = turn(metal);
  const spans = printed.parts
    .flatMap(({ mask, near }) =>
      intersectIntervals(spansCovering(near(metal).map(turn), [bottom, top]), [[lo, hi]]).map((span) => ({
        mask,
        span,
      })),
    )
    .sort((a, b) => a.span[0] - b.span[0] || b.span[1] - a.span[1])
    .filter(({ span }, i, all) => !all.slice(0, i).some((other) => other.span[1] >= span[1]));
  const pointAt = (place: number): Point => (along === 0 ? [place, from[1]] : [from[0], place]);
  const meeting = (i: number): number | undefined =>
    spans[i] && spans[i + 1]?.span[0] <= spans[i].span[1]
      ? floorTo((spans[i + 1].span[0] + spans[i].span[1]) / 2, unit)
      : undefined;
  return spans.flatMap(({ mask, span }, i): Segment[] => {
    const start = Math.max(from[along], meeting(i - 1) ?? (span[0] === lo ? lo : floorTo(span[0] + width / 2, unit)));
    const end = Math.min(to[along], meeting(i) ?? (span[1] === hi ? hi : floorTo(span[1] - width / 2, unit)));
    const extensions = [start - span[0], span[1] - end] as const;
    // What is too short for a wire comes back as a patch.
    if (end <= start || Math.min(...extensions) < 0) return [];
    return [{ ...segment, from: pointAt(start), to: pointAt(end), extensions, mask: mask || undefined }];
  });
}

/** A via whose shapes no digit can give their masks gets none. */
function printedVia(use: ViaUse, terms: LayerTerms): ViaUse {
  const { via, at, masks = [0, 0, 0] } = use;
  if (onLayer(via.shapes, terms.layer.name).length === 0) return use;
  const place = terms.layer.type === 'cut' ? 1 : stackOf(via.shapes, terms.layers)[0] === terms.layer ? 0 : 2;
  const digit = viaDigit(via, at, masks[place], terms);
  return digit === masks[place] ? use : { ...use, masks: masks.with(place, digit) as [number, number, number] };
}

/** For the layer, or 0. The via `has` one so far. */
export function viaDigit(via: ViaUse['via'], at: Point, has: number, { layer, layers, printed }: LayerTerms): number {
  if (printed.masks === 0) return has;
  const wanted = via.shapes.map((shape) => {
    const rects = rectsOf(onLayer([shape], layer.name)).map((rect) => translate(rect, ...at));
    return (rects.length > 0 && printed.maskOf(rects, has)) || undefined;
  });
  return Math.max(0, ...[...(digitsFor(wanted, via, layers) ?? '')].map((digit) => parseInt(digit, 16)));
}

/** Metal that is added to a net: as a wire on from the nearest end of one in line with it, or else as a patch. */
export function addMetal(wiring: NetWiring, rect: Rect, mask: number, { layer, printed, unit }: LayerTerms): NetWiring {
  const segments = wiring.segments.filter((own) => own.layer === layer.name);
  const vias = wiring.vias.filter(({ via }) => onLayer(via.shapes, layer.name).length > 0);
  const points = [...segments.flatMap(({ from, to }) => [from, to]), ...vias.map(({ at }) => at)];
  const distanceTo = ([x, y]: Point): number =>
    Math.abs(2 * x - rect[0] - rect[2]) + Math.abs(2 * y - rect[1] - rect[3]);
  const at = minBy(points, distanceTo) ?? [rect[0], rect[1]];
  const { width = 0 } = layer;
  const along = [0, 1].find(
    (axis) => rect[1 - axis] === at[1 - axis] - width / 2 && rect[3 - axis] === at[1 - axis] + width / 2,
  );
  if (along !== undefined) {
    const isAhead = rect[along + 2] > at[along];
    const far = at.with(along, isAhead ? rect[along + 2] - width / 2 : rect[along] + width / 2) as unknown as Point;
    const [from, to] = isAhead ? [at, far] : [far, at];
    const wire: Segment = {
      layer: layer.name,
      from,
      to,
      width,
      extensions: [width / 2, width / 2],
      mask: mask || undefined,
    };
    const fits = from[along] < to[along] && far[along] % unit === 0 && from[along] - width / 2 <= rect[along];
    if (fits && printed.maskOf([metalOfSegment(wire)], mask) === mask)
      return { ...wiring, segments: [...wiring.segments, wire] };
  }
  return { ...wiring, patches: [...wiring.patches, { layer: layer.name, at, rect, mask: mask || undefined }] };
}
