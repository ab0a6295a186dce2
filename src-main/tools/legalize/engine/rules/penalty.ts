/** Violations add up to one penalty, in which each kind outweighs any number of the kinds below it. */
export const PENALTY = {
  /** A short, an open, or a broken rule of the LEF. */
  illegal: 2 ** 44,
  /** A gap that no filler closes. */
  unfillable: 2 ** 33,
  /** Two features on one mask that are too close. */
  conflict: 2 ** 22,
  /** A broken rule of the access wires and vias. */
  access: 2 ** 11,
  /** A shape on routed wiring, which must then be removed, or in a routing blockage. */
  crossing: 1,
} as const;
