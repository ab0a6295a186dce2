import { compact, minBy, unique } from '../../base/collections.ts';
import { at, listOf, nm } from '../../base/text.ts';
import { ceilTo, floorTo, toNm } from '../../base/units.ts';
import type { Blocker } from '../../db/access.ts';
import { onLayer, rectsOf } from '../../db/cell.ts';
import type { CellGeometry, Pin } from '../../db/cell.ts';
import type { AccessRules } from '../../db/rules.ts';
import { around, centreOf, heightOf, transpose, widthOf } from '../../geometry/rect.ts';
import type { Interval, Rect } from '../../geometry/rect.ts';
import { areaOf, spansCovering, subtract, union } from '../../geometry/region.ts';
import type { Frame } from './frame.ts';

/** Supplies need no via, nor does a pin that is on the access layer already. */
export const pinsToReach = (cell: CellGeometry, rules: AccessRules): Pin[] =>
  cell.pins.filter((pin) => pin.use === 'signal' && onLayer(pin.shapes, rules.access.layer).length === 0);

const metalOf = (pin: Pin, frame: Frame, rules: AccessRules): Rect[] =>
  rectsOf(onLayer(pin.shapes, rules.pins.layer)).map(frame.turn);

/** For each track, the via centres at which the cut and its enclosure stay inside the pin. */
export function hitPoints(pin: Pin, frame: Frame, rules: AccessRules): Interval[][] {
  const metal = metalOf(pin, frame, rules);
  const [along, across] = frame.halfPad;
  return frame.tracks.map((track) =>
    spansCovering(metal, [track - across, track + across])
      .map(([lo, hi]): Interval => [
        ceilTo(Math.max(lo + along, frame.reach), rules.grid),
        floorTo(Math.min(hi - along, frame.extent - frame.reach), rules.grid),
      ])
      .filter(([lo, hi]) => lo <= hi),
  );
}

/** Why a pin has no hit point, at the place where a via misses by least. */
export function nearestMiss(pin: Pin, frame: Frame, rules: AccessRules): Blocker {
  const metal = union(metalOf(pin, frame, rules));
  if (metal.length === 0) {
    const layers = unique(pin.shapes.map((shape) => shape.layer));
    const instead = layers.length > 0 ? `, only on ${listOf(layers)}` : '';
    const message = `${pin.name} has no shape on ${rules.pins.layer}${instead}.`;
    return { rule: 'pins.layer', message, where: rectsOf(pin.shapes) };
  }
  const [first, last] = [ceilTo(frame.reach, rules.grid), floorTo(frame.extent - frame.reach, rules.grid)];
  if (frame.tracks.length === 0 || first > last) {
    const rule = first > last ? 'via.wireEnclosure' : 'access.tracks';
    const message = `${pin.name}: the cell is too small to hold a track with a via.`;
    return { rule, message, where: metal.map(frame.turn) };
  }

  const [along, across] = frame.halfPad;
  const rects = [...metal, ...union(metal.map(transpose)).map(transpose)];
  const tries = rects.flatMap((rect) => {
    const centre = floorTo(centreOf(rect)[0], rules.grid);
    return frame.tracks.map((track) => {
      const pad = around([Math.min(last, Math.max(first, centre)), track], along, across);
      const overhang = (axis: 0 | 1): number =>
        Math.max(0, rect[axis] - pad[axis]) + Math.max(0, pad[axis + 2] - rect[axis + 2]);
      return { rect, centre, track, pad, short: [overhang(0), overhang(1)], bare: areaOf(subtract([pad], metal)) };
    });
  });
  // Far from a track no pad has any metal under it, and the overhang decides.
  const { rect, centre, track, pad, short } = minBy(tries, (t) => t.bare + t.short[0] + t.short[1])!;
  const [rule, cause] =
    widthOf(rect) < 2 * along || heightOf(rect) < 2 * across
      ? ['via.pinEnclosure', `is too narrow for a via and its enclosure, ${sizeOf(frame.turn(pad))}`]
      : short[1] > 0
        ? ['access.tracks', 'has room for a via only between the tracks']
        : centre >= first && centre <= last
          ? ['grid', 'has room for a via only off the grid']
          : ['via.wireEnclosure', "is so near the cell's edge that the wire over its via would leave the cell"];
  const growth = compact([
    short[0] > 0 && `${nm(short[0])} along the track`,
    short[1] > 0 && `${nm(short[1])} across the track`,
  ]);
  const box = frame.turn(pad);
  return {
    rule,
    message: `${pin.name} ${cause}. The nearest miss is at ${at(centreOf(box))} on track ${toNm(track)}, where the pin lacks ${growth.join(' and ')}.`,
    where: [box],
  };
}

const sizeOf = (rect: Rect): string => `${toNm(widthOf(rect))} by ${nm(heightOf(rect))}`;
