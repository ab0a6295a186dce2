// The flags that several commands have.
import { MASK_RANGE } from '../db/rules.ts';
import type { Flags, OptionsOf } from './flags.ts';

/** Where a library comes from, and under which rules. */
export const INPUT = {
  lef: { type: 'list', value: 'files', help: 'technology and cell LEF, in any order; may be gzipped' },
  gds: { type: 'list', value: 'files', help: 'GDSII; may be gzipped' },
  demo: { type: 'flag', help: 'the demo library, in place of --lef and --gds' },
  library: { type: 'text', value: 'file', help: 'a library file, NAME.swlib' },
  rules: {
    type: 'text',
    value: 'deck',
    orDeck: true,
    help: 'asap7, nangate45, mol, a JSON file, or auto: a preset that fits, else derived from the LEF (default: auto)',
  },
  layerMap: {
    type: 'text',
    value: 'file',
    help: 'the GDSII layer numbers, as a map or a KLayout .lyp, or auto: found by matching shapes (default: auto)',
  },
} as const satisfies Flags;

export type InputOptions = OptionsOf<typeof INPUT>;

/** Of a command that gives a verdict and writes a folder. */
export const OUTPUT = {
  out: {
    type: 'text',
    value: 'dir',
    isRequired: true,
    help: 'the folder for the outputs (with --demo, by default: sidewall-demo/COMMAND)',
  },
  waivers: {
    type: 'text',
    value: 'file',
    help: 'a JSON list of violations that are listed as waived, and do not count',
  },
  replace: {
    type: 'flag',
    help: "replace a folder's other outputs, and files with an output's name; never an imported file",
  },
} as const satisfies Flags;

/** Of a command that only judges, and so needs no folder. */
export const REPORT = {
  ...OUTPUT,
  out: { type: 'text', value: 'dir', help: 'write the reports to this folder' },
} as const satisfies Flags;

export const JOBS = {
  jobs: { type: 'count', range: [1, 256], help: 'worker threads (default: one for each core)' },
} as const satisfies Flags;

export const CELLS = {
  cells: { type: 'list', value: 'globs', help: 'analyse and report only these cells, such as "NAND*"' },
} as const satisfies Flags;

export const DESIGN = {
  def: { type: 'text', value: 'file', help: 'a placed design; may be gzipped' },
  padding: {
    type: 'list',
    value: 'sites',
    help: 'sites to keep free beside cells: 1, or left and right as 0,2, or for some as "DFF*=2"',
  },
} as const satisfies Flags;

export const NETLIST = {
  cdl: {
    type: 'list',
    value: 'files',
    help: "CDL or SPICE netlists to compare the GDSII's circuits with; may be gzipped",
  },
  allowReordered: { type: 'flag', help: 'with --cdl: let transistors in series stand in another order' },
} as const satisfies Flags;

export const RECOLOR = {
  recolor: { type: 'flag', help: 'replace the masks that the input has, instead of keeping them' },
} as const satisfies Flags;

export const PIN_MASKS = {
  masks: {
    type: 'count',
    range: MASK_RANGE,
    help: "the pin layer's masks: 2 is SADP, and 3 or 4 LELE (default: the deck's, or a coloured LEF's, or 2)",
  },
} as const satisfies Flags;
