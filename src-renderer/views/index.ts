import type { ViewDeclaration } from '../app/workspace.svelte.ts';

/** The one list of views, in the order of their tabs. Each is a folder here, whose view.ts declares it. */
const FOLDERS = ['library', 'cell', 'abutment', 'legalize', 'route', 'migrate', 'masks', 'rules', 'release'];

const declarations = import.meta.glob<ViewDeclaration>('./*/view.ts', { eager: true, import: 'view' });

export const VIEWS = FOLDERS.map((folder) => declarations[`./${folder}/view.ts`]);
