import type { ProcessInfo } from '../../db/mask-settings.ts';
import { CLEARANCES } from '../../geometry/spacing.ts';
import { OVERLAY_SETTINGS } from '../patterning/arguments.ts';

export const LELE_METHODS = ['exact', 'primal-dual', 'min-cut', 'grid', 'wisdom'] as const;

export const LELE = {
  command: 'decompose',
  process: 'lele',
  isDefault: true,
  title: 'LELE masks',
  settings: [
    { name: 'masks', title: 'Masks', help: 'how many, from 2 to 4', type: 'count' },
    {
      name: 'distance',
      title: 'Colouring distance',
      help: 'shapes that are closer need different masks',
      type: 'length',
    },
    {
      name: 'clearance',
      title: 'Measure',
      help: "of that distance between corners (default: the LEF's)",
      type: CLEARANCES,
    },
    { name: 'method', title: 'Method', help: 'exact is the best; the others are published ones', type: LELE_METHODS },
    { name: 'stitchOverlap', title: 'Stitch overlap', help: 'of the two masks', type: 'length' },
    { name: 'whole', title: 'No stitches', help: 'keep every polygon on one mask', type: 'flag' },
    { name: 'balance', title: 'Balance', help: "most that two masks' areas differ, as a share of all", type: 'number' },
    { name: 'ebeam', title: 'E-beam', help: 'leave no conflict, by the least area of e-beam', type: 'flag' },
    { name: 'dose', title: 'E-beam dose', help: 'in µC/cm², for the write time', type: 'number' },
    { name: 'beamCurrent', title: 'Beam current', help: 'in pA', type: 'number' },
    { name: 'subfield', title: 'Subfield', help: 'its side, in µm', type: 'number' },
    { name: 'stageSpeed', title: 'Stage speed', help: 'in mm/s', type: 'number' },
    { name: 'settlingTime', title: 'Settling time', help: 'after each move of the stage, in ms', type: 'number' },
    { name: 'cellSize', title: 'Grid cell', help: 'of the grid method (default: half the pitch)', type: 'length' },
    {
      name: 'maxMove',
      title: 'Longest move',
      help: 'of a wire, in the wisdom method (default: one pitch)',
      type: 'length',
    },
    ...OVERLAY_SETTINGS,
  ],
} as const satisfies ProcessInfo;
