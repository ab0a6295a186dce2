// The comparison of the Release view: the open library against a baseline.
import { join } from 'node:path';
import { statsOf } from '../../runtime/files.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import { runInThread } from '../../runtime/jobs/thread.ts';
import { text } from '../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../runtime/workbench/exporting.ts';
import { onLibrary } from '../../runtime/workbench/operation.ts';
import type { Scope } from '../../runtime/workbench/operation.ts';
import { RELEASE_FILES } from './release.ts';
import type { DiffReport } from './report/json.ts';

const diff = (input: object, context: JobContext): Promise<DiffReport> =>
  runInThread({ command: 'diff', input }, context) as Promise<DiffReport>;

export const operations = {
  diff: onLibrary({ baseline: text }, ({ baseline }, scope, context) =>
    diff(releasesOf(baseline, scope), scope.library.whileOpen(context)),
  ),
  exportDiff: onLibrary({ baseline: text, ...destination }, async ({ baseline, out, replace }, scope, context) => {
    const { path } = outputFolder(scope, { out, replace }, { kind: 'check' });
    const { verdict, grounds, unchecked } = await diff({ ...releasesOf(baseline, scope), out: path, replace }, context);
    return { out: path, outputs: ['report.html', 'report.json'], verdict, grounds, unchecked };
  }),
};

function releasesOf(baseline: string, { library, session }: Scope): Record<'old' | 'new', string> {
  const old = session.folder.resolve(baseline);
  // A link among an export's files must not lead out of the served folder either.
  if (statsOf(old)?.isDirectory()) for (const name of RELEASE_FILES) session.folder.resolve(join(old, name));
  return { old, new: library.file.path };
}
