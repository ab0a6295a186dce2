import type { ProcessInfo } from '../../db/mask-settings.ts';
import { CLEARANCES } from '../../geometry/spacing.ts';
import { OVERLAY_SETTINGS } from '../patterning/arguments.ts';

export const LELE_METHODS = ['exact', 'primal-dual', 'min-cut', 'grid', 'wisdom'] as const;

const AMOUNT = { type: 'number', range: [1e-6, 1e9], refusal: 'must be above 0, and at most 1e9' } as const;

export const LELE = {
  command: 'decompose',
  isDefault: true,
  title: 'LELE masks',
  settings: {
    masks: {
      title: 'Masks',
      help: 'how many, from 2 to 4',
      type: 'count',
      range: [2, 4],
      refusal: 'must be 2, 3 or 4',
    },
    distance: { title: 'Colouring distance', help: 'shapes that are closer need different masks', type: 'length' },
    clearance: { title: 'Measure', help: "of that distance between corners (default: the LEF's)", type: CLEARANCES },
    method: { title: 'Method', help: 'exact is the best; the others are published ones', type: LELE_METHODS },
    stitchOverlap: { title: 'Stitch overlap', help: 'of the two masks', type: 'length', orZero: true },
    whole: { title: 'No stitches', help: 'keep every feature on one mask', type: 'flag' },
    balance: {
      title: 'Balance',
      help: "most that two masks' areas differ, as a share of all",
      type: 'number',
      range: [0, 1],
      refusal: 'must be a share from 0 to 1, such as 0.05 for 5%',
    },
    ebeam: { title: 'E-beam', help: 'leave no conflict, by the least area of e-beam', type: 'flag' },
    dose: { title: 'E-beam dose', help: 'in µC/cm², for the write time', ...AMOUNT },
    beamCurrent: { title: 'Beam current', help: 'in pA', ...AMOUNT },
    subfield: { title: 'Subfield', help: 'its side, in µm', ...AMOUNT },
    stageSpeed: { title: 'Stage speed', help: 'in mm/s', ...AMOUNT },
    settlingTime: {
      title: 'Settling time',
      help: 'after each move of the stage, in ms',
      type: 'number',
      range: [0, 1e9],
    },
    cellSize: { title: 'Grid cell', help: 'of the grid method (default: half the pitch)', type: 'length' },
    maxMove: {
      title: 'Longest move',
      help: 'of a wire, in the wisdom method (default: one pitch)',
      type: 'length',
      orZero: true,
    },
    ...OVERLAY_SETTINGS,
  },
} as const satisfies ProcessInfo;
