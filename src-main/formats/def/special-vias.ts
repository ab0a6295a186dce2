// The vias of SPECIALNETS statement by statement, and a DEF in which some of those draw other shapes.
import { groupBy, range, remember } from '../../base/collections.ts';
import type { Shape } from '../../db/cell.ts';
import { layersByName } from '../../db/technology.ts';
import type { Technology, Via } from '../../db/technology.ts';
import { translate } from '../../geometry/rect.ts';
import type { Interval, Point } from '../../geometry/rect.ts';
import { unusedName } from '../gds/write.ts';
import { copiesIn, offsetOf, ONCE } from '../repetition.ts';
import { digitsFor } from '../via.ts';
import type { Def } from './def.ts';
import type { PlacedShapes } from './shape-reader.ts';
import { readShapes } from './shapes.ts';
import type { WiredDef } from './stated-wiring.ts';
import { replace, withEdits } from './write.ts';
import { viaEdits } from './write-wiring.ts';

/** The words that place one via, or several copies of it. */
export interface ViaStatement {
  span: Interval;
  /** Where the first copy stands. */
  at: Point;
  /** The shapes of each, in die coordinates. */
  copies: Shape[][];
}

const moved = (shapes: readonly Shape[], dx: number, dy: number): Shape[] =>
  shapes.map((shape) => ({ ...shape, rects: shape.rects.map((rect) => translate(rect, dx, dy)) }));

/** Those that have a cut on this layer. */
export function specialVias(def: Def, technology: Technology, cutLayer: string): ViaStatement[] {
  const found: PlacedShapes[] = [];
  const layers = technology.layers.map(({ name }) => name);
  readShapes(def, technology, layers, (placed, { section }) => {
    if (section === 'SPECIALNETS' && placed.isVia && placed.shapes.some(({ layer }) => layer === cutLayer))
      found.push(placed);
  });
  const copiesOf = ({ shapes, transform, repetition = ONCE }: PlacedShapes): Shape[][] =>
    range(copiesIn(repetition)).map((i) => {
      const [dx, dy] = offsetOf(repetition, i);
      return moved(shapes, transform![4] + dx, transform![5] + dy);
    });
  return [...groupBy(found, ({ position }) => position)].map(([start, own]) => ({
    span: [start, own.at(-1)!.end!],
    at: [own[0].transform![4], own[0].transform![5]],
    copies: own.flatMap(copiesOf),
  }));
}

/** Each of these statements becomes one via that has the given shapes, which are in die coordinates. */
export function withSpecialVias(
  def: WiredDef,
  technology: Technology,
  changes: ReadonlyMap<ViaStatement, Shape[]>,
  stem: string,
): Buffer {
  const layers = layersByName(technology);
  const names = new Set([...technology.vias, ...def.stated.vias].map(({ name }) => name));
  const vias = new Map<string, Via>();
  const uses = [...changes].map(([{ span, at }, inDie]) => {
    const shapes = moved(inDie, -at[0], -at[1]);
    const via = remember(vias, JSON.stringify(shapes), () => ({
      name: unusedName(`${stem}_${vias.size + 1}`, (name) => names.has(name)),
      shapes,
    }));
    const masks = shapes.map(({ mask }) => mask);
    const digits = digitsFor(masks, via, layers)!;
    // "+ VIA" names its points last. In a path, the point comes before the statement.
    const endsInPoint = def.bytes.toString('latin1', span[1] - 1, span[1]) === ')';
    const point = `( ${at[0] / def.unit} ${at[1] / def.unit} )`;
    return replace(span, endsInPoint ? `${via.name} + MASK ${digits} ${point}` : `MASK ${digits} ${via.name}`);
  });
  return withEdits(def, [...viaEdits(def, [...vias.values()]), ...uses]);
}
