import type { ProcessInfo } from '../../db/mask-settings.ts';
import { SYMMETRIES, VIA_METHODS } from './model.ts';

export const DSA_VIAS = {
  command: 'vias',
  title: 'DSA via grouping',
  settings: {
    masks: {
      title: 'Masks',
      help: 'how many masks print the layer, 1 to 4 (default: 2)',
      type: 'count',
      range: [1, 4],
    },
    method: {
      title: 'Method',
      help: 'exact (default); the heuristics matching and dropping; or ilp, the published model',
      type: VIA_METHODS,
    },
    holeSize: { title: 'Hole size', help: 'the side of a DSA hole; any other via is a bar', type: 'length' },
    lithoPitch: { title: 'Litho pitch', help: 'the least pitch of groups on one mask', type: 'length' },
    minSpacing: { title: 'Least spacing', help: 'the litho pitch, given between edges', type: 'length' },
    minPitch: { title: 'Least DSA pitch', help: 'the least pitch of the vias in a group', type: 'length' },
    maxPitch: { title: 'Greatest DSA pitch', help: 'the greatest pitch in a group', type: 'length' },
    maxGroup: { title: 'Largest group', help: 'the most vias in a group (default: 4)', type: 'count', range: [1, 8] },
    directMasks: {
      title: 'Direct masks',
      help: 'how many of the first masks print without DSA, and take the bar vias',
      type: 'count',
      range: [0, 4],
    },
    overlap: { title: 'Templates may overlap', help: 'let templates on different masks cross', type: 'flag' },
    hotspots: { title: 'Hotspot patterns', help: 'patterns that no mask may show', type: 'file' },
    hotspotGrid: {
      title: 'Hotspot grid',
      help: "the pitch of the patterns' sites in nm, such as 45 or 54x36",
      type: 'text',
    },
    hotspotSymmetry: {
      title: 'Hotspot symmetry',
      help: 'which images of a pattern count: all (default), mirror or none',
      type: SYMMETRIES,
    },
  },
} as const satisfies ProcessInfo;
