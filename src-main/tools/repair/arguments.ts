import type { Flags } from '../../runtime/flags.ts';
import { CURE_KINDS } from './model.ts';

export const REPAIR = {
  repair: {
    type: [...CURE_KINDS, 'auto'],
    alone: ['auto'],
    value: 'cures',
    help: 'cure native conflicts, and errors of the SADP masks, by any of spread,cut,stitch,reroute; a spread or a reroute changes geometry, a reroute needs GDSII and gives access too, a cut needs SADP and a stitch LELE (alone, or auto: spread,cut under SADP, and spread,stitch under LELE)',
  },
} as const satisfies Flags;
