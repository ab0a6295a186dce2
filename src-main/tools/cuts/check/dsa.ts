// The verdict on a DSA cut mask.
import { nm } from '../../../base/text.ts';
import type { MaskShapes, MaskVerdict, Sheet } from '../../../db/masks.ts';
import { between, boundsOf, contains, grow, heightOf, squaredDistance, widthOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import type { DsaRules } from '../model.ts';
import { CutLayer } from './layer.ts';

export function checkDsaCuts(sheet: Sheet, shapes: MaskShapes, rules: DsaRules): MaskVerdict {
  const layer = new CutLayer(sheet, shapes, rules, ['holes']);
  const [holes, outlines] = [new RectIndex(layer.written('holes')), new RectIndex(layer.written('templates'))];
  checkHoles(layer, holes, rules);
  checkTemplates(layer, holes, outlines, rules);
  checkSpacing(layer, outlines, rules.minSpacing);
  return layer.verdict({ cuts: layer.ends.length, templates: outlines.rects.length });
}

function checkHoles(layer: CutLayer, holes: RectIndex, { cutLength, tracks }: DsaRules): void {
  const used = new Uint8Array(holes.rects.length);
  for (const end of layer.ends) {
    const own = layer.cutsAt(end, holes);
    if (own.length === 0) layer.uncut(end);
    for (const hole of own) used[hole] = 1;
  }
  holes.rects.forEach((hole, i) => {
    if (!used[i]) layer.report('stray', hole, 'A hole is at no wire end.');
    if (widthOf(hole) !== cutLength || heightOf(hole) !== tracks.width)
      layer.report('size', hole, `A hole is not ${nm(cutLength)} long and ${nm(tracks.width)} broad.`);
  });
}

/** The same for any two sets of points that differ only by a shift. */
function arrangementOf(points: readonly Point[]): string {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.map(([x, y]) => `${x - sorted[0][0]},${y - sorted[0][1]}`).join(' ');
}

function checkTemplates(layer: CutLayer, holes: RectIndex, outlines: RectIndex, rules: DsaRules): void {
  const { pitch } = rules.tracks;
  const allowed = new Set(
    rules.templates.map((t) => arrangementOf(t.holes.map(([step, offset]) => [offset, step * pitch]))),
  );
  const guided = new Uint8Array(holes.rects.length);
  for (const outline of outlines.rects) {
    const inside = holes.overlapping(outline);
    for (const hole of inside) guided[hole] = 1;
    const rects = inside.map((hole) => holes.rects[hole]);
    const box: Rect = boundsOf(rects);
    if (!contains(box, outline) || !contains(outline, box))
      layer.report('template', outline, 'A template is not the box around its holes.');
    else if (!allowed.has(arrangementOf(rects.map(([x, y]) => [x, y]))))
      layer.report('template', outline, 'These holes form no template of the set.');
  }
  holes.rects.forEach((hole, i) => {
    if (!guided[i]) layer.report('template', hole, 'A hole is in no template.');
  });
}

function checkSpacing(layer: CutLayer, outlines: RectIndex, minSpacing: number): void {
  outlines.rects.forEach((outline, i) => {
    for (const j of outlines.touching(grow(outline, minSpacing))) {
      const squared = squaredDistance(outline, outlines.rects[j]);
      if (j <= i || squared >= minSpacing ** 2) continue;
      const message = `Two templates are ${nm(Math.sqrt(squared))} apart, but need ${nm(minSpacing)}.`;
      layer.report('spacing', between(outline, outlines.rects[j]), message);
    }
  });
}
