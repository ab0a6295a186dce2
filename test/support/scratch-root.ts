import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** One folder for all that the tests write, removed at the end. */
export default function setup() {
  const root = mkdtempSync(join(tmpdir(), 'sidewall-test-'));
  process.env.SIDEWALL_SCRATCH = root;
  return () => rmSync(root, { recursive: true, force: true });
}
