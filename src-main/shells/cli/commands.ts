// Each command's summary, flags and examples.
import { Option } from 'commander';
import type { OperationName } from '../../api/operations.ts';
import { LEGALIZE_METHODS } from '../../model/legalization.ts';
import {
  analysis,
  coloring,
  design,
  files,
  jobs,
  library,
  masks,
  masksToCheck,
  migration,
  out,
  outcome,
  rules,
  scope,
} from './options.ts';

type CommandName = Exclude<OperationName, 'checkMasks'>;

export const COMMANDS: Record<CommandName, { summary: string; options: () => Option[]; examples: string[] }> = {
  prepare: {
    summary: 'import a library, find its pin access, colour it and export it',
    options: () => [...files(), library(), out(), ...outcome(), ...rules(), ...scope(), ...analysis()],
    examples: [
      'prepare --demo --out demo',
      'prepare --lef tech.lef cells.lef --gds cells.gds --out out',
      'prepare --lef tech.lef cells.lef --gds cells.gds --repair --out repaired',
      'prepare --lef tech.lef cells.lef --rules my-rules.json --cells "DFF*" --promote --out promoted',
    ],
  },
  import: {
    summary: 'store LEF and GDSII in a library file; with --out, export it too',
    options: () => [
      ...files(),
      library().makeOptionMandatory(),
      new Option('--add', "add the files to the library's, instead of replacing them"),
      new Option('--remove <names...>', 'take these files or designs out of the library'),
      new Option('--force', "with --add: take a GDSII even if it has none of the library's cells"),
      ...rules(),
      new Option('--out <dir>', 'export the library to this folder'),
      ...outcome(),
      ...scope(),
      ...analysis(),
    ],
    examples: [
      'import --lef tech.lef cells.lef --gds cells.gds --library cells.swlib',
      'import --add --lef more.lef --library cells.swlib',
      'import --remove cells.gds --library cells.swlib',
    ],
  },
  export: {
    summary: 'write a stored library pre-coloured, or one of its designs, with the edits made in the workbench',
    options: () => [
      library().makeOptionMandatory(),
      new Option('--design <name>', 'write this design of the library, as it is placed now'),
      new Option('--out <dir>', 'the folder for the outputs').makeOptionMandatory(),
      ...outcome(),
      ...rules(),
      ...scope(),
      ...analysis(),
    ],
    examples: [
      'export --library cells.swlib --out exported',
      'export --library cells.swlib --promote --out exported-promoted',
      'export --library cells.swlib --design placed.def --out placed',
    ],
  },
  legalize: {
    summary: 'make a placed design legal and free of conflicts between its cells',
    options: () => [
      ...files(),
      library(),
      ...design(),
      out(),
      ...outcome(),
      ...rules(),
      new Option('--method <name>', 'greedy is the published one').choices(LEGALIZE_METHODS).default('optimal'),
      new Option('--grow', 'lengthen the rows, if nothing else removes every conflict'),
      new Option('--minimal', 'move the fewest cells instead of seeking the least wire; suits a routed design'),
      new Option('--variants', 'add masters in other colourings where they help'),
      new Option('--access', "give each instance an access pattern that is legal beside its neighbours'"),
      ...coloring(),
      jobs(),
    ],
    examples: [
      'legalize --demo --out demo-design',
      'legalize --lef tech.lef cells.lef --def placed.def --out legal',
      'legalize --library cells.swlib --def routed.def --minimal --out legal-routed',
    ],
  },
  migrate: {
    summary: 'redraw a library as unidirectional MOL cells, and prove each circuit equal',
    options: () => [...files(), library(), out(), ...outcome(), ...migration(), ...rules(), jobs()],
    examples: [
      'migrate --demo --out demo-migrated',
      'migrate --lef tech.lef cells.lef --gds cells.gds --cdl cells.cdl --tracks 10 --out migrated',
      'migrate --lef tech.lef cells.lef --gds cells.gds --layer-map layers.map --out mapped',
      'migrate --library cells.swlib --cells "DFF*" --method exact --time-limit 60 --out exact',
    ],
  },
  cuts: {
    summary: 'make the cut mask of a one-way layer: of a library, a routed design, or a GDSII given alone',
    options: () => masks('cuts'),
    examples: [
      'cuts --lef tech.lef cells.lef --def routed.def --layer M2 --process dsa --out m2-cuts',
      'cuts --gds layout.gds --layer 20/0 --process ebeam --min-spacing 40 --out layout-cuts',
      'cuts --library cells.swlib --layer M1 --process dsa --out m1-cuts',
    ],
  },
  vias: {
    summary: 'group the vias of a layer for DSA, and give each group a mask',
    options: () => masks('vias'),
    examples: [
      'vias --lef tech.lef cells.lef --def routed.def --layer V1 --masks 2 --out v1-vias',
      'vias --gds layout.gds --top CHIP --layer 21/0 --masks 3 --out chip-vias',
    ],
  },
  decompose: {
    summary: 'share a layer that runs both ways among masks: LELE with stitches, or SADP core and trim',
    options: () => masks('decompose'),
    examples: [
      'decompose --gds layout.gds --layer 101/0 --process lele --masks 3 --distance 120 --out layout-lele',
      'decompose --lef tech.lef cells.lef --layer M1 --process lele --ebeam --out m1-lele',
      'decompose --lef tech.lef cells.lef --def placed.def --layer M1 --process sadp --out m1-sadp',
    ],
  },
  check: {
    summary: 'verify a coloured library, a design or a masks.gds from its geometry alone, whoever made it',
    options: () => [
      ...files(),
      library(),
      ...design(),
      new Option('--cdl <files...>', 'compare the circuits in the GDSII with this CDL or SPICE netlist'),
      new Option('--allow-reordered', 'with --cdl: let transistors in series stand in another order'),
      new Option('--allow-stitches', 'verify a pattern on two masks as a LELE stitch, instead of refusing it'),
      new Option('--allow-native', 'pass in spite of conflicts that no colouring avoids'),
      new Option('--out <dir>', 'write the reports to this folder'),
      ...outcome(),
      ...rules(),
      ...scope(),
      ...masksToCheck(),
    ],
    examples: [
      'check --lef out/tech.lef out/cells.lef --gds out/cells.gds --allow-native',
      'check --lef legal/tech.lef legal/cells.lef --def legal/design.def --allow-native',
      'check --lef migrated/tech.lef migrated/cells.lef --gds migrated/cells.gds --cdl migrated/cells.cdl',
      'check --gds layout-cuts/masks.gds --layer 20/0 --process ebeam --min-spacing 40',
    ],
  },
  rules: {
    summary: 'print the rule deck that a library gets, as a file to edit',
    options: () => [...files(), library(), ...rules()],
    examples: ['rules --lef tech.lef cells.lef > my-rules.json'],
  },
};
