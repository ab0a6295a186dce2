import { INPUT, OUTPUT } from '../../runtime/arguments.ts';
import { required } from '../../runtime/flags.ts';
import type { Flags } from '../../runtime/flags.ts';
import { ANALYSIS } from '../prepare/arguments.ts';

export const IMPORT = {
  ...INPUT,
  library: required(INPUT.library),
  add: { type: 'flag', help: "add the files to the library's, instead of replacing them" },
  remove: { type: 'list', value: 'names', help: 'take these files or designs out of the library' },
  force: { type: 'flag', help: "with --add: take a GDSII even if it has none of the library's cells" },
  ...OUTPUT,
  out: { type: 'text', value: 'dir', help: 'export the library to this folder' },
  ...ANALYSIS,
} as const satisfies Flags;
