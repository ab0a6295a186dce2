import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../base/errors.ts';

const require = createRequire(import.meta.url);

/** better-sqlite3 13 crashes Node 20, so there the optional, older build is loaded. */
export function loadSqlite(): typeof Sqlite {
  if (Number(process.versions.node.split('.')[0]) >= 22) return require('better-sqlite3') as typeof Sqlite;
  try {
    return require('better-sqlite3-node20') as typeof Sqlite;
  } catch {
    throw new InputError(
      undefined,
      'SQLite for Node 20 is not installed: it is compiled at install time, and that failed or was skipped.',
      'Use Node 22 or later. Or install Python, make and a C++ compiler, and then Sidewall again, with this Node and without --ignore-scripts.',
    );
  }
}
