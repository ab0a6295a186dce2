// A net has too many routes to list singly, so they are an AND/OR graph: a choice is made by taking one of its options,
// and an option uses resources of the grid and requires further choices.
import { range, remember } from '../../../../base/collections.ts';
import type { Net } from '../columns.ts';
import type { End, Grid, GridShape } from './grid.ts';

export interface Choice {
  options: Option[];
  /** It moves no wire: its options are the ways in which one may end, or the M2 columns to keep free for the router. */
  isAdjustable: boolean;
  /** The price of its cheapest option, and the number of the pricing round that found it. */
  price: number;
  pricing: number;
}

export interface Option {
  id: number;
  shapes: GridShape[];
  resources: number[];
  choices: Choice[];
  /** The length of its metal, in steps from column to column. */
  steps: number;
  /** The columns in which it is part of a pin, and those in which its M2 blocks the access to all pins. */
  covers: number[];
  blocks: number[];
}

/** The options that a net has taken. */
export type Route = Option[];

/** Makes the choices of one net. Each is made once, and shared by all the options that require it. */
export class Choices {
  readonly grid: Grid;
  readonly net: Net;
  private readonly extension: number;
  private readonly made = new Map<string, Choice>();
  private count = 0;

  /** A pin's trunk may grow by `extension` columns at each end; other wires by one, to clear a line end. */
  constructor(grid: Grid, net: Net, extension: number) {
    this.grid = grid;
    this.net = net;
    this.extension = net.isPin ? extension : 1;
  }

  choice(key: string, options: () => Option[], isAdjustable = false): Choice {
    return remember(this.made, key, () => choiceOf(options().filter(isPossible), isAdjustable));
  }

  /** M1 shapes get no resources here: `segment` adds those. */
  option(shapes: GridShape[], choices: Choice[] = []): Option {
    const { grid } = this;
    const jumpers = shapes.filter(({ layer }) => layer === 'M2');
    const resources = shapes.flatMap(({ layer, line, lo, hi }) => {
      if (layer === 'CA') return grid.steps(line, lo, hi);
      if (layer === 'V0') return grid.contact(line, lo);
      if (layer !== 'M2') return [];
      return grid.points(layer, line, lo, hi).concat(grid.end(layer, line, lo, 'lo'), grid.end(layer, line, hi, 'hi'));
    });
    const steps = grid.rise * jumpers.reduce((total, { lo, hi }) => total + hi - lo, 0);
    return { id: this.count++, shapes, resources, choices, steps, covers: [], blocks: jumpers.map(({ line }) => line) };
  }

  /** An M1 wire over these columns, at least one step long. The router will access a pin on its trunk. */
  segment(track: number, lo: number, hi: number, isTrunk = false): Choice {
    const isAccessed = isTrunk && this.net.isPin;
    const spans = lo < hi ? [[lo, hi]] : [lo - 1, lo].map((from) => [from, from + 1]);
    // Where M2 is on every other column, a short pin may have to reach for a second track.
    if (isAccessed && this.grid.isM2Sparse && this.m2Over(lo, hi).length === 1)
      spans.push([lo - 1 - (lo % 2), hi], [lo, hi + 1 + (hi % 2)]);
    return this.choice(`segment ${track} ${lo} ${hi} ${isAccessed}`, () =>
      spans
        .filter((span) => span.every((column) => this.grid.isInside(column)))
        .map(([from, to]) => {
          const ends = [this.end(track, from, 'lo', isAccessed), this.end(track, to, 'hi', isAccessed)];
          return this.wire(track, from, to, to - from, [], [...ends, ...(isAccessed ? [this.access(from, to)] : [])]);
        }),
    );
  }

  /** The choice of how far to extend a wire beyond this column. */
  end(track: number, column: number, end: End, isAccessed = false): Choice {
    const [most, way] = [isAccessed ? this.extension : 1, end === 'hi' ? 1 : -1];
    const options = (): Option[] =>
      range(most + 1)
        .filter((steps) => this.grid.isInside(column + way * steps))
        .map((steps) => {
          const tip = column + way * steps;
          const [lo, hi] = end === 'hi' ? [column + 1, tip] : [tip, column - 1];
          return this.wire(track, lo, hi, steps, this.grid.end('M1', track, tip, end), []);
        });
    return this.choice(`end ${track} ${column} ${end} ${most}`, options, true);
  }

  /** The choice of a column over a pin whose M2 track stays free. */
  private access(lo: number, hi: number): Choice {
    const options = (): Option[] =>
      this.m2Over(lo, hi).map((column) =>
        Object.assign(this.option([]), { resources: this.grid.points('M2', column, 0, this.grid.tracks - 1) }),
      );
    return this.choice(`access ${lo} ${hi}`, options, true);
  }

  private m2Over(lo: number, hi: number): number[] {
    return columnsFrom(lo, hi).filter((column) => this.grid.hasM2(column));
  }

  private wire(track: number, lo: number, hi: number, steps: number, resources: number[], choices: Choice[]): Option {
    const option = this.option(lo <= hi ? [{ layer: 'M1', line: track, lo, hi }] : [], choices);
    option.resources.push(...this.grid.points('M1', track, lo, hi), ...resources);
    if (this.net.isPin) option.covers.push(...this.m2Over(lo, hi));
    return Object.assign(option, { steps });
  }
}

export function choiceOf(options: Option[], isAdjustable = false): Choice {
  return { options, isAdjustable, price: Infinity, pricing: 0 };
}

export const isPossible = ({ choices }: Option): boolean => choices.every(({ options }) => options.length > 0);

const columnsFrom = (lo: number, hi: number): number[] => range(hi - lo + 1).map((i) => lo + i);

export function cut(layer: 'V0' | 'V1', track: number, column: number): GridShape {
  return { layer, line: track, lo: column, hi: column };
}

/** A wire on a track or a column, between two positions in either order. */
export function wireOn(layer: 'CA' | 'M1' | 'M2', line: number, a: number, b: number): GridShape {
  return { layer, line, lo: Math.min(a, b), hi: Math.max(a, b) };
}
