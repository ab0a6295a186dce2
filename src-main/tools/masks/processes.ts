// Each process of `model/processes/`, by the same key. Its engines load only when it runs.
import { InputError } from '../../base/errors.ts';
import type { Process } from '../patterning/index.ts';

const LOADERS: Record<string, () => Promise<unknown>> = {
  dsa: async () => (await import('../cuts/dsa.ts')).dsaCuts,
  ebeam: async () => (await import('../cuts/ebeam.ts')).ebeamCuts,
  vias: async () => (await import('../vias/tool.ts')).dsaVias,
  lele: async () => (await import('../lele/tool.ts')).lele,
  sadp: async () => (await import('./self-aligned.ts')).selfAligned,
};

export function loadProcess(key: string): Promise<Process> {
  if (!Object.hasOwn(LOADERS, key))
    throw new InputError('--process', `there is no process "${key}".`, `Give ${Object.keys(LOADERS).join(', ')}.`);
  return LOADERS[key]() as Promise<Process>;
}
