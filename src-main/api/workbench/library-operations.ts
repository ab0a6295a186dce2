// The operations on the open library as a whole.
import { z } from 'zod';
import { call } from '../operations.ts';
import { accessOptions, flag, text } from './arguments.ts';
import { destination, outputFolder } from './exporting.ts';
import { changingLibrary, onLibrary, operation } from './operation.ts';

export const libraryOperations = {
  view: operation({ library: text }, ({ library }, session) => session.view(library)),
  analyse: onLibrary({}, (_, { library, analyst }, context) => analyst.analyse(library.now, context)),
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
      const result = await call('export', { ...args, ...paths }, context);
      const { run, notes } = result;
      if (!('after' in result))
        return { run, notes, faults: result.violations.length, nativeConflicts: result.summary.nativeConflicts };
      const { conflicts, accessConflicts, violations, nativeConflicts } = result.after;
      return {
        run,
        notes,
        faults: conflicts + accessConflicts + violations + result.faultyMasters.length,
        nativeConflicts,
      };
    },
  ),
  undo: changingLibrary({}, (_, { library }) => library.step('undo')),
  redo: changingLibrary({}, (_, { library }) => library.step('redo')),
};
