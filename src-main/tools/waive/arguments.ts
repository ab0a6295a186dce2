import { INPUT } from '../../runtime/arguments.ts';
import { required } from '../../runtime/flags.ts';
import type { Flags } from '../../runtime/flags.ts';

const NAME = { type: 'text', value: 'glob' } as const;

export const WAIVE = {
  library: required(INPUT.library),
  rule: { ...NAME, help: "the violation's rule, as a report names it; without it, the waivers are only listed" },
  cell: { ...NAME, help: 'the cell that it is in' },
  instance: { ...NAME, help: 'an instance that it involves' },
  net: { ...NAME, help: 'a net that it involves' },
  where: { type: 'list', value: 'boxes', help: 'only within these boxes, each as x0,y0,x1,y1 in nm' },
  reason: { type: 'text', value: 'text', help: 'why it may stay' },
  waivers: { type: 'text', value: 'file', help: 'store all waivers of this file' },
  remove: { type: 'flag', help: 'take these waivers out of the library instead' },
} as const satisfies Flags;
