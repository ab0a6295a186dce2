import type { ProcessInfo } from '../mask-settings.ts';
import { OVERLAY_SETTINGS } from '../overlay.ts';

export const LELE_METHODS = ['exact', 'grid', 'wisdom'] as const;

export const LELE: ProcessInfo = {
  command: 'decompose',
  process: 'lele',
  title: 'LELE masks',
  settings: [
    { name: 'masks', title: 'Masks', help: 'how many, from 2 to 4', type: 'count' },
    {
      name: 'distance',
      title: 'Colouring distance',
      help: 'shapes that are closer need different masks',
      type: 'length',
    },
    { name: 'method', title: 'Method', help: 'exact is the best; the others are published ones', type: LELE_METHODS },
    { name: 'stitchOverlap', title: 'Stitch overlap', help: 'of the two masks', type: 'length' },
    { name: 'whole', title: 'No stitches', help: 'keep every polygon on one mask', type: 'flag' },
    { name: 'cellSize', title: 'Grid cell', help: 'of the grid method (default: half the pitch)', type: 'length' },
    {
      name: 'maxMove',
      title: 'Longest move',
      help: 'of a wire, in the wisdom method (default: one pitch)',
      type: 'length',
    },
    ...OVERLAY_SETTINGS,
  ],
};
