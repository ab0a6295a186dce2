// A public library with fewer macros, for a test whose cost grows with the library and that needs only some cells.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { folderWith } from './files.ts';

/** `isKept` gets each macro's name and index. The GDSII stays whole. */
export function someCells({ lef, gds }, isKept) {
  let index = 0;
  const filtered = (text) =>
    text.replace(/^MACRO (\S+)\s[^]*?^END \1\s/gm, (macro, name) => (isKept(name, index++) ? macro : ''));
  const path = folderWith(
    Object.fromEntries(lef.map((file) => [basename(file), filtered(readFileSync(file, 'utf8'))])),
  );
  return { lef: lef.map((file) => path(basename(file))), gds };
}
