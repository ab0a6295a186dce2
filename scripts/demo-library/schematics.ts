// The circuits. They take nothing from the layouts, so that comparing the two proves something.

/** A transistor, by its gate's net, or several. A series runs from the supply to the output. */
export type Network = string | { series: Network[] } | { parallel: Network[] };

export interface Stage {
  output: string;
  up?: Network;
  down?: Network;
}

export interface Schematic {
  inputs: string[];
  outputs: string[];
  stages: Stage[];
}

const series = (...networks: Network[]): Network => ({ series: networks });
const parallel = (...networks: Network[]): Network => ({ parallel: networks });

function inverter(output: string, input: string, fingers = 1): Stage {
  const network = parallel(...Array<string>(fingers).fill(input));
  return { output, up: network, down: network };
}

const nand = (output: string, ...inputs: string[]): Stage => ({
  output,
  up: parallel(...inputs),
  down: series(...inputs),
});

const nor = (output: string, ...inputs: string[]): Stage => ({
  output,
  up: series(...inputs),
  down: parallel(...inputs),
});

/** Inverts while `enable` is high and `disable` low, and else lets its output float. */
const tristate = (output: string, input: string, enable: string, disable: string): Stage => ({
  output,
  up: series(input, disable),
  down: series(input, enable),
});

/** `stored` follows the inverse of `input` while `open` is high. Then `kept`, its inverse, holds it. */
const latch = (stored: string, kept: string, input: string, open: string, shut: string): Stage[] => [
  tristate(stored, input, open, shut),
  inverter(kept, stored),
  tristate(stored, kept, shut, open),
];

const logic = (inputs: string[], ...stages: Stage[]): Schematic => ({ inputs, outputs: ['Y'], stages });
const EMPTY: Schematic = { inputs: [], outputs: [], stages: [] };

export const SCHEMATICS: Record<string, Schematic> = {
  INV_X1: logic(['A'], inverter('Y', 'A')),
  INV_X2: logic(['A'], inverter('Y', 'A', 2)),
  INV_X4: logic(['A'], inverter('Y', 'A', 4)),
  BUF_X1: logic(['A'], inverter('an', 'A'), inverter('Y', 'an')),
  BUF_X2: logic(['A'], inverter('an', 'A'), inverter('Y', 'an', 2)),
  NAND2_X1: logic(['A', 'B'], nand('Y', 'A', 'B')),
  NAND3_X1: logic(['A', 'B', 'C'], nand('Y', 'A', 'B', 'C')),
  NOR2_X1: logic(['A', 'B'], nor('Y', 'A', 'B')),
  NOR3_X1: logic(['A', 'B', 'C'], nor('Y', 'A', 'B', 'C')),
  AND2_X1: logic(['A', 'B'], nand('yn', 'B', 'A'), inverter('Y', 'yn')),
  OR2_X1: logic(['A', 'B'], nor('yn', 'B', 'A'), inverter('Y', 'yn')),
  AOI21_X1: logic(['A1', 'A2', 'B'], {
    output: 'Y',
    up: series(parallel('A1', 'A2'), 'B'),
    down: parallel(series('A1', 'A2'), 'B'),
  }),
  OAI21_X1: logic(['A1', 'A2', 'B'], {
    output: 'Y',
    up: parallel(series('A1', 'A2'), 'B'),
    down: series(parallel('A1', 'A2'), 'B'),
  }),
  AOI22_X1: logic(['A1', 'A2', 'B1', 'B2'], {
    output: 'Y',
    up: series(parallel('A1', 'A2'), parallel('B1', 'B2')),
    down: parallel(series('A1', 'A2'), series('B2', 'B1')),
  }),
  XOR2_X1: logic(['A', 'B'], nor('neither', 'B', 'A'), {
    output: 'Y',
    up: series('neither', parallel('A', 'B')),
    down: parallel('neither', series('B', 'A')),
  }),
  MUX2_X1: logic(
    ['A', 'B', 'S'],
    inverter('sn', 'S'),
    tristate('yn', 'A', 'sn', 'S'),
    tristate('yn', 'B', 'S', 'sn'),
    inverter('Y', 'yn'),
  ),
  LATCH_X1: {
    inputs: ['D', 'G'],
    outputs: ['Q'],
    stages: [inverter('gn', 'G'), ...latch('qn', 'kept', 'D', 'G', 'gn'), inverter('Q', 'qn')],
  },
  DFF_X1: {
    inputs: ['D', 'CK'],
    outputs: ['Q'],
    stages: [
      inverter('ckn', 'CK'),
      inverter('ckp', 'ckn'),
      ...latch('dn', 'sampled', 'D', 'ckn', 'ckp'),
      ...latch('qn', 'kept', 'sampled', 'ckp', 'ckn'),
      inverter('Q', 'qn'),
    ],
  },
  // A transistor wired as a diode drives the other, so that no gate is tied straight to a supply.
  TIEHI_X1: logic([], { output: 'low', down: 'low' }, { output: 'Y', up: 'low' }),
  TIELO_X1: logic([], { output: 'high', up: 'high' }, { output: 'Y', down: 'high' }),
  TAP_X1: EMPTY,
  FILL_X1: EMPTY,
  FILL_X2: EMPTY,
  FILL_X4: EMPTY,
};
