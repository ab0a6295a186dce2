// The operations on the open library as a whole.
import { z } from 'zod';
import type { ResultOf } from '../operations.ts';
import { inThread } from '../thread.ts';
import { accessOptions, flag, text } from './arguments.ts';
import { destination, outputFolder } from './exporting.ts';
import { removeFile } from './importing.ts';
import { changingLibrary, onLibrary, operation } from './operation.ts';
import type { Scope } from './operation.ts';
import type { Update } from './views.ts';

function step({ library, session }: Scope, way: 'undo' | 'redo'): Update {
  const update = library.step(way);
  if (update.reopened) session.opened!.design = session.opened!.masks = undefined;
  return update;
}

export const libraryOperations = {
  view: operation({ library: text }, ({ library }, session) => session.view(library)),
  analyse: onLibrary({}, (_, { library, analyst }, context) => analyst.analyse(library.now, context)),
  judge: onLibrary({}, (_, { library }, context) => inThread('judge', library.file.path, library.whileOpen(context))),
  run: onLibrary({ cells: z.array(text), ...accessOptions }, ({ cells, method, engine }, { analyst }, context) =>
    analyst.run(cells, { method, engine }, context),
  ),
  export: onLibrary(
    { ...destination, design: text.optional(), cells: z.array(text).default([]), promote: flag, recolor: flag },
    async (args, scope, context) => {
      const { file } = scope.library;
      const { gds, rules } = file.inputs()!;
      const { path } = outputFolder(scope, args, {
        kind: args.design === undefined ? 'library' : 'design',
        hasGds: gds.length > 0,
        deck: typeof rules === 'string' ? undefined : rules,
      });
      const paths = { library: file.path, out: path };
      const result = (await inThread(
        'command',
        { name: 'export', args: { ...args, ...paths } },
        context,
      )) as ResultOf<'export'>;
      const { run, notes, verdict, grounds, unchecked } = result;
      return { run, notes, verdict, grounds, unchecked };
    },
  ),
  undo: changingLibrary({}, (_, scope) => step(scope, 'undo')),
  redo: changingLibrary({}, (_, scope) => step(scope, 'redo')),
  removeFile: onLibrary({ name: text }, async ({ name }, scope, context) => {
    const { path } = scope.library.file;
    await removeFile(path, name, context);
    return scope.session.open(path);
  }),
};
