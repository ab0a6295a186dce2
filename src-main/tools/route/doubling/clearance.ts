// Whether a new cut or stub keeps the rules of the LEF and of the process, toward what is there or is also new.
import { maskDistances } from '../../../db/patterning.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import { between, centreOf, grow, meets, overlaps, touches } from '../../../geometry/rect.ts';
import { covers } from '../../../geometry/region.ts';
import { endsOf } from '../../../solve/clearance/metal.ts';
import type { Metal } from '../../../solve/clearance/metal.ts';
import { wiringClashes } from '../../../solve/clearance/wiring.ts';
import { isDrawn, rectsOf } from './layout.ts';
import type { Layout } from './layout.ts';
import type { Box, DoublingInput, Stub } from './model.ts';

const isStub = (box: Box): box is Stub => 'tip' in box;

export class Clearance {
  private readonly input: DoublingInput;
  private readonly layout: Layout;

  constructor(input: DoublingInput, layout: Layout) {
    [this.input, this.layout] = [input, layout];
  }

  /** Beyond this, a new box breaks no rule with one that is no broader. */
  reachOf(box: Box): number {
    const pattern = this.layout.patternOf(box.layer);
    const { via } = this.input.rules;
    const ofCut = this.hasMaskedCuts(box.layer) ? [via.minDistance, via.sameMaskDistance] : [];
    const ofMetal = !pattern
      ? []
      : this.input.process === 'lele'
        ? [this.sameMaskSpacing(pattern)]
        : [pattern.pitch, pattern.onTrackSpace, pattern.offTrackSpace, pattern.offTrackOffset, pattern.offTrackOverlap];
    return Math.max(this.layout.reachOf(box), ...ofCut, ...ofMetal);
  }

  hasMaskedCuts(layer: string): boolean {
    return this.input.process !== 'none' && layer === this.input.rules.via.layer;
  }

  isLegal(box: Box): boolean {
    const { die } = this.input.design;
    const window = grow(box.rect, this.reachOf(box));
    return (
      (die.length === 0 || covers(die, box.rect)) &&
      this.layout.spacing
        .partnersOf(box.layer)
        .every((layer) => !this.layout.near(layer, window).some((other) => this.clash(box, other)))
    );
  }

  /** `a` is new. If `b` is too, they must be asked both ways round. */
  clash(a: Box, b: Box): boolean {
    if (b.keepOut === undefined) return isStub(a) ? this.metalClash(a, b) : this.cutClash(a, b);
    const isNear = b.keepOut > 0 ? this.layout.spacing.isWithin(a.rect, b.rect, b.keepOut) : overlaps(a.rect, b.rect);
    return a.layer === b.layer && isNear;
  }

  private cutClash(a: Box, b: Box): boolean {
    if (this.layout.spacing.clash({ ...a, ends: [] }, { ...b, ends: [] })) return true;
    if (a.layer !== b.layer || !this.hasMaskedCuts(a.layer)) return false;
    const { minDistance, sameMaskDistance } = this.input.rules.via;
    const [[ax, ay], [bx, by]] = [centreOf(a.rect), centreOf(b.rect)];
    // A cut without a mask may be printed on either.
    const mayShareMask = (b.mask ?? a.mask) === a.mask;
    return Math.hypot(ax - bx, ay - by) < Math.max(minDistance, mayShareMask ? sameMaskDistance : 0);
  }

  private metalClash(a: Stub, b: Box): boolean {
    const isOwn = a.feature === b.feature;
    // To touch any other polygon would be a short, or one more stitch.
    if (touches(a.rect, b.rect)) return !isOwn || (!!a.mask && !!b.mask && b.polygon !== a.anchor);
    const pattern = this.layout.patternOf(a.layer);
    if (pattern && (this.input.process === 'lele' ? this.maskClash(a, b, pattern) : this.wireClash(a, b, pattern)))
      return true;
    const own = { layer: a.layer, rect: isOwn ? a.rect : a.run, mask: isOwn ? undefined : a.mask, ends: [a.tip] };
    return this.layout.spacing.clash(own, this.metalOf(b)) && !(isOwn && this.isBridged(a, b));
  }

  /** Metal without a mask may take either, unless it lies under some that has one. */
  private maskClash(a: Stub, b: Box, pattern: PatternedLayer): boolean {
    if (!this.layout.spacing.isWithin(a.rect, b.rect, this.sameMaskSpacing(pattern))) return false;
    if (b.mask) return b.mask === a.mask && b.polygon !== a.polygon;
    const masked = this.metalAt(b).filter(({ mask }) => mask);
    return b.feature !== a.feature && !covers(rectsOf(masked), b.rect);
  }

  private wireClash(a: Stub, b: Box, pattern: PatternedLayer): boolean {
    const { rules } = this.input;
    if (a.feature === b.feature) return false;
    if (!b.wire) return this.layout.spacing.isWithin(a.rect, b.rect, pattern.pitch - pattern.width);
    const [p, q] = [a.wire!, b.wire].map((rect): Metal => ({ layer: a.layer, rect, ends: [] }));
    return wiringClashes(p, q, { ...rules, access: { ...rules.access, ...pattern } });
  }

  /** Two boxes of one feature make no notch if there is metal between them. */
  private isBridged(a: Box, b: Box): boolean {
    const gap = between(a.rect, b.rect);
    const metal = rectsOf(this.metalAt({ layer: a.layer, rect: gap }));
    const faceEachOther = [0, 1].some((axis) => a.rect[axis] < b.rect[axis + 2] && b.rect[axis] < a.rect[axis + 2]);
    return covers(metal, gap) || (!faceEachOther && meets(metal, [gap]));
  }

  private metalOf(box: Box): Metal {
    if (isStub(box)) return { ...box, ends: [box.tip] };
    const { lineEnds, keepOuts } = this.layout.spacing.layers.get(box.layer)!.rules;
    return { ...box, ends: lineEnds.length + keepOuts.length > 0 ? endsOf(box.rect, rectsOf(this.metalAt(box))) : [] };
  }

  private metalAt({ layer, rect }: Box): Box[] {
    return this.layout.near(layer, rect).filter((other) => isDrawn(other) && touches(other.rect, rect));
  }

  private sameMaskSpacing(pattern: PatternedLayer): number {
    return maskDistances(pattern, this.input.rules, this.layout.spacing.layers.get(pattern.layer)).sameMaskSpacing;
  }
}
