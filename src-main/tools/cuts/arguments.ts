import type { ProcessInfo, Setting } from '../../db/mask-settings.ts';
import { CUT_METHODS, EBEAM_STYLES } from './model.ts';

const RULES = [
  { name: 'minSpacing', title: 'Least spacing', help: 'between templates, or between trim shapes', type: 'length' },
  { name: 'cutLength', title: 'Cut length', help: 'of a cut, along its track', type: 'length' },
  {
    name: 'maxExtension',
    title: 'Extension limit',
    help: 'what a wire may grow by, at both ends together',
    type: 'length',
  },
] as const satisfies Setting[];

const TRACKS_AND_METHOD = [
  { name: 'pitch', title: 'Track pitch', help: 'between adjacent tracks', type: 'length' },
  { name: 'width', title: 'Wire width', help: 'shapes of any other width are held fixed', type: 'length' },
  { name: 'direction', title: 'Direction', help: 'of the tracks', type: ['horizontal', 'vertical'] },
  { name: 'method', title: 'Method', help: 'split is fast; ilp is the published reference', type: CUT_METHODS },
  {
    name: 'timeLimit',
    title: 'Time limit',
    help: 'seconds for the ilp method, for each cell or layout',
    type: 'number',
  },
] as const satisfies Setting[];

export const DSA_CUTS = {
  command: 'cuts',
  process: 'dsa',
  title: 'DSA cuts',
  settings: [
    ...RULES,
    { name: 'holePitch', title: 'Hole pitch', help: "between a template's holes along a track", type: 'length' },
    { name: 'templates', title: 'Templates', help: 'the template set, as JSON', type: 'file' },
    ...TRACKS_AND_METHOD,
  ],
} as const satisfies ProcessInfo;

export const EBEAM_CUTS = {
  command: 'cuts',
  process: 'ebeam',
  title: 'Trim mask and e-beam cuts',
  settings: [
    { name: 'style', title: 'Style', help: 'a cut at each wire end, or one shape for each gap', type: EBEAM_STYLES },
    ...RULES,
    {
      name: 'spacings',
      title: 'Spacing table',
      help: 'nm along the tracks between trim shapes 0, 1, 2... tracks apart, as 54,54,41',
      type: 'text',
    },
    { name: 'shotLength', title: 'Least shot length', help: 'of a gap that e-beam removes', type: 'length' },
    { name: 'alpha', title: 'Alpha', help: 'the price of 1 nm of extension, in shots', type: 'number' },
    ...TRACKS_AND_METHOD,
  ],
} as const satisfies ProcessInfo;
