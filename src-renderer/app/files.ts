// Files on their way in and out.
import type { ComponentProps } from 'svelte';
import { sum } from '../../src-main/base/collections.ts';
import type { GivenFile } from '../../src-main/runtime/workbench/given-files.ts';
import type { LaunchFlags } from '../../src-main/runtime/workbench/protocol.ts';
import { app } from './app.svelte.ts';
import { call, desktop } from './backend.ts';
import ImportDialog from './frame/ImportDialog.svelte';
import { jobs } from './jobs.svelte.ts';
import { layoutOf } from './layout.ts';
import type { Layout } from './layout.ts';
import { notices } from './notices.svelte.ts';
import { folderOf, nameOf } from './text.ts';

type Import = ComponentProps<typeof ImportDialog>;

const MAX_UPLOAD_BYTES = 2 ** 28;

function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`${(blob as File).name}: cannot read it. Drop files, not folders.`));
    reader.readAsDataURL(blob);
  });
}

async function givenFiles(files: readonly File[]): Promise<GivenFile[]> {
  // What is dragged out of an archive or a mail has no path, even on the desktop.
  const paths = files.map((file) => desktop?.pathOf(file) ?? '');
  if (!paths.includes('')) return paths.map((path) => ({ path }));
  if (sum(files.map(({ size }) => size)) > MAX_UPLOAD_BYTES)
    throw new Error(
      'That is too much to send from a browser.\nPut the files in the served folder, and pick them there.',
    );
  return Promise.all(files.map(async (file) => ({ name: file.name, base64: await base64Of(file) })));
}

/** While the import dialog is open, the files join its list. */
export async function receiveDrop(dropped: readonly File[]): Promise<void> {
  const files = await givenFiles(dropped);
  if (files.length === 0) return;
  if ((app.dialog?.component as unknown) !== ImportDialog) return receive(files);
  app.openDialog(ImportDialog, { files: [...(app.dialog!.props as Import).files, ...files] });
}

/** Does with files what their kinds suggest. If one is broken, nothing happens to any. */
async function receive(files: GivenFile[], given?: Import['given']): Promise<void> {
  const kinds = (await jobs.run('Reading', 'inspect', { files })).files.map(({ kind }) => kind);
  const of = (kind: string): GivenFile[] => files.filter((_, i) => kinds[i] === kind);
  const [library] = of('library');
  if (library) app.adopt(await jobs.run('Opening', 'openDropped', { file: library }));
  const others = files.filter((_, i) => kinds[i] !== 'library');
  const { workspace } = app;
  if (others.length === 0) return setPreset(given?.rules);
  const areDesigns = of('def').length === others.length;
  const layout = layoutOf(
    others,
    kinds.filter((kind) => kind !== 'library'),
  );
  const takesLayout = workspace ? workspace.state.showLayout && !given : given?.rules === undefined;
  if (layout && takesLayout) openLayout(layout);
  else if (given && (given.rules !== undefined || !areDesigns)) app.openDialog(ImportDialog, { files: others, given });
  else if (workspace && areDesigns) for (const file of others) await addDesign(file);
  else if (workspace && others.length === 1 && of('rules').length === 1) await workspace.openRules(others[0]);
  else app.openDialog(ImportDialog, { files: others });
}

/** Does what a second launch was asked to, in the window of the first. */
export async function receiveLaunch(paths: string[], flags: LaunchFlags = { kinds: {} }): Promise<void> {
  const { kinds, rules, demo } = flags;
  if (demo) await app.openDemo();
  if (paths.length === 0) return setPreset(rules);
  const named = Object.values(kinds);
  const isImport = rules !== undefined || named.some((kind) => kind !== 'library');
  const given = isImport ? { rules, add: named.includes('library') || undefined } : undefined;
  const files = paths.map((path) => ({ path, kind: kinds[path] }));
  await receive(files, given);
}

async function setPreset(rules: string | undefined): Promise<void> {
  if (rules !== undefined)
    await app.workspace?.library.change('setRules', { label: `Use the rules "${rules}"`, rules });
}

async function addDesign(file: GivenFile): Promise<void> {
  const workspace = app.workspace!;
  const { name, designs } = await workspace.library.job(`Reading ${nameOf(file)}`, 'addDesign', { file });
  workspace.library.designs = designs;
  if (workspace.state.showDesign) workspace.state.showDesign(name);
  else workspace.openDesign(name);
}

export async function pickLibrary(): Promise<void> {
  const [path] = await app.pick({ title: 'Open a library', mode: 'file', extensions: ['swlib'] });
  if (path) await app.open(path);
}

/** In the open library's Masks view, or else alone. */
function openLayout(layout: Layout): void {
  if (app.workspace) app.workspace.openLayout(layout);
  else app.layout.value = layout;
}

export async function pickLayout(): Promise<void> {
  const paths = await app.pick({ title: 'Open a GDSII', mode: 'files', extensions: ['gds', 'gds2', 'gdsii', 'gz'] });
  if (paths.length > 0) openLayout({ files: paths.map((path) => ({ path })) });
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
  const extensions = name.split('.').slice(-1);
  const [path] = await desktop.pick({ title: 'Save', mode: 'save', extensions, defaultPath });
  if (path) notices.tell(`Saved ${await call('saveFile', { path, base64: await base64Of(blob) })}`, 'good');
}
