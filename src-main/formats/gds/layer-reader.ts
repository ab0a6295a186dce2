// Some layers of a GDSII as flat rectangles. Nothing is kept of the others, so a layout may have millions of shapes.
import { remember } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import { rectOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { crossesItself } from '../../model/region.ts';
import { REDRAW } from '../../model/sheet.ts';
import { at, closestWord, count, listOf, plural } from '../../model/text.ts';
import { applyToRect } from '../../model/transform.ts';
import { isWhole } from '../../model/units.ts';
import type { Source } from '../source.ts';
import { areaOfFigure, layerKey } from './figure.ts';
import type { GdsLayer } from './figure.ts';
import { childOf, figureOf, placements } from './flatten.ts';
import { isReference, placeOf, readGds } from './read.ts';
import type { Element, Gds, Structure } from './read.ts';
import { RECORD } from './records.ts';

const MAX_RECTS = 10_000_000;

const codeOf = ({ layer, datatype }: GdsLayer): number => layer * 0x10000 + datatype;

/** A list of rectangles for each wanted layer. */
type Lists = Rect[][];

export class LayerReader {
  readonly gds: Gds;
  private readonly wanted: readonly GdsLayer[];
  private readonly places: Map<number, number>;
  private readonly seen = new Set<number>();
  private readonly own = new Map<Structure, Lists>();
  private readonly flat = new Map<Structure, Lists>();
  /** A bad shape matters only in a cell that is used. */
  private readonly flaws = new Map<Structure, InputError>();

  constructor(from: readonly Source[] | Gds, wanted: readonly GdsLayer[]) {
    this.wanted = wanted;
    this.places = new Map(wanted.map((layer, i) => [codeOf(layer), i] as const).reverse());
    if ('structures' in from) {
      this.gds = from;
      for (const structure of from.structures.values())
        for (const element of structure.elements) this.take(element, structure);
    } else this.gds = readGds(from, (element, structure) => this.take(element, structure));
  }

  /** Those that have shapes, wanted or not. */
  layers(): string[] {
    return [...this.seen]
      .sort((a, b) => a - b)
      .map((code) => layerKey({ layer: Math.floor(code / 0x10000), datatype: code % 0x10000 }));
  }

  top(name?: string): Structure {
    const { structures, files } = this.gds;
    const where = listOf(files.map((file) => file.name));
    const placed = new Set([...structures.values()].flatMap(({ elements }) => elements.map(({ target }) => target)));
    // KLayout keeps its own notes in a cell of that name.
    const tops = [...structures.keys()].filter((top) => !placed.has(top) && top !== '$$$CONTEXT_INFO$$$');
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

  ownRects(structure: Structure): Lists {
    return remember(this.own, structure, () => this.wanted.map(() => []));
  }

  /** With those of every cell that it places. */
  rects(structure: Structure, ancestors: readonly Structure[] = []): Lists {
    return remember(this.flat, structure, () => {
      if (this.flaws.has(structure)) throw this.flaws.get(structure)!;
      const lists = this.ownRects(structure).map((list) => [...list]);
      const chain = [...ancestors, structure];
      for (const element of structure.elements.filter(isReference))
        this.place(this.rects(childOf(this.gds, element, chain), chain), element, structure, lists);
      return lists;
    });
  }

  private place(child: Lists, element: Element, { file, name }: Structure, lists: Lists): void {
    const sizeOf = (some: Lists): number => some.reduce((size, list) => size + list.length, 0);
    if (sizeOf(child) === 0) return;
    const refuse = (cause: string, remedy: string): InputError =>
      new InputError(placeOf(file, element.start), `cell ${name} places ${element.target} ${cause}.`, remedy);
    if (element.angle % 90 !== 0) throw refuse(`at ${element.angle}°, so its shapes are slanted`, REDRAW);
    if (sizeOf(lists) + sizeOf(child) * element.columns * element.rows > MAX_RECTS)
      throw refuse(`so often that it has more than ${count(MAX_RECTS)} shapes`, 'Choose a part with --top CELL.');
    for (const transform of placements(element, file.unit))
      child.forEach((rects, i) => {
        for (const rect of rects) {
          const placed = onGrid(applyToRect(transform, rect));
          if (!placed) throw refuse('off every grid, and Sidewall does not round geometry', 'Snap it to the grid.');
          lists[i].push(placed);
        }
      });
  }

  /** Whether the element has been dealt with. References are left for `rects`. */
  private take(element: Element, structure: Structure): boolean {
    if (isReference(element)) return false;
    if (element.kind === RECORD.TEXT || element.kind === RECORD.NODE) return true;
    const code = codeOf(element);
    this.seen.add(code);
    if (!this.places.has(code)) return true;
    const { file, name } = structure;
    const found = rectsOf(element, file.unit);
    if (typeof found !== 'string')
      for (const rect of found) this.ownRects(structure)[this.places.get(code)!].push(rect);
    else if (!this.flaws.has(structure)) {
      const place = at([element.xy[0] * file.unit, element.xy[1] * file.unit]);
      const cause = `cell ${name} has ${found} on ${layerKey(element)} at ${place} nm.`;
      this.flaws.set(structure, new InputError(placeOf(file, element.start), cause, REDRAW));
    }
    return true;
  }
}

function onGrid(rect: Rect): Rect | undefined {
  if (rect.every(Number.isInteger)) return rect;
  return rect.every(isWhole) ? (rect.map((value) => Math.round(value) + 0) as unknown as Rect) : undefined;
}

/** Its area, or what is wrong with it. */
function rectsOf(element: Element, unit: number): Rect[] | string {
  const { kind, xy, pathType } = element;
  let rects: Rect[];
  if (kind !== RECORD.PATH && isBox(xy)) rects = [rectOf([xy[0] * unit, xy[1] * unit], [xy[4] * unit, xy[5] * unit])];
  else {
    const figure = figureOf(element, unit);
    const area = areaOfFigure(figure);
    if (area.slanted) return 'a slanted shape';
    if (figure.path && pathType === 1) return 'a path with round ends';
    if (!figure.path && crossesItself(figure.points, area.rects)) return 'a self-crossing shape';
    rects = area.rects;
  }
  const exact = rects.map(onGrid);
  return exact.includes(undefined) ? 'a shape that is off the grid of 1/400 nm' : (exact as Rect[]);
}

const isBox = (xy: readonly number[]): boolean =>
  xy.length === 10 &&
  xy[0] === xy[8] &&
  xy[1] === xy[9] &&
  ((xy[1] === xy[3] && xy[2] === xy[4] && xy[5] === xy[7] && xy[6] === xy[0]) ||
    (xy[0] === xy[2] && xy[3] === xy[5] && xy[4] === xy[6] && xy[7] === xy[1]));
