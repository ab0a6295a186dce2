// What the renderer may load, by any chain of imports. Types do not count here: it may import those from anywhere.
import { IMPURE } from './.dependency-cruiser.js';

/** Plain data, from which forms are made. What they import is judged all the same. */
const DECLARATIONS = '^src-main/runtime/(flags|arguments)\\.ts$';

export default {
  forbidden: [
    {
      name: 'renderer-is-not-pure',
      severity: 'error',
      from: { path: '^src-renderer/' },
      to: { path: IMPURE, pathNot: DECLARATIONS, reachable: true },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' } },
};
