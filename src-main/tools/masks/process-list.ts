// The patterning processes, as the flags and the Masks view's form show them. It loads no engine,
// for the sake of --help and of the renderer. `processes.ts` has their steps, and the compiler holds it to these keys.
import type { ProcessInfo } from '../../db/mask-settings.ts';
import { DSA_CUTS, EBEAM_CUTS } from '../cuts/arguments.ts';
import { LELE } from '../lele/arguments.ts';
import { SADP } from '../sadp/arguments.ts';
import { DSA_VIAS } from '../vias/arguments.ts';

const DECLARED = { dsa: DSA_CUTS, ebeam: EBEAM_CUTS, vias: DSA_VIAS, lele: LELE, sadp: SADP };

export type Declared = typeof DECLARED;

/** By the value of `--process`. */
export const PROCESSES: Record<string, ProcessInfo> = DECLARED;

export const processesOf = (command: string): string[] =>
  Object.keys(PROCESSES).filter((key) => PROCESSES[key].command === command);
