import type { ProcessInfo, SettingList } from '../../db/mask-settings.ts';
import { CUT_METHODS, EBEAM_STYLES } from './model.ts';

export const RULES = {
  minSpacing: { title: 'Least spacing', help: 'between templates, or between trim shapes', type: 'length' },
  cutLength: { title: 'Cut length', help: 'of a cut, along its track', type: 'length' },
  maxExtension: {
    title: 'Extension limit',
    help: 'what a wire may grow by, at both ends together',
    type: 'length',
    orZero: true,
  },
} as const satisfies SettingList;

export const TRACKS_AND_METHOD = {
  pitch: { title: 'Track pitch', help: 'between adjacent tracks', type: 'length' },
  width: { title: 'Wire width', help: 'shapes of any other width are held fixed', type: 'length' },
  direction: { title: 'Direction', help: 'of the tracks', type: ['horizontal', 'vertical'] },
  method: { title: 'Method', help: 'split is fast; ilp is the published reference', type: CUT_METHODS },
  timeLimit: { title: 'Time limit', help: 'seconds for the ilp method, for each cell or layout', type: 'seconds' },
} as const satisfies SettingList;

export const DSA_CUTS = {
  command: 'cuts',
  title: 'DSA cuts',
  settings: {
    ...RULES,
    holePitch: { title: 'Hole pitch', help: "between a template's holes along a track", type: 'length' },
    templates: { title: 'Templates', help: 'the template set, as JSON', type: 'file' },
    ...TRACKS_AND_METHOD,
  },
} as const satisfies ProcessInfo;

export const EBEAM_CUTS = {
  command: 'cuts',
  title: 'Trim mask and e-beam cuts',
  settings: {
    style: { title: 'Style', help: 'a cut at each wire end, or one shape for each gap', type: EBEAM_STYLES },
    ...RULES,
    spacings: {
      title: 'Spacing table',
      help: 'nm along the tracks between trim shapes 0, 1, 2... tracks apart, as 54,54,41',
      type: 'text',
    },
    shotLength: { title: 'Least shot length', help: 'of a gap that e-beam removes', type: 'length' },
    alpha: { title: 'Alpha', help: 'the price of 1 nm of extension, in shots', type: 'number', range: [1e-7, 100] },
    ...TRACKS_AND_METHOD,
  },
} as const satisfies ProcessInfo;
