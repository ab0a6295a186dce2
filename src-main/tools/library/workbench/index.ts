// The operations on the open library as a whole.
import { z } from 'zod';
import { text } from '../../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../../runtime/workbench/exporting.ts';
import { formValues, optionsOf } from '../../../runtime/workbench/forms.ts';
import { changingLibrary, onLibrary, operation } from '../../../runtime/workbench/operation.ts';
import { exportDesign } from '../../legalize/command.ts';
import { EXPORT_FORM } from '../../prepare/arguments.ts';
import { exportLibrary } from '../../prepare/command.ts';
import { fileOperations } from './file-operations.ts';
import { removeFile } from './importing.ts';

export const operations = {
  ...fileOperations,
  view: operation({ library: text }, ({ library }, session) => session.view(library)),
  /** Fails as any call does, if the viewer has missed a change. */
  keepUp: onLibrary({}, () => {}),
  export: onLibrary(
    { ...destination, design: text.optional(), cells: z.array(text).default([]), form: formValues },
    async ({ form, ...args }, scope, context) => {
      const options = optionsOf(EXPORT_FORM, form, scope.session.folder);
      const { file } = scope.library;
      const { gds, rules } = file.inputs()!;
      const { path } = outputFolder(scope, args, {
        kind: args.design === undefined ? 'library' : 'design',
        hasGds: gds.length > 0,
        deck: typeof rules === 'string' ? undefined : rules,
      });
      const { design, ...given } = { ...args, ...options, library: file.path, out: path };
      const result = await (design === undefined
        ? exportLibrary(given, context)
        : exportDesign({ ...given, design }, context));
      const { run, notes, verdict, grounds, unchecked } = result;
      return { run, notes, verdict, grounds, unchecked };
    },
  ),
  undo: changingLibrary({}, (_, { library }) => library.step('undo')),
  redo: changingLibrary({}, (_, { library }) => library.step('redo')),
  removeFile: onLibrary({ name: text }, async ({ name }, scope, context) => {
    const { path } = scope.library.file;
    await removeFile(path, name, context);
    return scope.session.open(path);
  }),
};
