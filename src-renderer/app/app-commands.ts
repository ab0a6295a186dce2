// The actions that belong to no one view.
import { canvases } from '../canvas/canvases.svelte.ts';
import { app } from './app.svelte.ts';
import { desktop } from './backend.ts';
import type { Command } from './commands.svelte.ts';
import { baseName } from './file-names.ts';
import { pickDesign, pickLibrary } from './files.ts';
import { jobs } from './jobs.svelte.ts';
import { VIEWS } from './workspace.svelte.ts';
import type { Workspace } from './workspace.svelte.ts';

export function appCommands(): Command[] {
  const { workspace, recent } = app;
  const themes = { light: 'Light theme', dark: 'Dark theme', system: "The system's theme" } as const;
  return [
    {
      id: 'import',
      label: 'Import LEF and GDSII…',
      place: 'File/open',
      keys: 'Ctrl+I',
      run: () => (app.dialog = { kind: 'import', files: [] }),
    },
    { id: 'open', label: 'Open a library…', place: 'File/open', keys: 'Ctrl+O', run: pickLibrary },
    {
      id: 'openDesign',
      label: 'Open a placed design…',
      place: 'File/open',
      keys: 'Ctrl+D',
      disabled: !workspace,
      run: pickDesign,
    },
    { id: 'demo', label: 'Open the demo', place: 'File/open', run: () => app.openDemo() },
    ...recent.map((path, i) => ({
      id: `recent${i}`,
      label: `Open ${baseName(path)}`,
      place: 'File/recent',
      run: () => app.open(path),
    })),
    {
      id: 'palette',
      label: 'Find an action or a cell…',
      place: 'View/find',
      keys: 'Ctrl+K',
      run: () => (app.dialog = { kind: 'palette' }),
    },
    ...(workspace ? [...workspaceCommands(workspace), ...canvasCommands()] : []),
    ...(['light', 'dark', 'system'] as const).map((theme) => ({
      id: theme,
      label: themes[theme],
      place: 'View/theme',
      checked: app.chosenTheme === theme,
      run: () => app.setTheme(theme),
    })),
    {
      id: 'cancel',
      label: 'Cancel the running jobs',
      place: 'Edit/jobs',
      keys: 'Ctrl+.',
      disabled: jobs.running.length === 0,
      run: () => jobs.cancelAll(),
    },
    { id: 'keys', label: 'Keys and mouse', place: 'Help/', keys: '?', run: () => (app.dialog = { kind: 'keys' }) },
  ];
}

function workspaceCommands(workspace: Workspace): Command[] {
  const { library, designs } = workspace;
  const { undo, redo } = library.history;
  const design = designs.placement?.name;
  return [
    {
      id: 'export',
      label: 'Export the library…',
      place: 'File/export',
      keys: 'Ctrl+E',
      run: () => (app.dialog = { kind: 'export' }),
    },
    {
      id: 'exportDesign',
      label: 'Export the design…',
      place: 'File/export',
      keys: 'Ctrl+Shift+E',
      disabled: !design,
      run: () => (app.dialog = { kind: 'export', design }),
    },
    {
      id: 'files',
      label: 'Remove an imported file…',
      place: 'File/close',
      run: () => (app.dialog = { kind: 'files' }),
    },
    { id: 'close', label: 'Close the library', place: 'File/close', run: () => app.close() },
    // An edit may still be on its way to the store, so Undo is never refused for what the history last said.
    {
      id: 'undo',
      label: undo ? `Undo: ${undo}` : 'Undo',
      place: 'Edit/history',
      keys: 'Ctrl+Z',
      disabled: !undo && !library.isSaving,
      run: () => workspace.step('undo'),
    },
    {
      id: 'redo',
      label: redo ? `Redo: ${redo}` : 'Redo',
      place: 'Edit/history',
      keys: 'Ctrl+Shift+Z',
      disabled: !redo && !library.isSaving,
      run: () => workspace.step('redo'),
    },
    {
      id: 'analyse',
      label: 'Analyse the library',
      place: 'Edit/jobs',
      disabled: !library.halted,
      run: () => library.analyse(),
    },
    // A browser keeps Ctrl and a digit for its own tabs.
    ...VIEWS.map((view, i) => ({
      id: `view${view}`,
      label: `${view} view`,
      place: 'View/views',
      keys: `${desktop ? 'Ctrl+' : ''}${i + 1}`,
      checked: workspace.view === view,
      run: () => workspace.show(view),
    })),
  ];
}

function canvasCommands(): Command[] {
  const { active } = canvases;
  const disabled = !active;
  return [
    { id: 'fit', label: 'Fit', place: 'View/canvas', keys: 'F', disabled, run: () => active!.fit() },
    { id: 'zoomIn', label: 'Zoom in', place: 'View/canvas', keys: '+', disabled, run: () => active!.zoom(1.6) },
    { id: 'zoomOut', label: 'Zoom out', place: 'View/canvas', keys: '-', disabled, run: () => active!.zoom(1 / 1.6) },
    {
      id: 'ruler',
      label: 'Ruler',
      place: 'View/canvas',
      keys: 'R',
      disabled,
      checked: canvases.isMeasuring,
      run: () => (canvases.isMeasuring = !canvases.isMeasuring),
    },
    { id: 'saveSvg', label: 'Save the view as SVG…', place: 'File/picture', disabled, run: () => active!.save('svg') },
    { id: 'savePng', label: 'Save the view as PNG…', place: 'File/picture', disabled, run: () => active!.save('png') },
  ];
}
