// The design that a command's arguments name.
import { InputError } from '../../base/errors.ts';
import { resource } from '../../formats/rules/presets.ts';
import type { Source } from '../../formats/source.ts';
import { readSource } from '../read-source.ts';

export function designSource({ def, demo }: { def?: string; demo: boolean }, demoName = 'design.def'): Source {
  if (def !== undefined) return readSource(def);
  if (!demo) throw new InputError(undefined, 'No design is given.', 'Give --def placed.def, or try --demo.');
  return resource(`demo/${demoName}`);
}

/** A design does not change what a library holds, unless new files for the library come with it. */
export const bringsLibrary = ({ lef, demo }: { lef: string[]; demo: boolean }): boolean => lef.length > 0 || demo;
