// The actions that belong to no one view.
import { canvases } from '../canvas/canvases.svelte.ts';
import { app } from './app.svelte.ts';
import { desktop } from './backend.ts';
import { ARROWS, commands } from './commands.svelte.ts';
import type { CommandGroups } from './commands.svelte.ts';
import { pickDesign, pickLayout, pickLibrary } from './files.ts';
import CheckDialog from './frame/CheckDialog.svelte';
import ExportDialog from './frame/ExportDialog.svelte';
import FilesDialog from './frame/FilesDialog.svelte';
import FlowDialog from './frame/FlowDialog.svelte';
import ImportDialog from './frame/ImportDialog.svelte';
import KeysDialog from './frame/KeysDialog.svelte';
import Palette from './frame/Palette.svelte';
import { jobs } from './jobs.svelte.ts';
import { notices } from './notices.svelte.ts';
import { tableCommands } from './tables.ts';
import { baseName, capital } from './text.ts';
import type { Workspace } from './workspace.svelte.ts';

const THEMES = { light: 'Light theme', dark: 'Dark theme', system: "The system's theme" };
const ZOOM_STEP = 1.6;

export function appCommands(): CommandGroups[] {
  const { workspace, recent } = app;
  const importFiles = (): void => app.openDialog(ImportDialog, { files: [] });
  const find = (): void => app.openDialog(Palette, {});
  const disabled = jobs.running.length === 0;
  return [
    {
      'File/open': [
        { id: 'import', label: 'Import LEF and GDSII…', keys: 'Ctrl+I', run: importFiles },
        { id: 'open', label: 'Open a library…', keys: 'Ctrl+O', run: pickLibrary },
        { id: 'openDesign', label: 'Open a placed design…', keys: 'Ctrl+D', disabled: !workspace, run: pickDesign },
        { id: 'openLayout', label: 'Open a GDSII, to make its masks…', run: pickLayout },
        { id: 'demo', label: 'Open the demo', run: () => app.openDemo() },
      ],
      'File/check': [{ id: 'checkFiles', label: 'Check files…', run: () => app.openDialog(CheckDialog, {}) }],
      'File/recent': recent.map((path, i) => ({
        id: `recent${i}`,
        label: `Open ${baseName(path)}`,
        run: () => app.open(path),
      })),
      'View/find': [{ id: 'palette', label: 'Find an action or a cell…', keys: 'Ctrl+K', run: find }],
    },
    ...(workspace
      ? [workspaceCommands(workspace), canvasCommands(), tableCommands(workspace), ...workspace.commands]
      : app.layout.value
        ? [canvasCommands()]
        : []),
    {
      'View/theme': (['light', 'dark', 'system'] as const).map((theme) => ({
        id: theme,
        label: THEMES[theme],
        checked: app.chosenTheme === theme,
        run: () => app.setTheme(theme),
      })),
      'Edit/jobs': [
        { id: 'cancel', label: 'Cancel the running jobs', keys: 'Ctrl+.', disabled, run: () => jobs.cancelAll() },
      ],
      'Help/keys': [{ id: 'keys', label: 'Keys and mouse', keys: '?', run: () => app.openDialog(KeysDialog, {}) }],
    },
  ];
}

function workspaceCommands(workspace: Workspace): CommandGroups {
  const { library } = workspace;
  const { history, halted } = library;
  return {
    'File/flow': [
      { id: 'flow', label: 'Run the flow, from placement to masks…', run: () => app.openDialog(FlowDialog, {}) },
    ],
    'File/export': [
      { id: 'exportShown', label: 'Export what this view shows…', keys: 'Ctrl+E', run: () => exportShown(workspace) },
      { id: 'export', label: 'Export the library…', run: () => app.openDialog(ExportDialog, {}) },
    ],
    'File/close': [
      { id: 'files', label: 'Remove an imported file…', run: () => app.openDialog(FilesDialog, {}) },
      { id: 'close', label: 'Close the library', run: () => app.close() },
    ],
    'Edit/history': (['undo', 'redo'] as const).map((way) => ({
      id: way,
      label: capital(history[way] ? `${way}: ${history[way]}` : way),
      keys: way === 'undo' ? 'Ctrl+Z' : 'Ctrl+Shift+Z',
      // While an edit is on its way to the store, the history may be out of date.
      disabled: !history[way] && !library.isSaving,
      run: () => workspace.step(way),
    })),
    'Edit/jobs': [{ id: 'analyse', label: 'Analyse the library', disabled: !halted, run: () => library.analyse() }],
    'View/views': workspace.views.map((view, i) => ({
      id: `view${view.name}`,
      label: `${view.name} view`,
      // A browser keeps Ctrl and a digit for its own tabs.
      keys: `${desktop ? 'Ctrl+' : ''}${i + 1}`,
      checked: workspace.view === view,
      run: () => workspace.show(view),
    })),
  };
}

function exportShown({ state }: Workspace): unknown {
  const command = commands.find(state.exportCommand);
  return command && !command.disabled ? command.run() : notices.tell('This view has no result to export yet.');
}

function canvasCommands(): CommandGroups {
  const { active, isMeasuring } = canvases;
  const disabled = !active;
  const toggleRuler = (): boolean => (canvases.isMeasuring = !isMeasuring);
  return {
    'View/canvas': [
      { id: 'fit', label: 'Fit', keys: 'F', disabled, run: () => active!.fit() },
      { id: 'zoomIn', label: 'Zoom in', keys: '+', disabled, run: () => active!.zoom(ZOOM_STEP) },
      { id: 'zoomOut', label: 'Zoom out', keys: '-', disabled, run: () => active!.zoom(1 / ZOOM_STEP) },
      ...Object.entries(ARROWS).map(([way, [dx, dy]]) => ({
        id: `pan${way}`,
        label: `Pan ${way.toLowerCase()}`,
        keys: `Ctrl+${way}`,
        disabled,
        run: () => active!.pan(dx, dy),
      })),
      { id: 'ruler', label: 'Ruler', keys: 'R', disabled, checked: isMeasuring, run: toggleRuler },
    ],
    'File/image': [
      { id: 'saveSvg', label: 'Save the view as SVG…', disabled, run: () => active!.save('svg') },
      { id: 'savePng', label: 'Save the view as PNG…', disabled, run: () => active!.save('png') },
    ],
  };
}
