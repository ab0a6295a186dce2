// Conflicts between the features of different cells. A rail and the stubs on it are one feature along the whole row.
import { groupBy } from '../../base/collections.ts';
import { at, nm } from '../../base/text.ts';
import { mapShapes, marksOf } from '../../db/cell.ts';
import type { Cell, Supply } from '../../db/cell.ts';
import { outlineOf, placing } from '../../db/design.ts';
import type { Instance } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { ColorRules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Layer } from '../../db/technology.ts';
import { between, boundsOf, centreOf, translate } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { applyToRect } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { featuresOn, strapsOf } from '../cell/features.ts';
import { splitAtStitches } from '../cell/stitches.ts';
import { isCutApart } from '../cell/trim-cuts.ts';
import { clearanceOf } from '../layout/layer.ts';
import { maskOn } from './flat-design.ts';
import type { ViolationList } from './violation-list.ts';

interface Shape {
  name: string;
  mask: number;
  rects: Rect[];
  bounds: Rect;
  rail?: { supply: Supply; bottom: number; top: number };
  /** Of a rail: what is left of it without the band that runs along the row. */
  stubs: Rect[];
  /** The others in its cell that it conflicts with. */
  conflicting: Shape[];
}

/** A master in one orientation, from the lower left corner of its outline. */
export interface Stamp {
  shapes: Shape[];
  /** Of its outline and its shapes. */
  bounds: Rect;
  nativeConflicts: number;
}

export class BoundaryJudge {
  private readonly conflicts: ViolationList;
  private readonly cells: readonly Cell[];
  private readonly layer: Layer;
  private readonly rules: ColorRules;
  private readonly stamps: Partial<Record<Orientation, Stamp>>[];
  /** The pairs with a rail that are counted already, or that some cell has inside it. */
  private readonly railPairs = new Set<string>();

  constructor({ cells, technology }: Library, rules: ColorRules, conflicts: ViolationList) {
    this.layer = layerNamed(technology, rules.layer)!;
    this.conflicts = conflicts;
    this.cells = cells;
    this.rules = rules;
    this.stamps = cells.map(() => ({}));
  }

  stampOf({ master, orientation }: Instance): Stamp {
    return (this.stamps[master][orientation] ??= this.stamp(this.cells[master], orientation));
  }

  /** To be called for every instance before any pair. */
  noteRails(instance: Instance): void {
    for (const shape of this.stampOf(instance).shapes) {
      if (shape.rail)
        for (const other of shape.conflicting)
          if (other.rail) this.railPairs.add(`${identity(instance, shape)} ${identity(instance, other)}`);
    }
  }

  /** Gives whether the two have a conflict, even one that is waived or counted already. */
  judge(a: Instance, b: Instance): boolean {
    const { layer, sameMaskSpacing, clearance } = this.rules;
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const [first, second] = [this.stampOf(a), this.stampOf(b)];
    const reached = translate(second.bounds, dx, dy);
    let conflict = false;
    for (const p of first.shapes) {
      if (clearanceOf(p.bounds, reached, clearance) >= sameMaskSpacing) continue;
      const seenFromB = translate(p.bounds, -dx, -dy);
      for (const q of second.shapes) {
        if (clearanceOf(seenFromB, q.bounds, clearance) >= sameMaskSpacing) continue;
        const sameMask = maskOn(a, this.layer, p.mask) === maskOn(b, this.layer, q.mask);
        if (sameMask === sameRail(p, q, dy)) continue;
        // Where a cell has the conflict with its own length of that rail, only a stub on the other's is new.
        const ours = q.conflicting.some((other) => sameRail(p, other, dy)) ? p.stubs : p.rects;
        const theirs = p.conflicting.some((other) => sameRail(other, q, dy)) ? q.stubs : q.rects;
        const { distance, gap } = nearestOf(ours, theirs, dx, dy, clearance);
        // The two masks of one rail must not meet. Any other shapes that touch are a short.
        if (distance >= (sameMask ? sameMaskSpacing : 1)) continue;
        conflict = true;
        if ((p.rail ?? q.rail) && !this.isNew(identity(a, p), identity(b, q))) continue;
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

  private stamp(cell: Cell, orientation: Orientation): Stamp {
    const transform = placing(cell, orientation);
    // Of a macro, only what has a mask can be judged.
    const judged = cell.inRows ? cell : mapShapes(cell, (shapes) => shapes.filter(({ mask }) => mask));
    const features = featuresOn(judged, this.rules.layer)
      .flatMap((feature) => splitAtStitches(judged, feature))
      .filter(({ masks }) => masks.length === 1);
    const shapes = features.map(({ name, boxes, masks: [mask], rail }): Shape => {
      const rects = [...groupBy(boxes, ({ rect }) => rect.join()).values()].map(([{ rect }]) =>
        applyToRect(transform, rect),
      );
      const straps = rail ? strapsOf(cell, boxes).map((strap) => applyToRect(transform, strap)) : [];
      const [, bottom, , top] = boundsOf(straps);
      const bands = straps.map(([, y0, , y1]): Rect => [-Infinity, y0, Infinity, y1]);
      return {
        name: name.replace(/^the shape at .*/, 'an inner wire'),
        mask,
        rects,
        bounds: boundsOf(rects),
        rail: rail && { supply: rail, bottom, top },
        stubs: rects.flatMap((rect) => subtract([rect], bands)),
        conflicting: [],
      };
    });
    const cuts = marksOf(cell, 'cut').map((rect) => applyToRect(transform, rect));
    for (const p of shapes)
      p.conflicting = shapes.filter(
        (q) =>
          q !== p &&
          q.mask === p.mask &&
          nearestOf(p.rects, q.rects, 0, 0, this.rules.clearance).distance < this.rules.sameMaskSpacing &&
          !isCutApart(p.rects, q.rects, cuts, this.rules.sameMaskSpacing),
      );
    return {
      shapes,
      bounds: boundsOf([outlineOf({ x: 0, y: 0, orientation }, cell), ...shapes.map(({ bounds }) => bounds)]),
      nativeConflicts: shapes.reduce((total, { conflicting }) => total + conflicting.length, 0) / 2,
    };
  }
}

const sameRail = (p: Shape, q: Shape, dy: number): boolean =>
  p.rail !== undefined &&
  p.rail.supply === q.rail?.supply &&
  p.rail.bottom <= q.rail.top + dy &&
  q.rail.bottom + dy <= p.rail.top;

const identity = ({ name, y }: Instance, { rail, bounds }: Shape): string =>
  rail ? `${rail.supply}@${2 * y + rail.bottom + rail.top}` : `${name}@${bounds.join()}`;

function nearestOf(
  ours: readonly Rect[],
  theirs: readonly Rect[],
  dx: number,
  dy: number,
  clearance: ColorRules['clearance'],
): { distance: number; gap: Rect } {
  let [distance, gap]: [number, Rect] = [Infinity, [0, 0, 0, 0]];
  for (const rect of theirs) {
    const moved = translate(rect, dx, dy);
    for (const other of ours) {
      const apart = clearanceOf(other, moved, clearance);
      if (apart < distance) [distance, gap] = [apart, between(other, moved)];
    }
  }
  return { distance, gap };
}
