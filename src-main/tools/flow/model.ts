import type { LayerKind, LayerProcess } from '../../db/rules.ts';

/** A patterned layer, and what is to print it. */
export interface LayerPlan {
  layer: string;
  kind: LayerKind;
  process: LayerProcess;
  title: string;
  /** Where its files go, within the outputs. */
  folder: string;
  /** The `--process` of `check` for its masks.gds, and the settings that it is made with. */
  tool: string;
  settings: Record<string, unknown>;
}

export const PROCESS_TITLES: { [Kind in LayerKind]: Record<LayerProcess<Kind>, string> } = {
  pins: { sadp: 'SADP', lele: 'LELE' },
  via: { lele: 'LELE', dsa: 'DSA groups' },
  wires: { trim: 'SADP with a trim mask', dsa: 'SADP with DSA cuts', ebeam: 'SADP with trim and e-beam cuts' },
};

/** The power grid's cuts on the via layer. Lengths are in nm. */
export interface SupplyVias {
  layer: string;
  /** How many there are, as given and as written. */
  before: number;
  after: number;
  /** Those of `before` that two masks cannot print, and the least distance between their centres. */
  tooDense: number;
  pitch?: number;
  thinned: boolean;
  /** The most that the resistance between two supply wires grows by, as a factor, if each cut carries alike. */
  resistanceFactor: number;
}

/** A time that the mask step sent line ends back to the router. */
export interface Feedback {
  lineEnds: number;
  /** The places on the routing layers that cannot be printed. */
  before: number;
  after: number;
  /** Whether the next round starts from it. */
  kept: boolean;
}
