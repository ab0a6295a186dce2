// The steps of each process of `process-list.ts`, by the same key.
import { InputError } from '../../base/errors.ts';
import { dsaCuts, ebeamCuts } from '../cuts/index.ts';
import { lele } from '../lele/index.ts';
import type { Process } from '../patterning/index.ts';
import { sadp } from '../sadp/index.ts';
import { dsaVias } from '../vias/index.ts';
import type { Declared } from './process-list.ts';

const STEPS: Record<keyof Declared, unknown> = { dsa: dsaCuts, ebeam: ebeamCuts, vias: dsaVias, lele, sadp };

export function processNamed(key: string): Process {
  if (!Object.hasOwn(STEPS, key))
    throw new InputError('--process', `there is no process "${key}".`, `Give ${Object.keys(STEPS).join(', ')}.`);
  return STEPS[key as keyof Declared] as Process;
}
