// The patterning processes, as the flags and the Masks view's form show them. `api/masks/processes.ts` runs them.
import type { ProcessInfo } from '../../db/mask-settings.ts';
import { DSA_CUTS, EBEAM_CUTS } from '../cuts/arguments.ts';
import { LELE } from '../lele/arguments.ts';
import { SADP } from '../sadp/arguments.ts';
import { DSA_VIAS } from '../vias/arguments.ts';

/** By key, which is also the value of `check --process`. */
export const PROCESSES: Record<string, ProcessInfo> = {
  dsa: DSA_CUTS,
  ebeam: EBEAM_CUTS,
  vias: DSA_VIAS,
  lele: LELE,
  sadp: SADP,
};

export const processesOf = (command: string): [key: string, info: ProcessInfo][] =>
  Object.entries(PROCESSES).filter(([, info]) => info.command === command);
