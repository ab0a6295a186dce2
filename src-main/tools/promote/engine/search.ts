// Access patterns that stay in a room, and that suit both views of the cell.
import type { AccessMethod, AccessPattern, AccessPick } from '../../../db/access.ts';
import { lefShapes, mapShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { CellGeometry, Shape } from '../../../db/cell.ts';
import type { AccessRules } from '../../../db/rules.ts';
import { grow, translate } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { intersect, subtract } from '../../../geometry/region.ts';
import { frameOf } from '../../../solve/access/frame.ts';
import { choicesOf, complete, Method, NativeEngine, patternOf, problemOf, troubleOf } from '../../access/index.ts';
import type { Choice, Problem } from '../../access/index.ts';
import type { Room } from './room.ts';

const MAX_TRIES = 2000;

/** Why the search gave no pattern. */
export type Obstacle = { pin: string } | 'none' | 'undecided';

export class RoomSearch {
  private readonly cell: CellGeometry;
  private readonly whole: Problem;
  private readonly method: AccessMethod;
  private readonly picks: readonly AccessPick[];

  /** The pins that `picks` name keep their hit points and directions. */
  constructor(cell: CellGeometry, rules: AccessRules, method: AccessMethod, picks: readonly AccessPick[]) {
    this.cell = asPrinted(cell, rules);
    this.whole = problemOf(cell, rules);
    [this.method, this.picks] = [method, picks];
  }

  /** The least troubled pattern, and then one through each other choice. `landing` is the breadth of a via's metal. */
  *patternsIn(room: Room, rules: AccessRules, landing: number): Generator<AccessPattern, Obstacle> {
    const { turn, halfCut } = frameOf(this.cell, rules);
    const [wires, vias] = [room.wires, room.vias].map(turn);
    // The wires end with the cell, so the search is given a cell that ends where the room does.
    const shift = (rect: Rect, by: number): Rect => turn(translate(turn(rect), by, 0));
    const [, , width, height] = turn([0, 0, wires[2] - wires[0], turn([0, 0, this.cell.width, this.cell.height])[3]]);
    const inner = mapShapes({ ...this.cell, width, height }, (shapes) =>
      shapes.map((shape) => ({ ...shape, rects: shape.rects.map((rect) => shift(rect, -wires[0])) })),
    );
    const [u0, v0, u1, v1] = grow(translate(vias, -wires[0], 0), -halfCut[0], -halfCut[1]);
    const problem = problemOf(inner, rules, [
      u0,
      Math.max(v0, wires[1] + landing / 2),
      u1,
      Math.min(v1, wires[3] - landing / 2),
    ]);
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
    const options = problem.pins.map(({ hitPoints }) =>
      choicesOf(hitPoints).filter((choice) => isAllowed(pickOf(choice))),
    );
    const bare = options.findIndex(({ length }) => length === 0);
    if (bare >= 0) return { pin: problem.pins[bare].name };

    const seen = new Set<string>();
    for (const start of [[], ...options.flat().map((choice) => [choice])]) {
      const found = complete(method, start, { options, rank: troubleOf(method), maxTries: MAX_TRIES });
      if (!Array.isArray(found) && start.length === 0) return found ?? 'undecided';
      const solution = Array.isArray(found) && method.shortest(found);
      if (!solution || seen.size === seen.add(JSON.stringify(found.map(pickOf))).size) continue;
      const pattern = patternOf(problem, found, solution);
      yield {
        ...pattern,
        choices: found.map(pickOf),
        vias: pattern.vias.map((via) => ({ ...via, rect: shift(via.rect, wires[0]) })),
        wires: pattern.wires.map((wire) => ({
          ...wire,
          rect: shift(wire.rect, wires[0]),
          needed: shift(wire.needed, wires[0]),
        })),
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
  return mapShapes({ ...cell, layout: undefined }, (shapes, pin) =>
    pin
      ? shapes.map((shape) =>
          shape.layer === pins.layer ? { ...shape, rects: intersect(shape.rects, printed(pins.layer)) } : shape,
        )
      : [...shapes, ...unlisted],
  );
}
