// All that lies on a routed design's layers, found by place.
import { groupBy, remember, unique } from '../../../base/collections.ts';
import type { Cell } from '../../../db/cell.ts';
import { placing } from '../../../db/design.ts';
import { drawnBy } from '../../../db/routing.ts';
import { patternedLayers } from '../../../db/rules.ts';
import type { PatternedLayer } from '../../../db/rules.ts';
import { boundsOf, grow, heightOf, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { finder, touchingGroups } from '../../../geometry/rect-index.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import { metalOf } from '../../../solve/clearance/metal.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import type { Box, DoublingInput } from './model.ts';

export class Layout {
  readonly spacing: Spacing;
  private readonly input: DoublingInput;
  private readonly boxes: Map<string, Box[]>;
  private readonly finders = new Map<string, (window: Rect) => Box[]>();
  private readonly reaches = new Map<string, number>();

  constructor(input: DoublingInput) {
    const { layers, clearance } = input.library.technology;
    // A spacing of 0 between two cut layers only lets their cuts be stacked.
    const ruled = layers.map((layer) => ({
      ...layer,
      rules: { ...layer.rules, cutSpacings: layer.rules.cutSpacings.filter(({ spacing }) => spacing > 0) },
    }));
    this.input = input;
    this.spacing = new Spacing({ layers: ruled, clearance });
    this.boxes = groupBy([...this.cellBoxes(), ...this.drawnBoxes()], ({ layer }) => layer);
  }

  /** The deck's rules for a layer, if the process gives it masks. */
  patternOf(layer: string): PatternedLayer | undefined {
    const { process, rules } = this.input;
    return process === 'none' ? undefined : patternedLayers(rules).find((own) => own.layer === layer);
  }

  /** How far the LEF's rules bind a shape to those that are no broader. */
  reachOf({ layer, rect, keepOut }: Box): number {
    const breadth = Math.min(widthOf(rect), heightOf(rect));
    return keepOut ?? remember(this.reaches, `${layer} ${breadth}`, () => this.spacing.reachOf(layer, breadth));
  }

  /** The boxes that have a window within their reach. */
  near(layer: string, window: Rect): Box[] {
    return remember(this.finders, layer, () => {
      const boxes = this.boxes.get(layer) ?? [];
      if (this.spacing.layers.get(layer)!.type !== 'routing') return finder(boxes, ({ rect }) => rect);
      if (layer === this.input.rules.pins.layer) return finder(boxes, ({ rect }) => rect);
      this.merge(boxes.filter(isDrawn), this.patternOf(layer));
      return finder(boxes, (box) => grow(box.rect, this.reachOf(box)));
    })(window);
  }

  private merge(boxes: Box[], pattern: PatternedLayer | undefined): void {
    let polygons = 0;
    groupsOf(boxes).forEach((members, feature) => {
      const wire = pattern && this.input.process === 'sadp' ? straightWire(members, pattern) : undefined;
      for (const box of members) [box.feature, box.wire] = [feature, wire];
      const byMask = [...groupBy(members, ({ mask }) => mask).values()];
      for (const polygon of byMask.length > 1 ? byMask.flatMap(groupsOf) : byMask) {
        for (const box of polygon) box.polygon = polygons;
        polygons++;
      }
    });
  }

  private cellBoxes(): Box[] {
    const { design, library, cellVias, rules } = this.input;
    const masters = new Map<Cell, Box[]>();
    const masks = new Map(cellVias.map(({ rect, mask }) => [rect.join(), mask]));
    return design.instances.flatMap(({ master, orientation, x, y, unplaced }) => {
      const cell = library.cells[master];
      const toDie = placing(cell, orientation, x, y);
      return (unplaced ? [] : remember(masters, cell, () => this.masterBoxes(cell))).map((box) => {
        const rect = applyToRect(toDie, box.rect);
        return { ...box, rect, mask: box.mask ?? (box.layer === rules.via.layer ? masks.get(rect.join()) : undefined) };
      });
    });
  }

  /** Nothing is added to the pin layer, so there only the pins count. A block's obstructions are blockages. */
  private masterBoxes(cell: Cell): Box[] {
    const { layer: pinLayer } = this.input.rules.pins;
    const boxesOf = (shapes: Cell['obstructions']): Box[] =>
      shapes.flatMap(({ layer, rects, mask }) => rects.map((rect) => ({ layer, rect, mask })));
    const others = new Set([...this.spacing.names].filter((name) => name !== pinLayer));
    const metal = metalOf(cell.inRows ? cell : { ...cell, obstructions: [], layout: undefined }, others, '');
    return [
      ...boxesOf(cell.pins.flatMap(({ shapes }) => shapes)).filter(({ layer }) => layer === pinLayer),
      ...metal.map(({ layer, rect, mask }) => ({ layer, rect, mask })),
      ...boxesOf(cell.inRows ? [] : cell.obstructions).map((box) => ({ ...box, keepOut: this.spacingOn(box.layer) })),
    ];
  }

  private drawnBoxes(): Box[] {
    const { nets, fills, blockages } = this.input.design.routing!;
    return [
      ...[...nets, ...nets.flatMap(({ ports }) => ports), fills].flatMap((wired) =>
        Array.from(drawnBy(wired), ({ layer, rect, mask }) => ({ layer, rect, mask })),
      ),
      ...blockages.flatMap(({ layer, rects, spacing }) =>
        rects.map((rect) => ({ layer, rect, keepOut: spacing ?? this.spacingOn(layer) })),
      ),
    ];
  }

  private spacingOn(layer: string): number {
    return this.spacing.layers.get(layer)?.spacing ?? 0;
  }
}

export const isDrawn = ({ keepOut }: Box): boolean => keepOut === undefined;

export const rectsOf = (boxes: readonly Box[]): Rect[] => boxes.map(({ rect }) => rect);

const groupsOf = (boxes: readonly Box[]): Box[][] =>
  touchingGroups(rectsOf(boxes)).map((group) => group.map((i) => boxes[i]));

/** A feature is one if all its boxes are centred on one line, and none but its pads is broader than a wire. */
function straightWire(boxes: readonly Box[], { direction, width, pitch }: PatternedLayer): Rect | undefined {
  const across = direction === 'horizontal' ? 1 : 0;
  const middles = unique(boxes.map(({ rect }) => (rect[across] + rect[across + 2]) / 2));
  const bounds = boundsOf(rectsOf(boxes));
  const excess = bounds[across + 2] - bounds[across] - width;
  if (middles.length > 1 || excess + width > pitch) return undefined;
  return across === 1 ? grow(bounds, 0, -excess / 2) : grow(bounds, -excess / 2, 0);
}
