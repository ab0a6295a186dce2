// KLayout's own verdict on a routed design. routed.py says what it takes and gives.
import { fileURLToPath } from 'node:url';
import { klayout } from './programs.ts';

const SCRIPT = fileURLToPath(new URL('routed.py', import.meta.url));

/** Such as `{ out: folder }`. KLayout's warnings come before the result. */
export const judgeRouted = (variables) => JSON.parse(klayout(SCRIPT, variables).trim().split('\n').at(-1));
