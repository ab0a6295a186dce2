// Gives the wires and vias of SPECIALNETS their masks in place, and adds shapes to special nets and to FILLS.
import { groupBy } from '../../base/collections.ts';
import { rectsOf } from '../../db/cell.ts';
import type { Technology, Via } from '../../db/technology.ts';
import { layersByName } from '../../db/technology.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { insertAt } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { digitIndex, stackOf } from '../via.ts';
import type { Def } from './def.ts';
import type { PlacedShapes } from './shape-reader.ts';
import { readShapes } from './shapes.ts';
import type { WiredDef } from './stated-wiring.ts';
import { newlineOf, replace } from './write.ts';
import { insertBefore, itemsAdded } from './write-wiring.ts';

/** Each gives the mask that a statement is to have, or 0 for none. It `has` one so far. */
export interface SpecialMasks {
  ofWire: (rects: Rect[], has: number) => number;
  ofVia: (via: Via, at: Point, has: number) => number;
}

/** A path of one segment up to its second point, and a via in a path. The group is the MASK that it may have. */
const PATH = /^\S+\s+\d+(?:\s+\+\s+SHAPE\s+\S+)?\s+\([^)]*\)\s+(MASK\s+\d+\s+)?(?=\([^)]*\)\s*(?:;|\+|NEW\b))/i;
const VIA = /^(?:MASK\s+(\w+)\s+)?(\S+)/i;
const LOOK_AHEAD = 400;

/** For the statements that grids are made of. Any other keeps its text. */
export function specialMaskEdits(def: WiredDef, technology: Technology, layer: string, masks: SpecialMasks): Edit[] {
  const layers = layersByName(technology);
  const vias = new Map([...technology.vias, ...def.stated.vias].map((via) => [via.name, via]));
  const textAt = (position: number): string => def.bytes.toString('latin1', position, position + LOOK_AHEAD);

  function pathEdit({ shapes, position }: PlacedShapes): Edit[] {
    const found = shapes.length === 1 ? PATH.exec(textAt(position)) : null;
    const has = shapes[0].mask ?? 0;
    const mask = found ? masks.ofWire(rectsOf(shapes), has) : has;
    if (mask === has) return [];
    const end = position + found![0].length;
    return [replace([end - (found![1]?.length ?? 0), end], mask ? `MASK ${mask} ` : '')];
  }

  function viaEdit({ shapes, position, transform, repetition }: PlacedShapes): Edit[] {
    const found = VIA.exec(textAt(position))!;
    const [via, name] = [vias.get(found[2]), position + found[0].length - found[2].length];
    const isInPath = def.bytes
      .toString('latin1', Math.max(0, position - LOOK_AHEAD), position)
      .trimEnd()
      .endsWith(')');
    if (!via || repetition || !isInPath || /^\S+\s+F?[NSEW]\s/.test(textAt(name))) return [];
    const digits = [...(found[1] ?? '').padStart(3, '0')];
    const index = digitIndex(layers.get(layer)!, stackOf(via.shapes, layers));
    const has = parseInt(digits[index], 16);
    // Only the placed shapes show how the definition relates its cuts' masks.
    const placed = { ...via, shapes: [...via.shapes.filter((shape) => shape.layer !== layer), ...shapes] };
    const digit = masks.ofVia(placed, [transform![4], transform![5]], has);
    if (digit === has) return [];
    const text = digits.with(index, digit.toString(16)).join('');
    return [replace([position, name], text === '000' ? '' : `MASK ${text} `)];
  }

  const edits: Edit[] = [];
  readShapes(def, technology, [layer], (placed, { section }) => {
    if (section === 'SPECIALNETS')
      edits.push(...(placed.isVia ? viaEdit(placed) : placed.transform ? [] : pathEdit(placed)));
  });
  return edits;
}

/** `net` is an index among the routing's nets. A shape whose net is not in SPECIALNETS is a fill. */
export function specialShapeEdits(
  def: Def,
  layer: string,
  shapes: readonly { net: number; rect: Rect; mask?: number }[],
): Edit[] {
  const ends = new Map(def.specialNets.map(({ name, end }) => [name, end]));
  const newline = newlineOf(def.bytes);
  const corners = (rect: Rect): string => {
    const [x0, y0, x1, y1] = rect.map((length) => length / def.unit);
    return `( ${x0} ${y0} ) ( ${x1} ${y1} )`;
  };
  const maskText = (mask?: number): string => (mask ? ` + MASK ${mask}` : '');
  return [...groupBy(shapes, ({ net }) => ends.get(def.design.routing!.nets[net]?.name))].flatMap(([end, own]) => {
    if (end !== undefined)
      return own.map(({ rect, mask }) =>
        insertAt(end, `${newline}      + ROUTED${maskText(mask)} + RECT ${layer} ${corners(rect)}`),
      );
    const items = own.map(({ rect, mask }) => `    - LAYER ${layer}${maskText(mask)} RECT ${corners(rect)} ;`);
    const section = def.statements.find(({ keyword }) => keyword === 'FILLS');
    if (!section)
      return insertBefore(def, ['SPECIALNETS', 'NETS', 'END'], [`FILLS ${items.length} ;`, ...items, 'END FILLS']);
    return itemsAdded(def, section.start, items);
  });
}
