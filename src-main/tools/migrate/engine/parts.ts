// A net has far too many routes to list one by one, but few as a tree of choices: a part is done by one of its
// options, and an option takes some of the grid and calls for further parts.
import { range, remember } from '../../../base/collections.ts';
import type { Net } from './columns.ts';
import type { End, Grid, Piece } from './grid.ts';

export interface Part {
  options: Option[];
  /** Its options are the ways in which a wire may end. */
  isEnd?: true;
  /** Its options draw nothing: they keep an M2 column free for the router. */
  isAccess?: true;
  /** Its least price, as of this pricing. */
  price: number;
  pricing: number;
}

export interface Option {
  id: number;
  pieces: Piece[];
  resources: number[];
  parts: Part[];
  /** Of metal, on the grid. */
  steps: number;
  /** The columns that it gives to a pin, and those that its M2 takes from all pins. */
  covers: number[];
  blocks: number[];
}

/** The options that a net has taken. */
export type Route = Option[];

/** The parts of one net. Each is made once, and shared by all the options that call for it. */
export class Parts {
  readonly grid: Grid;
  readonly net: Net;
  private readonly extension: number;
  private readonly made = new Map<string, Part>();
  private count = 0;

  /** A pin's trunk may grow by `extension` columns at each end; other wires by one, to clear a line end. */
  constructor(grid: Grid, net: Net, extension: number) {
    this.grid = grid;
    this.net = net;
    this.extension = net.isPin ? extension : 1;
  }

  part(key: string, options: () => Option[], kind?: Pick<Part, 'isEnd' | 'isAccess'>): Part {
    return remember(this.made, key, () => partOf(options().filter(isPossible), kind));
  }

  /** M1 pieces bring no resources of their own: they come from `segment`. */
  option(pieces: Piece[], parts: Part[] = []): Option {
    const { grid } = this;
    const jumpers = pieces.filter(({ layer }) => layer === 'M2');
    const resources = pieces.flatMap(({ layer, line, lo, hi }) => {
      if (layer === 'CA') return grid.steps(line, lo, hi);
      if (layer !== 'M2') return [];
      return [
        ...grid.points(layer, line, lo, hi),
        ...grid.end(layer, line, lo, 'lo'),
        ...grid.end(layer, line, hi, 'hi'),
      ];
    });
    const steps = jumpers.reduce((total, { lo, hi }) => total + hi - lo, 0);
    return { id: this.count++, pieces, resources, parts, steps, covers: [], blocks: jumpers.map(({ line }) => line) };
  }

  /** An M1 wire over these columns, and at least one step long. A pin is reached on its trunk. */
  segment(track: number, lo: number, hi: number, isTrunk = false): Part {
    const isReached = isTrunk && this.net.isPin;
    const spans = lo < hi ? [[lo, hi]] : [lo - 1, lo].map((from) => [from, from + 1]);
    return this.part(`segment ${track} ${lo} ${hi} ${isReached}`, () =>
      spans
        .filter((span) => span.every((column) => this.grid.isInside(column)))
        .map(([from, to]) => {
          const ends = [this.end(track, from, 'lo', isReached), this.end(track, to, 'hi', isReached)];
          return this.wire(track, from, to, to - from, [], [...ends, ...(isReached ? [this.access(from, to)] : [])]);
        }),
    );
  }

  end(track: number, column: number, end: End, isReached = false): Part {
    const [most, way] = [isReached ? this.extension : 1, end === 'hi' ? 1 : -1];
    const options = (): Option[] =>
      range(most + 1)
        .filter((steps) => this.grid.isInside(column + way * steps))
        .map((steps) => {
          const tip = column + way * steps;
          const [lo, hi] = end === 'hi' ? [column + 1, tip] : [tip, column - 1];
          return this.wire(track, lo, hi, steps, this.grid.end('M1', track, tip, end), []);
        });
    return this.part(`end ${track} ${column} ${end} ${most}`, options, { isEnd: true });
  }

  private access(lo: number, hi: number): Part {
    const options = (): Option[] =>
      columnsFrom(lo, hi).map((column) =>
        Object.assign(this.option([]), { resources: this.grid.points('M2', column, 0, this.grid.tracks - 1) }),
      );
    return this.part(`access ${lo} ${hi}`, options, { isAccess: true });
  }

  private wire(track: number, lo: number, hi: number, steps: number, resources: number[], parts: Part[]): Option {
    const option = this.option(lo <= hi ? [{ layer: 'M1', line: track, lo, hi }] : [], parts);
    option.resources.push(...this.grid.points('M1', track, lo, hi), ...resources);
    if (this.net.isPin) option.covers.push(...columnsFrom(lo, hi));
    return Object.assign(option, { steps });
  }
}

export const partOf = (options: Option[], kind?: Pick<Part, 'isEnd' | 'isAccess'>): Part => ({
  options,
  isEnd: kind?.isEnd,
  isAccess: kind?.isAccess,
  price: Infinity,
  pricing: 0,
});

export const isPossible = ({ parts }: Option): boolean => parts.every(({ options }) => options.length > 0);

const columnsFrom = (lo: number, hi: number): number[] => range(hi - lo + 1).map((i) => lo + i);

export const cut = (layer: 'V0' | 'V1', track: number, column: number): Piece => ({
  layer,
  line: track,
  lo: column,
  hi: column,
});

/** CA or M2 between two tracks, in either order. */
export const upright = (layer: 'CA' | 'M2', column: number, a: number, b: number): Piece => ({
  layer,
  line: column,
  lo: Math.min(a, b),
  hi: Math.max(a, b),
});
