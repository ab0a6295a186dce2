// What tells one build of Sidewall from another, so that no build takes a result of another for its own.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once } from '../../base/collections.ts';
import { inPackage } from '../../base/root.ts';

const ROOT = fileURLToPath(inPackage(''));

/** All that results and the reading of files depend on. */
const FOLDERS = ['dist/main', 'resources/rules', 'resources/layers'];

/** A hash of the compiled code, the presets, and the versions of the solvers and the other packages that it asks for. */
export const buildId = once((): string => {
  const { dependencies } = JSON.parse(readFileSync(inPackage('package.json'), 'utf8')) as { dependencies: object };
  const hash = createHash('sha256').update(JSON.stringify(dependencies));
  for (const folder of FOLDERS) {
    const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });
    // Windows lists them with its own separator.
    for (const name of names.map((other) => other.replaceAll('\\', '/')).sort())
      if (/\.(js|json|map)$/.test(name)) hash.update(name).update(readFileSync(join(ROOT, folder, name)));
  }
  return hash.digest('hex');
});
