// Some layers of a GDSII as flat rectangles. Nothing is kept of the others, so a layout may have millions of shapes.
import { remember, sum } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { at, closestWord, count, listOf, plural } from '../../../base/text.ts';
import { isWhole } from '../../../base/units.ts';
import { hasAbsoluteWidth, isFigure, isReference, plainRectOf } from '../../../formats/gds/element.ts';
import type { Element, Reference } from '../../../formats/gds/element.ts';
import { areaOfFigure, figureOf, layerCode, layerKey, layerOfCode } from '../../../formats/gds/figure.ts';
import type { GdsFigure, GdsLayer } from '../../../formats/gds/figure.ts';
import { Hierarchy, offGrid, refusal } from '../../../formats/gds/hierarchy.ts';
import { readGds, topStructures } from '../../../formats/gds/read.ts';
import type { Gds, Structure } from '../../../formats/gds/read.ts';
import type { Source } from '../../../formats/source.ts';
import { crossesItself } from '../../../geometry/polygon.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { applyToRect, IDENTITY } from '../../../geometry/transform.ts';
import type { Transform } from '../../../geometry/transform.ts';
import { REDRAW } from '../target/sheet-builder.ts';

const MAX_RECTS = 10_000_000;
/** Of all the cells that are flattened. */
const MAX_TOTAL_RECTS = 2 * MAX_RECTS;
const REMEDY = 'Choose a smaller cell with --top CELL.';

/** A list of rectangles for each wanted layer. */
type Lists = Rect[][];

/** What a cell itself has on the wanted layers. */
interface Own {
  lists: Lists;
  fixedSize: boolean;
  /** A bad shape matters only in a cell that is used. */
  error?: InputError;
}

export class LayerReader {
  readonly gds: Gds;
  private readonly wanted: readonly GdsLayer[];
  private readonly places: Map<number, number>;
  private readonly hierarchy: Hierarchy;
  private readonly seen = new Set<number>();
  private readonly own = new Map<Structure, Own>();
  private readonly references = new Map<Structure, Reference[]>();
  private readonly flat = new Map<Structure, Lists>();
  private total = 0;

  constructor(from: readonly Source[] | Gds, wanted: readonly GdsLayer[]) {
    this.wanted = wanted;
    this.places = new Map(wanted.map((layer, i) => [layerCode(layer), i] as const).reverse());
    if ('structures' in from) {
      this.gds = from;
      for (const structure of from.structures.values())
        for (const element of structure.elements) this.take(element, structure);
    } else this.gds = readGds(from, (element, structure) => this.take(element, structure));
    this.hierarchy = new Hierarchy(this.gds, {
      own: (structure) => {
        const { lists = [], fixedSize = false, error } = this.own.get(structure) ?? {};
        if (error) throw error;
        return { size: sum(lists.map((list) => list.length)), fixedSize };
      },
      most: MAX_RECTS,
      noun: 'shapes',
      remedy: REMEDY,
      check: ({ start, target, placing: { angle } }, parent) => {
        if (angle % 90 !== 0)
          throw refusal(parent, `places ${target} at ${angle}°, so its shapes are slanted`, REDRAW, start);
      },
    });
  }

  /** Those that have shapes, wanted or not. */
  layers(): string[] {
    return [...this.seen].sort((a, b) => a - b).map((code) => layerKey(layerOfCode(code)));
  }

  top(name?: string): Structure {
    const { structures, files } = this.gds;
    const where = listOf(files.map((file) => file.name));
    const tops = topStructures(this.gds).map((top) => top.name);
    const top = name === undefined && tops.length !== 1 ? undefined : structures.get(name ?? tops[0]);
    if (top) return top;
    if (name !== undefined) {
      const meant = closestWord(name, structures.keys());
      const remedy = meant ? `Did you mean "${meant}"?` : `Its top cells are ${listOf(tops, 8)}.`;
      throw new InputError(where, `there is no cell "${name}".`, remedy);
    }
    if (tops.length === 0)
      throw new InputError(where, 'there is no top cell: it has no cells, or they place each other in a circle.');
    throw new InputError(
      where,
      `the top cell is ambiguous: there are ${plural(tops.length, 'top cell')}, ${listOf(tops, 6)}.`,
      'Choose one with --top CELL. For the cells of a library, add its LEF with --lef.',
    );
  }

  /** Whether it has shapes on the wanted layers besides those of the cells that it places. */
  draws(structure: Structure): boolean {
    return this.own.get(structure)?.lists.some((list) => list.length > 0) ?? false;
  }

  /** With those of every cell that it places. */
  rects(structure: Structure): Lists {
    return remember(this.flat, structure, () => {
      const { size, instances } = this.hierarchy.extentOf(structure);
      const total = this.total + Math.max(size, instances);
      if (total > MAX_TOTAL_RECTS) {
        const cause = `takes the flattened cells to more than ${count(MAX_TOTAL_RECTS)} shapes, the limit`;
        throw refusal(structure, cause, 'Choose fewer with --cells.');
      }
      this.total = total;
      const lists = this.noLists();
      this.collect(structure, IDENTITY, lists, structure);
      return lists;
    });
  }

  private collect(structure: Structure, transform: Transform, lists: Lists, top: Structure): void {
    this.own.get(structure)?.lists.forEach((rects, i) => {
      for (const rect of rects) {
        const placed = structure === top ? rect : onGrid(applyToRect(transform, rect));
        if (!placed) throw offGrid(top, `places ${structure.name}`);
        lists[i].push(placed);
      }
    });
    const references = remember(this.references, structure, () =>
      this.hierarchy.extentOf(structure).elements.filter(isReference),
    );
    for (const reference of references)
      this.hierarchy.instances(reference, structure, transform, (child, at) => this.collect(child, at, lists, top));
  }

  private noLists(): Lists {
    return this.wanted.map(() => []);
  }

  /** Whether the element has been dealt with. References are left for `rects`. */
  private take(element: Element, structure: Structure): boolean {
    if (!isFigure(element)) return !isReference(element);
    const code = layerCode(element);
    this.seen.add(code);
    const place = this.places.get(code);
    if (place === undefined) return true;
    const own = remember(this.own, structure, (): Own => ({ lists: this.noLists(), fixedSize: false }));
    const plain = plainRectOf(element, structure.file);
    const exact = plain && onGrid(plain);
    if (exact) own.lists[place].push(exact);
    else addFigure(element, structure, own, own.lists[place]);
    return true;
  }
}

function addFigure(element: Element, structure: Structure, own: Own, list: Rect[]): void {
  const figure = figureOf(element, structure.file);
  const found = rectsOf(figure);
  own.fixedSize ||= hasAbsoluteWidth(element);
  if (typeof found !== 'string') for (const rect of found) list.push(rect);
  else {
    const where = `on ${layerKey(element)} at ${at(figure.points[0])} nm`;
    own.error ??= refusal(structure, `has ${found} ${where}`, REDRAW, element.start);
  }
}

function onGrid(rect: Rect): Rect | undefined {
  if (rect.every(Number.isSafeInteger)) return rect;
  const rounded = rect.map((value) => Math.round(value) + 0) as unknown as Rect;
  return rect.every(isWhole) && rounded.every(Number.isSafeInteger) ? rounded : undefined;
}

/** Its area, or what is wrong with it. */
function rectsOf(figure: GdsFigure): Rect[] | string {
  const { rects, slanted } = areaOfFigure(figure);
  if (slanted) return 'a slanted shape';
  if (figure.path?.type === 1) return 'a path with round ends';
  if (!figure.path && crossesItself(figure.points, rects)) return 'a self-crossing shape';
  const exact = rects.map(onGrid);
  return exact.includes(undefined) ? 'a shape that is off the grid of 1/400 nm' : (exact as Rect[]);
}
