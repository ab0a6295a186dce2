// The operations that need no open library: the start screen, the file picker, opening and importing.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../base/errors.ts';
import { attempt, makeFolder } from '../../../runtime/files.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { ImportedFiles } from '../../../runtime/outputs/imported.ts';
import { deckName, flag, text } from '../../../runtime/workbench/arguments.ts';
import { givenFileSchema, inspect, sourceOf } from '../../../runtime/workbench/given-files.ts';
import { operation } from '../../../runtime/workbench/operation.ts';
import { readPreferences, savePreferences, themeSchema } from '../../../runtime/workbench/preferences.ts';
import type { Session } from '../../../runtime/workbench/session.ts';
import type { LibraryView } from '../../../runtime/workbench/views.ts';
import { replaceFile } from '../../../store/drafts.ts';
import { demoFiles, importFiles, sortFiles } from './importing.ts';
import { keepDropped, libraryPath, newLibraryPath, stemOf } from './library-paths.ts';

const files = z.array(givenFileSchema).min(1);

export async function openDemo(session: Session, context: JobContext): Promise<LibraryView> {
  const path = session.folder.resolve('demo.swlib');
  if (!existsSync(path)) await importFiles(path, demoFiles(), {}, context);
  return session.open(path);
}

export const fileOperations = {
  session: operation({}, (_, { folder, library: opened, firstDesign }) => {
    const { theme, recent } = readPreferences(folder);
    const library = opened?.file.path;
    const { root, named: layout } = folder;
    return { theme, recent: recent.filter((path) => folder.has(path)), root, library, firstDesign, layout };
  }),
  setTheme: operation({ theme: themeSchema }, (changes, { folder }) => savePreferences(folder, changes)),
  browse: operation({ path: text }, ({ path }, { folder }) => folder.list(path)),
  makeFolder: operation({ parent: text, name: z.string() }, ({ parent, name }, { folder }) =>
    folder.make(parent, name),
  ),
  /** Also proposes a name for a library of these files. */
  inspect: operation({ files }, (args, { folder }) => {
    const found = args.files.map((file) => inspect(sourceOf(file, folder)));
    const largest = found.indexOf(found.filter(({ kind }) => kind === 'lef').sort((a, b) => b.size - a.size)[0]);
    const lef = args.files[largest] as (typeof args.files)[number] | undefined;
    const beside = lef && 'path' in lef && !folder.root ? dirname(lef.path) : '';
    return { files: found, proposal: libraryPath(folder, join(beside, stemOf(found[largest]?.name ?? ''))) };
  }),

  demo: operation({}, (_, session, context) => openDemo(session, context)),
  open: operation({ path: text }, ({ path }, session) => session.open(session.folder.resolve(path))),
  openDropped: operation({ file: givenFileSchema }, ({ file }, session) => {
    const { folder } = session;
    return session.open('path' in file ? folder.resolve(file.path) : keepDropped(folder, sourceOf(file, folder)));
  }),
  import: operation(
    { files, path: text, rules: deckName.optional(), add: flag, force: flag },
    async (args, session, context) => {
      const sorted = sortFiles(args.files.map((file) => sourceOf(file, session.folder)));
      const path = args.add ? session.folder.resolve(args.path) : newLibraryPath(session.folder, args.path);
      await importFiles(path, sorted, { rules: args.rules, asks: !args.force }, context);
      return session.open(path);
    },
  ),
  /** Without arguments, for every window. */
  close: operation({ library: text.optional(), viewer: text.optional() }, ({ library, viewer }, session) =>
    library && viewer ? session.leave(library, viewer) : session.closeLibraries(),
  ),
  saveFile: operation({ path: text, base64: z.string() }, ({ path, base64 }, session) => {
    if (!/\.(png|svg|json)$/i.test(path)) throw new InputError(path, 'the name must end in .png, .svg or .json.');
    const target = session.folder.resolve(path);
    const imported = new ImportedFiles([], session.origins());
    if (imported.has(target)) throw imported.refusal(target, 'Save it under another name.');
    makeFolder(dirname(target));
    attempt(target, 'write it', 'Choose another place.', () => replaceFile(target, Buffer.from(base64, 'base64')));
    return target;
  }),
};
