// The routing grid. Its rules are expressed as numbered resources, each of which at most one wire may use.
import { groupBy } from '../../../../base/collections.ts';
import { mergeIntervals } from '../../../../geometry/rect.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { m2Tracks } from '../../model.ts';
import type { MolRules } from '../../model.ts';
import type { Columns } from '../columns.ts';
import { tracksOf } from '../tracks.ts';
import type { Band, Split } from '../tracks.ts';

/** On M1 and the cuts, `line` is a track and `lo` and `hi` are columns. On CA and M2 it is the reverse. */
export interface GridShape {
  layer: 'CA' | 'V0' | 'M1' | 'V1' | 'M2';
  line: number;
  lo: number;
  hi: number;
}

export type Metal = 'M1' | 'M2';
export type End = 'lo' | 'hi';

/** The resources at a grid point: these three for M1, the same three for M2, one for CA and one for V0. */
const KINDS = { point: 0, facing: 1, facingBack: 2 };
const [CA_PLANE, V0_PLANE, PLANES] = [6, 7, 8];

export class Grid {
  readonly columns: Columns;
  readonly split: Split;
  readonly bands: Record<Band, number[]>;
  readonly tracks: number;
  readonly size: number;
  /** The length of a step from track to track, in steps from column to column. */
  readonly rise: number;
  /** M2 is on the odd columns alone. */
  readonly isM2Sparse: boolean;
  private readonly areCutsClose: boolean;

  constructor(columns: Columns, split: Split, rules: MolRules) {
    this.columns = columns;
    this.split = split;
    this.bands = tracksOf(split);
    this.tracks = split.n + split.middle + split.p;
    this.size = (columns.last + 2) * (this.tracks + 2) * PLANES;
    this.rise = rules.pitch / rules.columnPitch;
    this.isM2Sparse = m2Tracks(rules).pitch > rules.columnPitch;
    this.areCutsClose = rules.columnPitch - rules.contactWidth < rules.pitch - rules.width;
  }

  bandOf(track: number): Band {
    return track < this.split.n ? 'n' : track < this.split.n + this.split.middle ? 'middle' : 'p';
  }

  /** Wires keep off the cell's side edges, so that any two cells can abut. */
  isInside(column: number): boolean {
    return column > 0 && column < this.columns.last;
  }

  hasM2(column: number): boolean {
    return this.isInside(column) && (!this.isM2Sparse || column % 2 === 1);
  }

  columnOf(resource: number): number {
    return Math.floor(resource / PLANES / (this.tracks + 2));
  }

  points(layer: Metal, line: number, lo: number, hi: number): number[] {
    const taken = [];
    for (let at = lo; at <= hi; at++) taken.push(this.onMetal(layer, KINDS.point, line, at));
    return taken;
  }

  /**
   * The resources of a wire's end. Two wires on one line need a free point between them, which the lower one takes.
   * Opposite ends on adjacent lines may not be at the same position, since that is too little both as an overlap and as
   * a gap. The grid keeps all other line-end rules by itself.
   */
  end(layer: Metal, line: number, at: number, end: End): number[] {
    const [below, above] = [line - 1, layer === 'M2' && this.isM2Sparse ? line + 1 : line];
    const [own, back] = end === 'hi' ? [above, below] : [below, above];
    return [
      this.onMetal(layer, KINDS.facing, own, at),
      this.onMetal(layer, KINDS.facingBack, back, at),
      ...(end === 'hi' ? this.points(layer, line, at + 1, at + 1) : []),
    ];
  }

  /** CA uses the steps between tracks. At its end, the via's M1 uses the point. */
  steps(column: number, lo: number, hi: number): number[] {
    const taken = [];
    for (let track = lo; track < hi; track++) taken.push(this.at(CA_PLANE, column, track));
    return taken;
  }

  /** Where V0 on adjacent columns would be too close, each uses the gaps on both its sides. */
  contact(track: number, column: number): number[] {
    return this.areCutsClose ? [column - 1, column].map((gap) => this.at(V0_PLANE, gap, track)) : [];
  }

  private onMetal(layer: Metal, kind: number, line: number, at: number): number {
    return layer === 'M1' ? this.at(kind, at, line) : this.at(3 + kind, line, at);
  }

  private at(plane: number, column: number, track: number): number {
    return (column * (this.tracks + 2) + track + 1) * PLANES + plane;
  }
}

/** Metal on neighbouring points of a line becomes one wire, as does CA that touches. */
export function mergeShapes(shapes: readonly GridShape[]): GridShape[] {
  return [...groupBy(shapes, ({ layer, line }) => `${layer} ${line}`).values()].flatMap((own) => {
    const reach = Number(own[0].layer === 'M1' || own[0].layer === 'M2');
    const spans = mergeIntervals(own.map(({ lo, hi }): Interval => [lo, hi + reach]));
    return spans.map(([lo, hi]) => ({ ...own[0], lo, hi: hi - reach }));
  });
}
