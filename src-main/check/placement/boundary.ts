// Conflicts between the patterns of different cells. A rail and the stubs on it are one pattern along the whole row.
import { mapShapes } from '../../model/cell.ts';
import type { Cell, Supply } from '../../model/cell.ts';
import { groupBy } from '../../model/collections.ts';
import { marksOf } from '../../model/cures.ts';
import { outlineOf, placing } from '../../model/design.ts';
import type { Instance } from '../../model/design.ts';
import { between, boundsOf, centreOf, translate } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import type { ColorRules } from '../../model/rules.ts';
import { at, nm } from '../../model/text.ts';
import { applyToRect } from '../../model/transform.ts';
import type { Orientation } from '../../model/transform.ts';
import { featuresOn, strapsOf } from '../features.ts';
import { gapSquared } from '../shapes.ts';
import { piecesOnMasks } from '../stitches.ts';
import { isCutApart } from '../trim-cuts.ts';
import type { Findings } from './finding.ts';

interface Shape {
  name: string;
  mask: number;
  rects: Rect[];
  bounds: Rect;
  rail?: { supply: Supply; bottom: number; top: number };
  /** The others in its cell that it conflicts with. */
  foes: Shape[];
}

/** A master in one orientation, from the lower left corner of its outline. */
export interface Stamp {
  shapes: Shape[];
  /** Of its outline and its shapes. */
  bounds: Rect;
  nativeConflicts: number;
}

export class BoundaryJudge {
  private readonly conflicts: Findings;
  private readonly cells: readonly Cell[];
  private readonly rules: ColorRules;
  private readonly stamps: Partial<Record<Orientation, Stamp>>[];
  /** The pairs with a rail that are counted already, or that some cell has inside it. */
  private readonly railPairs = new Set<string>();

  constructor(cells: readonly Cell[], rules: ColorRules, conflicts: Findings) {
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
        for (const foe of shape.foes)
          if (foe.rail) this.railPairs.add(`${identity(instance, shape)} ${identity(instance, foe)}`);
    }
  }

  judge(a: Instance, b: Instance): void {
    const { layer, sameMaskSpacing } = this.rules;
    const [dx, dy, limit] = [b.x - a.x, b.y - a.y, sameMaskSpacing ** 2];
    const [first, second] = [this.stampOf(a), this.stampOf(b)];
    const swap = Boolean(a.shifted?.includes(layer)) !== Boolean(b.shifted?.includes(layer));
    const reached = translate(second.bounds, dx, dy);
    for (const p of first.shapes) {
      if (gapSquared(p.bounds, reached) >= limit) continue;
      const seenFromB = translate(p.bounds, -dx, -dy);
      for (const q of second.shapes) {
        const sameMask = (p.mask === q.mask) !== swap;
        // On different masks, two patterns must only not touch.
        const least = sameMask ? limit : 1;
        if (gapSquared(seenFromB, q.bounds) >= least || (sameMask && sameRail(p, q, dy))) continue;
        if (sameMask && (p.foes.some((foe) => sameRail(foe, q, dy)) || q.foes.some((foe) => sameRail(p, foe, dy))))
          continue;
        const nearest = nearestOf(p, q, dx, dy);
        if (nearest.squared >= least || ((p.rail ?? q.rail) && !this.isNew(identity(a, p), identity(b, q)))) continue;
        const where = translate(nearest.gap, a.x, a.y);
        this.conflicts.add(where, () => {
          const how = nearest.squared === 0 ? 'touch' : `are ${nm(Math.sqrt(nearest.squared))} apart on one mask`;
          return {
            rule: 'pins.sameMaskSpacing',
            instances: [a.name, b.name],
            message: `${p.name} of ${a.name} and ${q.name} of ${b.name} ${how} at ${at(centreOf(where))}.`,
          };
        });
      }
    }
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
      .flatMap((feature) => piecesOnMasks(judged, feature))
      .filter(({ masks }) => masks.length === 1);
    const shapes = features.map(({ name, boxes, masks: [mask], rail }): Shape => {
      const rects = [...groupBy(boxes, ({ rect }) => rect.join()).values()].map(([{ rect }]) =>
        applyToRect(transform, rect),
      );
      const [, bottom, , top] = rail ? applyToRect(transform, boundsOf(strapsOf(cell, boxes))) : [0, 0, 0, 0];
      return {
        name: name.replace(/^the shape at .*/, 'an inner wire'),
        mask,
        rects,
        bounds: boundsOf(rects),
        rail: rail && { supply: rail, bottom, top },
        foes: [],
      };
    });
    const cuts = marksOf(cell, 'cut').map((rect) => applyToRect(transform, rect));
    for (const p of shapes)
      p.foes = shapes.filter(
        (q) =>
          q !== p &&
          q.mask === p.mask &&
          nearestOf(p, q, 0, 0).squared < this.rules.sameMaskSpacing ** 2 &&
          !isCutApart(p.rects, q.rects, cuts, this.rules.sameMaskSpacing),
      );
    return {
      shapes,
      bounds: boundsOf([outlineOf({ x: 0, y: 0, orientation }, cell), ...shapes.map(({ bounds }) => bounds)]),
      nativeConflicts: shapes.reduce((total, { foes }) => total + foes.length, 0) / 2,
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

function nearestOf(p: Shape, q: Shape, dx: number, dy: number): { squared: number; gap: Rect } {
  let [squared, from, to] = [Infinity, p.bounds, q.bounds];
  for (const rect of q.rects) {
    const moved = translate(rect, dx, dy);
    for (const other of p.rects)
      if (gapSquared(other, moved) < squared) [squared, from, to] = [gapSquared(other, moved), other, moved];
  }
  return { squared, gap: between(from, to) };
}
