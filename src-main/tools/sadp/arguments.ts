import type { ProcessInfo } from '../../db/mask-settings.ts';
import { YIELD_MODEL_SETTING } from '../patterning/arguments.ts';
import { ASSIST_STYLES } from './model.ts';

export const SADP_METHODS = [
  'search',
  'coloring',
  'assign',
  'reprice',
  'optical',
  'ilp',
  'friendly',
  'partition',
] as const;

export const SADP = {
  command: 'decompose',
  process: 'sadp',
  title: 'SADP core and trim masks',
  settings: [
    { name: 'masks', title: 'Masks', help: '2, or 3 for triple patterning', type: 'count' },
    {
      name: 'distance',
      title: 'Colouring distance',
      help: 'like shapes that are closer are merged, and cut apart',
      type: 'length',
    },
    {
      name: 'method',
      title: 'Method',
      help: 'search leaves the fewest conflicts; the others are published ones',
      type: SADP_METHODS,
    },
    { name: 'ebeam', title: 'E-beam', help: 'write the cuts that the trim mask has no room for', type: 'flag' },
    { name: 'maxShot', title: 'Longest shot', help: 'the longest side of an e-beam shot', type: 'length' },
    { name: 'spacer', title: 'Spacer', help: 'its width', type: 'length' },
    { name: 'etchBias', title: 'Etch bias', help: 'what a mandrel loses at each edge', type: 'length' },
    { name: 'coreWidth', title: 'Core width', help: 'the least on the core mask', type: 'length' },
    { name: 'coreSpace', title: 'Core space', help: 'the least on the core mask', type: 'length' },
    { name: 'trimWidth', title: 'Trim width', help: 'the least of what the trim mask removes', type: 'length' },
    { name: 'trimSpace', title: 'Trim space', help: 'the least between what the trim mask removes', type: 'length' },
    { name: 'overlay', title: 'Overlay', help: 'by which a mask may be off', type: 'length' },
    YIELD_MODEL_SETTING,
    { name: 'assists', title: 'Assists', help: 'the style of the assist mandrels', type: ASSIST_STYLES },
    {
      name: 'maxWidening',
      title: 'Widening limit',
      help: 'how far an edge may move out to meet the spacer',
      type: 'length',
    },
    { name: 'margin', title: 'Margin', help: 'how far the masks reach beyond the layout', type: 'length' },
    {
      name: 'outerSpacer',
      title: 'Outer spacer',
      help: 'with 3 masks, the width of the one that stays',
      type: 'length',
    },
    {
      name: 'beta',
      title: 'Price of trim',
      help: 'with 3 masks, of trim near a wire, against mandrel',
      type: 'number',
    },
    { name: 'tile', title: 'Tile', help: 'with 3 masks, the side of even tiles', type: 'length' },
    {
      name: 'timeLimit',
      title: 'Time limit',
      help: 'with 3 masks, seconds more for each unproved cell',
      type: 'number',
    },
  ],
} as const satisfies ProcessInfo;
