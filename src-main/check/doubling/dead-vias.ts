// Whether a via has a place for a second cut that needs no stitch. It is copied to the nearest place in each direction,
// and the copy is checked with what lies around it.
import { maxOf, remember } from '../../base/collections.ts';
import { ceilTo } from '../../base/units.ts';
import { maskDistances } from '../../db/patterning.ts';
import { patternedLayers } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import { boundsOf, centreOf, grow, rectOf, touches, translate } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { finder, touchingItems } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import type { ColoredRect } from '../cell/access-rules.ts';
import { clearanceOf, LayerLayout } from '../layout/layer.ts';
import { spacingReach } from '../layout/spacing.ts';
import { layerViolations, metalsOf } from '../layout/stack.ts';
import { blockagesOf, blockageViolations } from '../placement/blockages.ts';
import type { Blockage } from '../placement/blockages.ts';
import type { DesignBox } from '../placement/flat-design.ts';
import { wireShapeViolations } from '../placement/wire-shapes.ts';
import type { SignalCuts } from './cuts.ts';

const STEPS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

export class SecondCutTrials {
  private readonly signals: SignalCuts;
  private readonly isLele: boolean;
  private readonly cellViasIn: (window: Rect) => ColoredRect[];
  private readonly blockagesIn = new Map<string, (window: Rect) => Blockage[]>();
  private readonly reaches = new Map<Layer, number>();

  /** It knows the rules of `lele`, and otherwise those of the LEF alone. */
  constructor(signals: SignalCuts, isLele: boolean, cellVias: readonly ColoredRect[]) {
    [this.signals, this.isLele] = [signals, isLele];
    this.cellViasIn = finder(cellVias, ({ rect }) => rect);
    const usual = maxOf(signals.library.technology.layers, ({ spacing = 0 }) => spacing);
    const reachOf = ({ rects, spacing = usual }: Blockage): Rect => grow(boundsOf(rects), spacing);
    for (const [layer, all] of blockagesOf(signals.flat)) this.blockagesIn.set(layer, finder(all, reachOf));
  }

  hasPlace(layer: Layer, cut: DesignBox): boolean {
    const { library, rules, flat } = this.signals;
    const metals = metalsOf(library.technology, layer);
    const isMasked = this.isLele && layer.name === rules.via.layer;
    return STEPS.some(([x, y]) => {
      const least = Math.max(this.signals.pitchOf(layer, cut.rect, Math.abs(y)), isMasked ? rules.via.minDistance : 0);
      const pitch = [library.technology.grid, flat.design.unit, rules.grid].reduce((to, by) => ceilTo(to, by), least);
      const shift: Point = [x * pitch, y * pitch];
      const second = { ...cut, rect: translate(cut.rect, ...shift), mask: undefined };
      return (
        metals.every((metal) => metal && this.fitsOn(metal, cut, shift)) &&
        (!isMasked || this.hasFreeMask(layer, second)) &&
        this.isLegal(layer, second)
      );
    });
  }

  private fitsOn(metal: Layer, cut: DesignBox, shift: Point): boolean {
    const { signals } = this;
    const pad = signals.near(metal, cut.rect).find(({ stack, movable }) => movable && stack === cut.stack);
    if (!pad) return false;
    const [from, second] = [centreOf(cut.rect), translate(pad.rect, ...shift)];
    const strip = boundsOf([cut.rect, translate(cut.rect, ...shift)]);
    if ([second, strip].every((rect) => signals.isUnderNet(metal, cut.net, rect))) return true;
    if (metal.name === signals.rules.pins.layer) return false;
    const stub = { ...pad, rect: boundsOf([second, rectOf(from, from)]), stack: undefined };
    const isAcross = metal.direction === (shift[0] === 0 ? 'horizontal' : 'vertical');
    if (isAcross && (metal.rules.onGridOnly || (metal.wrongWayWidth ?? 0) > (metal.width ?? 0))) return false;
    return !this.hasConflict(metal, stub) && this.isLegal(metal, stub);
  }

  private hasFreeMask(layer: Layer, { rect }: DesignBox): boolean {
    const { minDistance, sameMaskDistance } = this.signals.rules.via;
    const [x, y] = centreOf(rect);
    const masksWithin = (distance: number): (number | undefined)[] =>
      this.signals
        .near(layer, grow(rect, distance))
        .filter((box) => Math.hypot(centreOf(box.rect)[0] - x, centreOf(box.rect)[1] - y) < distance)
        .map((box) => box.mask ?? this.cellViasIn(box.rect).at(0)?.mask);
    const taken = masksWithin(sameMaskDistance);
    return masksWithin(minDistance).length === 0 && [1, 2].some((mask) => taken.every((other) => other === 3 - mask));
  }

  /** With another polygon of its mask, or with metal of another net that has none. */
  private hasConflict(metal: Layer, stub: DesignBox): boolean {
    const { rules } = this.signals;
    const own = this.isLele && patternedLayers(rules).find(({ layer }) => layer === metal.name);
    if (!own) return false;
    const { sameMaskSpacing } = maskDistances(own, rules, metal);
    const near = this.signals.near(metal, grow(stub.rect, sameMaskSpacing));
    const masked = near.flatMap(({ rect, mask }) => (mask ? [rect] : []));
    const polygons = touchingItems([stub, ...near.filter(({ mask }) => mask === stub.mask)]);
    return (
      near.some(({ rect, mask }) => mask && mask !== stub.mask && touches(rect, stub.rect)) ||
      [
        ...polygons.filter((polygon) => !polygon.includes(stub)).flat(),
        ...near.filter(({ rect, mask, net }) => !mask && net !== stub.net && !covers(masked, rect)),
      ].some(({ rect }) => clearanceOf(rect, stub.rect, this.signals.library.technology.clearance) < sameMaskSpacing)
    );
  }

  /** By the LEF, the blockages and the die. */
  private isLegal(layer: Layer, added: DesignBox): boolean {
    const { signals } = this;
    const { design } = signals.flat;
    const { layers, clearance } = signals.library.technology;
    if (design.die.length > 0 && !covers(design.die, added.rect)) return false;
    if (signals.near(layer, added.rect).some(({ net }) => net !== added.net)) return false;
    const window = grow(added.rect, this.reachOn(layer));
    const layout = new LayerLayout(layer, clearance, [added, ...signals.near(layer, window)]);
    const cutLayer = (name: string): LayerLayout | undefined => {
      const other = layers.find((own) => own.name.toUpperCase() === name);
      return other && new LayerLayout(other, clearance, signals.near(other, window));
    };
    const alone = new LayerLayout(layer, clearance, [added]);
    return (
      [...blockageViolations(alone, this.blockagesIn.get(layer.name)?.(added.rect) ?? [])].length === 0 &&
      [...layerViolations(layout, cutLayer), ...wireShapeViolations(layout, design)].every(
        // The window may cut a feature short, and no added metal makes one too small.
        ({ rule, where }) => rule === 'area' || !touches(boundsOf(where), added.rect),
      )
    );
  }

  private reachOn(layer: Layer): number {
    const { lineEnds, keepOuts, cutSpacings } = layer.rules;
    return remember(this.reaches, layer, () =>
      Math.max(
        maxOf(this.signals.flat.boxesOn(layer), ({ rect }) => spacingReach(layer.rules, rect)),
        ...lineEnds.flatMap(({ spacing, within, endToEnd = 0 }) => [spacing, within, endToEnd]),
        ...keepOuts.flatMap(({ forward, side, backward }) => [forward, side, backward]),
        ...cutSpacings.flatMap(({ spacing, adjacentCuts }) => [spacing, adjacentCuts?.within ?? 0]),
      ),
    );
  }
}
