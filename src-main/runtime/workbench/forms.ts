// The flags of a command, as a form of the workbench gives them.
import { z } from 'zod';
import { deckNamed } from '../../formats/rules/presets.ts';
import { isPath } from '../flags.ts';
import type { Flags, OptionsOf } from '../flags.ts';
import { validated } from '../validate.ts';
import type { Folder } from './folder.ts';

/** They are judged by `optionsOf`, whose errors name the flag. */
export const formValues = z.record(z.string(), z.unknown()).default({});

/** A form names its deck. Only a script gives one as an object. */
type FormOptions<F extends Flags> = OptionsOf<F> & { rules?: string };

/** Valid, and with each path resolved, so that none leads out of the served folder. */
export function optionsOf<F extends Flags>(flags: F, given: object, folder: Folder): FormOptions<F> {
  const textual = Object.fromEntries(Object.entries(flags).map(([name, own]) => [name, { ...own, orDeck: undefined }]));
  const options = Object.entries<unknown>(validated('this form', textual, given)).map(([name, value]) => {
    const isPreset = (text: string): boolean =>
      name === 'rules' ? !!deckNamed(text) : name === 'layerMap' && text === 'auto';
    const resolved = (text: string): string => (isPreset(text) ? text : folder.resolve(text));
    if (value === undefined || !isPath(flags[name])) return [name, value];
    return [name, Array.isArray(value) ? value.map(resolved) : resolved(value as string)];
  });
  return Object.fromEntries(options) as FormOptions<F>;
}
