// Access patterns that stay in a keep-in, and that suit both views of the cell.
import type { AccessMethod, AccessPattern, AccessPick } from '../../../db/access.ts';
import { lefShapes, mapShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { CellGeometry, Shape } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { grow, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { intersect, subtract } from '../../../geometry/region.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import { Method, NativeEngine, patternOf, penaltyOf, problemOf } from '../../access/index.ts';
import type { AccessProblem, Choice } from '../../access/index.ts';
import type { KeepIn } from './rules.ts';

const MAX_TRIES = 2000;

/** Why the search gave no pattern. */
export type SearchFailure = { pin: string } | 'none' | 'undecided';

export class KeepInSearch {
  private readonly cell: CellGeometry;
  private readonly whole: AccessProblem;
  private readonly method: AccessMethod;
  private readonly picks: readonly AccessPick[];

  /** The pins that `picks` name keep their hit points and directions. */
  constructor(cell: CellGeometry, rules: AccessRules, method: AccessMethod, picks: readonly AccessPick[]) {
    this.cell = asPrinted(cell, rules);
    this.whole = problemOf(cell, rules);
    [this.method, this.picks] = [method, picks];
  }

  /** The access pattern of least penalty, and then one through each other choice. `landing` is the breadth of a via's metal. */
  *patternsIn(keepIn: KeepIn, rules: AccessRules, landing: number): Generator<AccessPattern, SearchFailure> {
    const { turn, halfCut } = frameOf(this.cell, rules);
    const [wires, vias] = [keepIn.wires, keepIn.vias].map(turn);
    // The wires end with the cell, so the search is given a cell that ends where the keep-in does.
    const shift = (rect: Rect, by: number): Rect => turn(translate(turn(rect), by, 0));
    const inCell = (rect: Rect): Rect => shift(rect, wires[0]);
    const [, , width, height] = turn([0, 0, wires[2] - wires[0], turn([0, 0, this.cell.width, this.cell.height])[3]]);
    const inner = mapShapes({ ...this.cell, width, height }, (shapes) =>
      shapes.map((shape) => ({ ...shape, rects: shape.rects.map((rect) => shift(rect, -wires[0])) })),
    );
    const [u0, v0, u1, v1] = grow(translate(vias, -wires[0], 0), -halfCut[0], -halfCut[1]);
    const centres: Rect = [u0, Math.max(v0, wires[1] + landing / 2), u1, Math.min(v1, wires[3] - landing / 2)];
    const problem = problemOf(inner, rules, centres);
    const method = new Method(this.method, problem, new NativeEngine(problem));

    const pickOf = ({ hitPoint: { pin, track, lo }, high }: Choice): AccessPick => {
      const { name, hitPoints } = this.whole.pins[pin];
      const hitPoint = hitPoints.findLastIndex(
        (other) => other.track === track && other.lo <= lo + wires[0] / rules.grid,
      );
      return { pin: name, hitPoint, direction: high ? 'high' : 'low' };
    };
    const isAllowed = ({ pin, hitPoint, direction }: AccessPick): boolean =>
      this.picks.every((pick) => pick.pin !== pin || (pick.hitPoint === hitPoint && pick.direction === direction));
    const allowed = problem.choices.map((own) => own.filter((choice) => isAllowed(pickOf(choice))));
    const bare = allowed.findIndex(({ length }) => length === 0);
    if (bare >= 0) return { pin: problem.pins[bare].name };

    // Dead ends show sooner if the choices that fail alone are dropped, and the pins with the fewest go first.
    const options = allowed
      .map((own) => own.filter((choice) => method.mayExtend([choice])))
      .sort((a, b) => a.length - b.length);
    if (options.some(({ length }) => length === 0)) return 'none';

    const seen = new Set<string>();
    for (const start of [[], ...options.flat().map((choice) => [choice])]) {
      const found = method.complete(start, { options, rank: penaltyOf(method), maxTries: MAX_TRIES });
      if (!Array.isArray(found) && start.length === 0) return found ?? 'undecided';
      const solution = Array.isArray(found) && method.shortest(found);
      if (!solution) continue;
      const choices = found.map(pickOf);
      if (seen.has(JSON.stringify(choices))) continue;
      seen.add(JSON.stringify(choices));
      const pattern = patternOf(problem, found, solution);
      yield {
        ...pattern,
        choices,
        vias: pattern.vias.map((via) => ({ ...via, rect: inCell(via.rect) })),
        wires: pattern.wires.map((wire) => ({ ...wire, rect: inCell(wire.rect), needed: inCell(wire.needed) })),
      };
    }
    return 'none';
  }
}

/** One view: a pin has only the metal that the GDSII has too, and what only the GDSII has above it is an obstruction. */
function asPrinted(cell: CellGeometry, { pins, via, access }: AccessRules): CellGeometry {
  const { layout } = cell;
  if (!layout) return cell;
  const printed = (layer: string): Rect[] => rectsOf(onLayer(layout, layer));
  const unlisted = [via, access].map(({ layer }): Shape => ({
    layer,
    rects: subtract(printed(layer), rectsOf(onLayer(lefShapes(cell), layer))),
  }));
  const trimmed = (shape: Shape): Shape =>
    shape.layer === pins.layer ? { ...shape, rects: intersect(shape.rects, printed(pins.layer)) } : shape;
  const lef = { ...cell, layout: undefined };
  return mapShapes(lef, (shapes, pin) => (pin ? shapes.map(trimmed) : [...shapes, ...unlisted]));
}
