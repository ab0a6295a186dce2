// Files on their way in and out.
import { app } from './app.svelte.ts';
import type { ImportChoices } from './app.svelte.ts';
import { call, desktop } from './backend.ts';
import { folderOf, nameOf } from './file-names.ts';
import { jobs } from './jobs.svelte.ts';
import { notices } from './notices.svelte.ts';
import type { GivenFile, LaunchFlags } from './operations.ts';

const MAX_UPLOAD_BYTES = 2 ** 28;
/** A file system takes 255 bytes, and a character may need three. */
const MAX_NAME_LENGTH = 80;

export const fileSize = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

/** A name from a user's file, made fit to be a file's own. */
export const asFileName = (name: string): string => name.replace(/[^\p{L}\p{N}_+-]+/gu, '_').slice(0, MAX_NAME_LENGTH);

function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`${(blob as File).name}: cannot read it. Drop files, not folders.`));
    reader.readAsDataURL(blob);
  });
}

export function givenFiles(files: readonly File[]): Promise<GivenFile[]> {
  if (desktop) return Promise.resolve(files.map((file) => ({ path: desktop!.pathOf(file) })));
  if (files.reduce((total, { size }) => total + size, 0) > MAX_UPLOAD_BYTES)
    return Promise.reject(
      new Error('That is too much to send from a browser.\nPut the files in the served folder, and pick them there.'),
    );
  return Promise.all(files.map(async (file) => ({ name: file.name, base64: await base64Of(file) })));
}

/** Does with files what their kinds suggest. If one is broken, nothing happens to any. */
export async function receive(files: GivenFile[], given?: ImportChoices): Promise<void> {
  const kinds = (await jobs.run('Reading', 'inspect', { files })).files.map(({ kind }) => kind);
  const of = (kind: string): GivenFile[] => files.filter((_, i) => kinds[i] === kind);
  const [library] = of('library');
  if (library) app.adopt(await jobs.run('Opening', 'openDropped', { file: library }));
  const others = files.filter((_, i) => kinds[i] !== 'library');
  const { workspace } = app;
  if (others.length === 0) return setPreset(given?.rules);
  if (given && (given.rules !== undefined || of('def').length < others.length))
    app.dialog = { kind: 'import', files: others, given };
  else if (workspace?.view === 'Masks' && others.length === 1 && of('gds').length === 1)
    workspace.masks.take({ kind: 'layout', file: others[0] });
  else if (workspace && of('def').length === others.length) for (const file of others) await addDesign(file);
  else if (workspace && others.length === 1 && of('rules').length === 1) {
    workspace.view = 'Rules';
    await workspace.rules.startFrom(others[0]);
  } else app.dialog = { kind: 'import', files: others };
}

/** Does what a second launch was asked to, in the window of the first. */
export async function receiveLaunch(paths: string[], flags: LaunchFlags = { kinds: {} }): Promise<void> {
  const { kinds, rules, demo } = flags;
  if (demo) await app.openDemo();
  if (paths.length === 0) return setPreset(rules);
  const named = Object.values(kinds);
  const isImport = rules !== undefined || named.some((kind) => kind !== 'library');
  const given = isImport ? { rules, add: named.includes('library') || undefined } : undefined;
  await receive(
    paths.map((path) => ({ path, kind: kinds[path] })),
    given,
  );
}

async function setPreset(rules: string | undefined): Promise<void> {
  const library = app.workspace?.library;
  if (rules === undefined || !library) return;
  await library.command(() => library.ask('setRules', { label: `Use the rules "${rules}"`, rules }));
}

async function addDesign(file: GivenFile): Promise<void> {
  const workspace = app.workspace!;
  const { name, designs } = await workspace.library.job(`Reading ${nameOf(file)}`, 'addDesign', { file });
  workspace.library.designs = designs;
  if (workspace.view === 'Masks') workspace.masks.take({ kind: 'design', design: name });
  else workspace.openDesign(name);
}

export async function pickLibrary(): Promise<void> {
  const [path] = await app.pick({ title: 'Open a library', mode: 'file', extensions: ['swlib'] });
  if (path) await app.open(path);
}

export async function pickDesign(): Promise<void> {
  const [path] = await app.pick({ title: 'Open a placed design', mode: 'file', extensions: ['def', 'gz'] });
  if (path) await addDesign({ path }).catch(notices.fail);
}

/** A browser downloads it; the desktop asks where it goes. */
export async function saveFile(name: string, blob: Blob): Promise<void> {
  if (!desktop) {
    const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(blob), download: name });
    link.click();
    return void setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
  const defaultPath = folderOf(app.workspace?.library.view.path ?? '') + name;
  const [path] = await desktop.pick({
    title: 'Save',
    mode: 'save',
    extensions: [name.split('.').at(-1)!],
    defaultPath,
  });
  if (path) notices.tell(`Saved ${await call('saveFile', { path, base64: await base64Of(blob) })}`, 'good');
}
