import type { ProcessInfo } from '../../db/mask-settings.ts';
import { YIELD_MODEL_SETTING } from '../patterning/arguments.ts';
import { ASSIST_STYLES, SADP_METHODS } from './model.ts';

export const SADP = {
  command: 'decompose',
  title: 'SADP core and trim masks',
  settings: {
    masks: {
      title: 'Masks',
      help: '2, or 3 for triple patterning',
      type: 'count',
      range: [2, 3],
      refusal: 'must be 2, or 3 for triple patterning',
    },
    distance: {
      title: 'Colouring distance',
      help: 'like shapes that are closer are merged, and cut apart',
      type: 'length',
    },
    method: {
      title: 'Method',
      help: 'search leaves the fewest conflicts; the others are published ones',
      type: SADP_METHODS,
    },
    ebeam: { title: 'E-beam', help: 'write the cuts that the trim mask has no room for', type: 'flag' },
    maxShot: { title: 'Longest shot', help: 'the longest side of an e-beam shot', type: 'length' },
    spacer: { title: 'Spacer', help: 'its width', type: 'length' },
    etchBias: { title: 'Etch bias', help: 'what a mandrel loses at each edge', type: 'length', orZero: true },
    coreWidth: { title: 'Core width', help: 'the least on the core mask', type: 'length' },
    coreSpace: { title: 'Core space', help: 'the least on the core mask', type: 'length' },
    trimWidth: { title: 'Trim width', help: 'the least of what the trim mask removes', type: 'length' },
    trimSpace: { title: 'Trim space', help: 'the least between what the trim mask removes', type: 'length' },
    overlay: { title: 'Overlay', help: 'by which a mask may be off', type: 'length', orZero: true },
    ...YIELD_MODEL_SETTING,
    assists: { title: 'Assists', help: 'the style of the assist mandrels', type: ASSIST_STYLES },
    maxWidening: {
      title: 'Widening limit',
      help: 'how far an edge may move out to meet the spacer',
      type: 'length',
      orZero: true,
    },
    margin: { title: 'Margin', help: 'how far the masks reach beyond the layout', type: 'length', orZero: true },
    outerSpacer: { title: 'Outer spacer', help: 'with 3 masks, the width of the one that stays', type: 'length' },
    beta: {
      title: 'Trade-off',
      help: 'with 3 masks, the price of trim near a wire, against mandrel',
      type: 'number',
      range: [0, 1000],
    },
    tile: { title: 'Tile', help: 'with 3 masks, the side of even tiles', type: 'length' },
    timeLimit: { title: 'Time limit', help: 'with 3 masks, seconds more for each unproved cell', type: 'seconds' },
  },
} as const satisfies ProcessInfo;
