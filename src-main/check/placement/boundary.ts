// Conflicts between the features of different cells. A rail and the stubs on it are one feature along the whole row.
import { maxOf, sum, uniqueBy } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import { mapShapes, marksOf } from '../../db/cell.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import { outlineOf, placing } from '../../db/design.ts';
import type { Instance } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { ColorRules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Layer } from '../../db/technology.ts';
import { boundsOf, centreOf, translate } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { isTooClose } from '../cell/coloring.ts';
import { bandOf, featuresOn, strapsOf } from '../cell/features.ts';
import { splitAtStitches } from '../cell/stitches.ts';
import { clearanceOf, closest } from '../layout/layer.ts';
import { maskOn } from './flat-design.ts';
import type { ViolationList } from './violation-list.ts';

interface ColoredFeature {
  name: string;
  mask: number;
  rects: Rect[];
  bounds: Rect;
  rail?: { supply: Supply; bottom: number; top: number };
  /** Of a rail: what is left of it without the band that runs along the row. */
  stubs: Rect[];
  /** The others in its cell that it conflicts with. */
  conflicting: ColoredFeature[];
  /** The rails in its cell that a trim cut parts it from. */
  cutFrom: ColoredFeature[];
}

/** A master in one orientation, from the lower left corner of its outline. */
interface OrientedMaster {
  features: ColoredFeature[];
  /** Of its outline and its features. */
  bounds: Rect;
  nativeConflicts: number;
}

export class BoundaryConflicts {
  private readonly conflicts: ViolationList;
  private readonly cells: readonly Cell[];
  private readonly layer: Layer;
  private readonly rules: ColorRules;
  private readonly oriented: Partial<Record<Orientation, OrientedMaster>>[];
  /** The pairs with a rail that are counted already, or that some cell has inside it. */
  private readonly railPairs = new Set<string>();

  constructor({ cells, technology }: Library, rules: ColorRules, conflicts: ViolationList) {
    this.layer = layerNamed(technology, rules.layer)!;
    this.conflicts = conflicts;
    this.cells = cells;
    this.rules = rules;
    this.oriented = cells.map(() => ({}));
  }

  masterOf({ master, orientation }: Instance): OrientedMaster {
    return (this.oriented[master][orientation] ??= this.orient(this.cells[master], orientation));
  }

  /** After its MASKSHIFT. */
  highestMask(instance: Instance): number {
    return maxOf(this.masterOf(instance).features, ({ mask }) => maskOn(instance, this.layer, mask));
  }

  /** Notes the conflicts between its own rails. To be called for every instance before any pair is checked. */
  noteRails(instance: Instance): void {
    for (const feature of this.masterOf(instance).features) {
      if (feature.rail)
        for (const other of feature.conflicting)
          if (other.rail) this.railPairs.add(`${featureKey(instance, feature)} ${featureKey(instance, other)}`);
    }
  }

  /** Gives whether the two have a conflict, even one that is waived or counted already. */
  check(a: Instance, b: Instance): boolean {
    const { layer, sameMaskSpacing, clearance } = this.rules;
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const [first, second] = [this.masterOf(a), this.masterOf(b)];
    const reached = translate(second.bounds, dx, dy);
    let conflict = false;
    for (const p of first.features) {
      if (clearanceOf(p.bounds, reached, clearance) >= sameMaskSpacing) continue;
      const seenFromB = translate(p.bounds, -dx, -dy);
      for (const q of second.features) {
        if (clearanceOf(seenFromB, q.bounds, clearance) >= sameMaskSpacing) continue;
        const sameMask = maskOn(a, this.layer, p.mask) === maskOn(b, this.layer, q.mask);
        // Two lengths of one rail must be on one mask, and any other two features on different ones.
        if (sameMask === sameRail(p, q, dy)) continue;
        const ours = addedBeside(q, p, -dx, -dy);
        const moved = addedBeside(p, q, dx, dy).map((rect) => translate(rect, dx, dy));
        const { distance, gap } = closest(moved, ours, clearance);
        // The two masks of one rail must not meet. Any other shapes that touch are a short.
        if (distance >= (sameMask ? sameMaskSpacing : 1)) continue;
        conflict = true;
        if ((p.rail ?? q.rail) && !this.isNew(featureKey(a, p), featureKey(b, q))) continue;
        const where = translate(gap, a.x, a.y);
        this.conflicts.add(where, () => {
          const how = distance === 0 ? 'touch' : `are ${nm(distance)} apart on one mask`;
          return {
            rule: 'pins.sameMaskSpacing',
            layer,
            instances: [a.name, b.name],
            message: `${p.name} of ${a.name} and ${q.name} of ${b.name} ${how} at ${at(centreOf(where))}.`,
          };
        });
      }
    }
    return conflict;
  }

  private isNew(p: string, q: string): boolean {
    const known = this.railPairs.has(`${p} ${q}`) || this.railPairs.has(`${q} ${p}`);
    this.railPairs.add(`${p} ${q}`);
    return !known;
  }

  private orient(cell: Cell, orientation: Orientation): OrientedMaster {
    const transform = placing(cell, orientation);
    // Of a macro, only what has a mask can be checked.
    const colored = cell.inRows ? cell : mapShapes(cell, (shapes) => shapes.filter(({ mask }) => mask));
    const drawn = featuresOn(colored, this.rules.layer)
      .flatMap((feature) => splitAtStitches(colored, feature))
      .filter(({ masks }) => masks.length === 1);
    const features = drawn.map(({ name, boxes, masks: [mask], rail }): ColoredFeature => {
      const rects = uniqueBy(boxes, ({ rect }) => rect.join()).map(({ rect }) => applyToRect(transform, rect));
      const straps = rail ? strapsOf(cell, boxes).map((strap) => applyToRect(transform, strap)) : [];
      const [, bottom, , top] = boundsOf(straps);
      return {
        name: name.replace(/^the shape at .*/, 'an inner wire'),
        mask,
        rects,
        bounds: boundsOf(rects),
        rail: rail && { supply: rail, bottom, top },
        stubs: rects.flatMap((rect) => subtract([rect], straps.map(bandOf))),
        conflicting: [],
        cutFrom: [],
      };
    });
    const cuts = marksOf(cell, 'cut').map((rect) => applyToRect(transform, rect));
    for (const p of features) {
      const near = features.filter((q) => q !== p && q.mask === p.mask && isTooClose(p.rects, q.rects, [], this.rules));
      p.conflicting = near.filter((q) => isTooClose(p.rects, q.rects, cuts, this.rules));
      p.cutFrom = near.filter((q) => q.rail && !p.conflicting.includes(q));
    }
    return {
      features,
      bounds: boundsOf([outlineOf({ x: 0, y: 0, orientation }, cell), ...features.map(({ bounds }) => bounds)]),
      nativeConflicts: sum(features.map(({ conflicting }) => conflicting.length)) / 2,
    };
  }
}

/** What of `q` can add a conflict to `p`, whose instance lies (dx, dy) before that of `q`. */
function addedBeside(p: ColoredFeature, q: ColoredFeature, dx: number, dy: number): Rect[] {
  // If a feature conflicts with that rail in its own cell already, only the stubs in the other cell can add a conflict.
  if (p.conflicting.some((own) => sameRail(own, q, dy))) return q.stubs;
  // Two rows draw the same strap, and a cut parts a feature from both.
  const shared = p.cutFrom.flatMap((own) =>
    sameRail(own, q, dy) ? own.rects.map((rect) => translate(rect, -dx, -dy)) : [],
  );
  return shared.length > 0 ? subtract(q.rects, shared) : q.rects;
}

/** `dy` is how far the instance of `q` lies above that of `p`. */
const sameRail = (p: ColoredFeature, q: ColoredFeature, dy: number): boolean =>
  p.rail !== undefined &&
  p.rail.supply === q.rail?.supply &&
  p.rail.bottom <= q.rail.top + dy &&
  q.rail.bottom + dy <= p.rail.top;

/** The same for all of a rail along its row. */
const featureKey = ({ name, y }: Instance, { rail, bounds }: ColoredFeature): string =>
  rail ? `${rail.supply}@${2 * y + rail.bottom + rail.top}` : `${name}@${bounds.join()}`;
