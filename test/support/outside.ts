// What the tests need from outside the repository. Where it is absent they skip, unless SIDEWALL_REQUIRE_ALL is set.
import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { SHARED } from './libraries.ts';
import { CHROMIUM, KLAYOUT } from './programs.ts';

const hasShared = existsSync(join(SHARED, 'data'));

export const needing = (what, present) => (name, body) => {
  if (present) return describe(name, body);
  return describe(name, () =>
    it(`needs ${what}`, ({ skip }) => {
      if (process.env.SIDEWALL_REQUIRE_ALL) throw new Error(`${what} is required, but absent`);
      console.warn(`Skipped "${name}": ${what} is absent.`);
      skip();
    }),
  );
};

export const withChromium = needing('Chromium', CHROMIUM !== undefined);
export const withKlayout = needing('KLayout', KLAYOUT !== undefined);
export const withShared = needing('the reference data in ../shared', hasShared);

export { klayout } from './programs.ts';

export const scratch = () => mkdtempSync(join(process.env.SIDEWALL_SCRATCH ?? tmpdir(), 'case-'));
