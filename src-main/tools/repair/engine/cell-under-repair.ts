// A cell under repair. It takes a proposal only if that lowers its native conflicts and harms nothing.
import { gcd } from '../../../base/units.ts';
import { cutViolations } from '../../../check/cell/trim-cuts.ts';
import { checkDrawing } from '../../../check/edit/drawing.ts';
import { marksOf } from '../../../db/cell.ts';
import type { CellGeometry, Shape } from '../../../db/cell.ts';
import type { ClosePair } from '../../../db/coloring.ts';
import { boxesOf, editableLayers, editBetween, marksAmong } from '../../../db/edit.ts';
import type { Box } from '../../../db/edit.ts';
import { maskCount, ruleLayers } from '../../../db/rules.ts';
import { layerNamed } from '../../../db/technology.ts';
import type { Layer } from '../../../db/technology.ts';
import { CellPrinter, featureGraph, fewestConflicts } from '../../coloring/index.ts';
import type { FeatureGraph } from '../../coloring/index.ts';
import type { Cure, RepairInput } from '../model.ts';
import { accessTest, outlineTest } from './limits.ts';

export interface RepairState extends FeatureGraph {
  boxes: Box[];
  conflicts: number;
}

export interface Proposal extends Omit<Cure, 'cured'> {
  boxes: Box[];
}

export class CellUnderRepair {
  readonly input: RepairInput;
  /** The cell's boxes as they came. */
  readonly given: Box[];
  /** The cell without the masks of its pin layer, since a cure needs new ones. */
  readonly start: RepairState;
  readonly layer: Layer;
  /** A step that suits both the rules and the LEF. */
  readonly grid: number;
  readonly suitsOutline: ReturnType<typeof outlineTest>;
  /** Absent unless the cell is judged by SADP. */
  readonly printer?: CellPrinter;
  private readonly layers: string[];
  private readonly drawn: CellGeometry;
  private readonly isHarmless: (boxes: Box[]) => boolean;

  constructor(input: RepairInput) {
    const { cell, rules, technology } = input;
    this.input = input;
    this.layer = layerNamed(technology, rules.pins.layer)!;
    this.grid = (rules.grid / gcd(rules.grid, technology.grid)) * technology.grid;
    this.suitsOutline = outlineTest(input, this.layer);
    this.layers = editableLayers(cell, ruleLayers(rules));
    this.given = boxesOf(cell, this.layers);
    this.start = this.stateOf(
      this.given.map(({ mask, ...box }) => (mask && box.layer !== this.layer.name ? { ...box, mask } : box)),
    );
    this.drawn = this.cellOf(this.start.boxes);
    this.isHarmless = this.harmlessTest();
    const isStitched = marksOf(cell, 'stitch').length > 0;
    if (input.maskTerms && !isStitched) this.printer = new CellPrinter(cell, input.maskTerms, input.rails);
  }

  stateOf(boxes: Box[]): RepairState {
    const graph = featureGraph(this.cellOf(boxes), this.input.rules.pins);
    return { ...graph, boxes, conflicts: this.fewest(graph) };
  }

  fewest({ features, close }: Omit<FeatureGraph, 'maskCount'>): number {
    const { rules, rails } = this.input;
    return fewestConflicts({ maskCount: maskCount(rules.pins), features, close }, rails).conflicts;
  }

  /** Whether some best colouring has this pair on one mask, so that separating them helps. */
  isCritical({ features, close, conflicts }: RepairState, pair: ClosePair): boolean {
    return !pair.stitch && this.fewest({ features, close: close.filter((other) => other !== pair) }) < conflicts;
  }

  /** The cell after the proposal, if that is a cure. */
  attempt(state: RepairState, { kind, boxes }: Proposal): RepairState | undefined {
    const next = this.withoutNewFaults(state, boxes);
    return next && next.conflicts < state.conflicts && (kind !== 'spread' || this.isHarmless(boxes)) ? next : undefined;
  }

  /** The cell with these boxes, unless it then has more conflicts, or more cuts that break a rule. */
  withoutNewFaults(state: RepairState, boxes: Box[]): RepairState | undefined {
    const cutViolationsOf = (list: Box[]): number => cutViolations(this.cellOf(list), this.input.rules.pins).length;
    if (cutViolationsOf(boxes) > cutViolationsOf(state.boxes)) return undefined;
    const next = this.stateOf(boxes);
    return next.conflicts <= state.conflicts ? next : undefined;
  }

  /** A test that moved metal keeps the nets, the rules and the access. Each test counts the access only so often. */
  harmlessTest(): (boxes: Box[]) => boolean {
    const { rules, technology, contacts = [] } = this.input;
    const keepsAccess = accessTest(this.input, this.given);
    return (boxes) =>
      checkDrawing(this.drawn, editBetween(this.start.boxes, boxes), { rules, technology, contacts }).length === 0 &&
      keepsAccess(boxes);
  }

  /** A cell with these boxes as its one view. */
  private cellOf(boxes: readonly Box[]): CellGeometry {
    const { width, height, pins } = this.input.cell;
    const shapesOf = (owner: string | null): Shape[] =>
      boxes
        .filter(({ pin, layer }) => pin === owner && this.layers.includes(layer))
        .map(({ layer, rect, mask }) => ({ layer, rects: [rect], mask }));
    return {
      width,
      height,
      pins: pins.map((pin) => ({
        ...pin,
        shapes: [...pin.shapes.filter(({ layer }) => !this.layers.includes(layer)), ...shapesOf(pin.name)],
      })),
      obstructions: shapesOf(null),
      marks: marksAmong(boxes),
    };
  }
}
