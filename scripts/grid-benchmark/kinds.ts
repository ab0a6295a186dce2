// The kinds of grid benchmark that the routing papers use. Their layouts are private, so these are alike in kind only.

export interface GridOptions {
  /** Lattice points along each side. */
  size: number;
  nets: number;
  /** Routing layers, from M2 up: 1 to 4. */
  layers: number;
  /** How far a pin may be from its net's first, in steps along each axis. A two-pin net is about as long. */
  reach: number;
  /** The cells that pins stand on: any, the red and blue ones of `two-color`, or the fixed ones of `directed`. */
  cells: 'any' | 'two-color' | 'directed';
  /** The share of nets that have three or four pins. */
  branching?: number;
  /** Facing line ends on adjacent tracks must overlap by more than a width, so some need extending. */
  hasLineEndRule?: boolean;
  seed?: number;
}

/** Each at its paper's largest size, unless it says otherwise, and under the name of the method that it is for. */
export const KINDS = {
  panels: { size: 1000, nets: 10_000, layers: 4, reach: 24, cells: 'any', hasLineEndRule: true },
  planning: { size: 501, nets: 1000, layers: 1, reach: 12, cells: 'any' },
  // The paper's second design, 48 µm at a pitch of 44 nm. It gives no lengths of nets, and its die is nearly empty.
  'planning-two-layers': { size: 1090, nets: 306, layers: 2, reach: 150, cells: 'any' },
  friendly: { size: 501, nets: 1000, layers: 1, reach: 12, cells: 'any' },
  'two-color': { size: 501, nets: 1000, layers: 1, reach: 12, cells: 'two-color' },
  directed: { size: 1201, nets: 6000, layers: 1, reach: 12, cells: 'directed' },
  shadows: { size: 640, nets: 6000, layers: 2, reach: 12, cells: 'any', branching: 0.15 },
  'double-vias': { size: 494, nets: 3600, layers: 2, reach: 12, cells: 'any', branching: 0.15 },
  doppler: { size: 960, nets: 14_754, layers: 3, reach: 16, cells: 'any', branching: 0.15 },
} as const satisfies Record<string, GridOptions>;

export type Kind = keyof typeof KINDS;

/** The papers' smaller cases, which replace those options of their kind. */
export const SMALLER: Partial<Record<Kind, Pick<GridOptions, 'size' | 'nets'>[]>> = {
  planning: [300, 600, 800].map((nets) => ({ size: 501, nets })),
  'two-color': [300, 600, 800].map((nets) => ({ size: 501, nets })),
  directed: [
    { size: 101, nets: 100 },
    { size: 241, nets: 500 },
    { size: 501, nets: 1500 },
    { size: 801, nets: 3000 },
  ],
};
