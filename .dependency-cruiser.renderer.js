// What the renderer may load, by any chain of imports. Types do not count here: it may import those from anywhere.
import { IMPURE } from './.dependency-cruiser.js';

export default {
  forbidden: [
    {
      name: 'renderer-is-not-pure',
      severity: 'error',
      from: { path: '^src-renderer/' },
      to: { path: IMPURE, reachable: true },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' } },
};
