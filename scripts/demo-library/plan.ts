/**
 * Where everything in a cell lies. Columns are 48 nm apart from the left edge: the odd ones hold diffusion, the even
 * ones poly. Tracks are M2's, from 0 on the ground rail to 11 on the power rail.
 *
 * Contacts are implied: one goes wherever a net's M1 lies over its own diffusion, and one on each of its gates.
 */
export interface Plan {
  name: string;
  /** The LEF class, after CORE. */
  subclass?: 'SPACER' | 'WELLTAP' | 'TIEHIGH' | 'TIELOW';
  inputs?: string[];
  /** Which of the inputs is a clock. */
  clock?: string;
  output?: string;
  /** The nets on columns 2, 4, 6... `p/n` is a gate cut in two, and `|` a dummy with no active under it. */
  gates: string;
  /** The nets on columns 1, 3, 5... of the P diffusion. `.` has no contact. */
  p: string;
  n: string;
  /**
   * By net: paths through `column,track` points, with `;` between paths. A wire on the first or last column is moved in
   * to the edge margin.
   */
  m1: Record<string, string>;
  /** Each wire has a via down to M1 at every column listed. */
  m2?: [net: string, track: number, columns: number[]][];
}
