import { InputError } from '../base/errors.ts';
import { byteText, decode } from './source.ts';
import type { Source } from './source.ts';

const MAX_KIB = 256;

/** A file of settings, such as rules or templates. People type these, so a large one is the wrong file. */
export function typedText(source: Source, format: string): string {
  const text = byteText(source, format);
  if (text.length <= MAX_KIB * 1024) return decode(text);
  const cause = `it holds more than ${MAX_KIB} KiB, the limit for ${format}.`;
  throw new InputError(source.name, cause, 'Check that it is the right file.');
}
