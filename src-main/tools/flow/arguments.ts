import { LAYER_PROCESSES } from '../../db/rules.ts';
import { DESIGN, INPUT, JOBS, OUTPUT } from '../../runtime/arguments.ts';
import type { Flags, OptionsOf } from '../../runtime/flags.ts';
import { LEGALIZE } from '../legalize/arguments.ts';
import { COLORING } from '../prepare/arguments.ts';
import { ROUTE } from '../route/arguments.ts';

/** What the workbench's dialog has too. */
export const CHOICES = {
  masks: COLORING.masks,
  pinProcess: {
    type: LAYER_PROCESSES.pins,
    value: 'process',
    help: "what prints the pin layer (default: the deck's, or sadp for two masks, and lele for more or with --demo)",
  },
  viaProcess: {
    type: LAYER_PROCESSES.via,
    value: 'process',
    help: "what prints the via layer: two masks, or two with DSA groups (default: the deck's, or lele)",
  },
  wireProcess: {
    type: LAYER_PROCESSES.wires,
    value: 'process',
    help: "what cuts the SADP lines of the patterned routing layers (default: the deck's, or trim)",
  },
  thinSupplyVias: {
    type: 'flag',
    help: 'take cuts out of supply vias that two masks cannot print; this raises their resistance',
  },
  recolor: COLORING.recolor,
  grow: LEGALIZE.grow,
  set: {
    type: 'list',
    value: 'layer.setting=value',
    help: "settings of a layer's process, as cuts, vias or decompose name them: M2.min-spacing=54",
  },
  railPolicy: COLORING.railPolicy,
  padding: DESIGN.padding,
  layers: ROUTE.layers,
} as const satisfies Flags;

export const FLOW = {
  ...INPUT,
  def: { ...DESIGN.def, help: 'a placed design, whose signal wiring is replaced; may be gzipped' },
  ...OUTPUT,
  ...CHOICES,
  ...JOBS,
} as const satisfies Flags;

export type FlowOptions = OptionsOf<typeof FLOW>;
