import type { Flags } from '../../runtime/flags.ts';
import { CURE_KINDS, SADP_CURES } from './model.ts';

export const REPAIR = {
  repair: {
    type: CURE_KINDS,
    alone: SADP_CURES,
    value: 'cures',
    help: 'cure native conflicts by any of spread,cut,stitch; a spread changes geometry, and a stitch needs LELE (alone: spread,cut)',
  },
} as const satisfies Flags;
