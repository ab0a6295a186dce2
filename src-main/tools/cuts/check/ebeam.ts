// The verdict on a trim mask and its e-beam shots.
import { nm } from '../../../base/text.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import { between, grow, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { EbeamRules } from '../model.ts';
import { CutLayer, trackOf } from './layer.ts';
import type { WireEnd } from './layer.ts';

export function checkEbeamCuts(sheet: Sheet, shapes: MaskShapes, rules: EbeamRules): MaskVerdict {
  const layer = new CutLayer(sheet, shapes, rules, ['trim', 'ebeam']);
  const [trim, shots] = [layer.written('trim'), layer.written('ebeam')];
  const isInside = (at: number): boolean => layer.bounds[0] < at && at < layer.bounds[2];
  const cuts = new RectIndex([...trim, ...shots]);
  const served = new Uint8Array(cuts.rects.length);
  for (const end of layer.ends) {
    const own = layer.cutsAt(end, cuts);
    if (own.length === 0 && isInside(end.at)) layer.uncut(end);
    for (const cut of own) served[cut]++;
  }
  cuts.rects.forEach((cut, i) => checkSize(layer, cut, served[i], i >= trim.length, rules));
  if (rules.style === 'gap-removal') checkGaps(layer, cuts, rules);
  checkSpacing(layer, new RectIndex(trim), rules);
  return layer.verdict({
    cuts: layer.ends.filter(({ drawnAt }) => isInside(drawnAt)).length,
    shots: new Set(shots.map(String)).size,
  });
}

/** `ends` is how many wire ends the shape abuts. */
function checkSize(layer: CutLayer, cut: Rect, ends: number, isShot: boolean, rules: EbeamRules): void {
  const { style, cutLength, shotLength, tracks } = rules;
  const least = isShot ? shotLength : cutLength;
  if (ends === 0) layer.report('stray', cut, 'A cut is at no wire end.');
  else if (heightOf(cut) !== tracks.pitch) layer.report('size', cut, `A cut is not ${nm(tracks.pitch)} broad.`);
  else if (style === 'gap-removal' && ends === 2) {
    if (widthOf(cut) < least) layer.report('size', cut, `A removed gap is shorter than ${nm(least)}.`);
  } else if (widthOf(cut) !== cutLength) layer.report('size', cut, `An end cut is not ${nm(cutLength)} long.`);
}

/** Between two wires, dummy metal may stay only where a fixed shape interrupts the track. */
function checkGaps(layer: CutLayer, cuts: RectIndex, { tracks: { pitch, width } }: EbeamRules): void {
  const ends = layer.ends.toSorted((a, b) => a.track - b.track || a.at - b.at);
  const isRemoved = (from: WireEnd, to: WireEnd): boolean => {
    const own = layer.cutsAt(from, cuts);
    return own.length + layer.cutsAt(to, cuts).length === 0 || own.some((cut) => cuts.rects[cut][2] === to.at);
  };
  ends.forEach((from, i) => {
    const to = ends.at(i + 1);
    if (from.way < 0 || to?.track !== from.track || isRemoved(from, to)) return;
    const gap: Rect = [from.at, from.track - width / 2, to.at, from.track + width / 2];
    const near = layer.metal.overlapping(grow(gap, pitch - width)).map((found) => layer.metal.rects[found]);
    if (near.every((rect) => trackOf(rect) === from.track && heightOf(rect) === width))
      layer.report('dummy', gap, 'A gap is not removed by one shape.');
  });
}

function checkSpacing(layer: CutLayer, trim: RectIndex, rules: EbeamRules): void {
  const { spacings, tracks } = rules;
  const widest = Math.max(...spacings);
  trim.rects.forEach((a, i) => {
    for (const j of trim.touching(grow(a, widest, (spacings.length - 1) * tracks.pitch))) {
      const b = trim.rects[j];
      const needed = spacings.at(Math.floor(Math.abs(trackOf(a) - trackOf(b)) / tracks.pitch));
      const space = Math.max(a[0] - b[2], b[0] - a[2]);
      if (j <= i || needed === undefined || space >= needed || areMerged(a, b, trim, rules)) continue;
      const message = `Two trim shapes are not merged, and ${nm(Math.max(0, space))} apart along the tracks, but need ${nm(needed)}.`;
      layer.report('spacing', between(a, b), message);
    }
  });
}

/** On one track they touch. Across tracks they share a neck, which a shape on each track between covers. */
function areMerged(a: Rect, b: Rect, trim: RectIndex, { cutLength, tracks: { pitch } }: EbeamRules): boolean {
  const [from, to] = [Math.max(a[0], b[0]), Math.min(a[2], b[2])];
  const [low, high] = [Math.min(trackOf(a), trackOf(b)), Math.max(trackOf(a), trackOf(b))];
  if (low === high) return from <= to;
  if (to - from < cutLength || (high - low) % pitch !== 0) return false;
  for (let track = low + pitch; track < high; track += pitch) {
    const middle = trim.touching([from, track, to, track]).map((i) => trim.rects[i]);
    if (!middle.some((rect) => trackOf(rect) === track && rect[0] <= from && to <= rect[2])) return false;
  }
  return true;
}
