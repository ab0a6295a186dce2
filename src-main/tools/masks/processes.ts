// The steps of each process of `process-list.ts`, by the same key.
import { InputError } from '../../base/errors.ts';
import { dsaCuts, ebeamCuts } from '../cuts/index.ts';
import { lele } from '../lele/index.ts';
import type { Process } from '../patterning/index.ts';
import { dsaVias } from '../vias/index.ts';
import { selfAligned } from './self-aligned.ts';

const STEPS: Record<string, unknown> = { dsa: dsaCuts, ebeam: ebeamCuts, vias: dsaVias, lele, sadp: selfAligned };

export function processNamed(key: string): Process {
  if (!Object.hasOwn(STEPS, key))
    throw new InputError('--process', `there is no process "${key}".`, `Give ${Object.keys(STEPS).join(', ')}.`);
  return STEPS[key] as Process;
}
