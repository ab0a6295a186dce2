import { ACCESS_ENGINES, ACCESS_METHODS } from '../../db/access.ts';
import { CELLS, INPUT, JOBS, NETLIST, OUTPUT, PIN_MASKS, RECOLOR } from '../../runtime/arguments.ts';
import { picked, required } from '../../runtime/flags.ts';
import type { Flags } from '../../runtime/flags.ts';
import { REPAIR } from '../repair/arguments.ts';

export const COLORING = {
  ...PIN_MASKS,
  railPolicy: {
    type: ['same', 'diff'],
    value: 'policy',
    help: 'power and ground on the same mask or not (default: whichever has fewer conflicts)',
  },
  ...RECOLOR,
} as const satisfies Flags;

export const ANALYSIS = {
  ...CELLS,
  ...JOBS,
  method: { type: ACCESS_METHODS, default: 'joint', help: 'how vias and line ends are chosen' },
  engine: { type: ACCESS_ENGINES, default: 'native', help: 'milp is the published, far slower reference' },
  timeLimit: { type: 'seconds', help: 'for each MILP; one that runs out is reported as undecided' },
  promote: { type: 'flag', help: "make each cell's best access pattern part of its pins; this changes geometry" },
  cdl: {
    ...NETLIST.cdl,
    help: 'CDL or SPICE netlists, which tell the logic functions that dont_use.tcl leaves no cell for',
  },
  ...REPAIR,
  ...COLORING,
} as const satisfies Flags;

export const PREPARE = { ...INPUT, ...OUTPUT, ...ANALYSIS };

export const EXPORT = {
  library: required(INPUT.library),
  rules: INPUT.rules,
  layerMap: INPUT.layerMap,
  ...OUTPUT,
  out: { ...OUTPUT.out, help: 'the folder for the outputs' },
  ...ANALYSIS,
};

/** What the workbench's dialog has for a design. */
export const EXPORT_DESIGN_FORM = picked(EXPORT, 'masks', 'railPolicy', 'rules', 'layerMap', 'recolor');

/** And for the library, whose cells are those that are ticked. */
export const EXPORT_FORM = {
  ...picked(EXPORT, 'repair', 'method', 'engine', 'timeLimit', 'cdl'),
  ...EXPORT_DESIGN_FORM,
  ...picked(EXPORT, 'promote'),
};
