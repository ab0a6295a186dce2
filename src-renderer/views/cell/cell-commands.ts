import { exportedConflicts } from '../../../src-main/db/coloring.ts';
import type { Box } from '../../../src-main/db/edit.ts';
import { connectedBoxes } from '../../../src-main/db/reshape.ts';
import { maskCount, masksUpTo } from '../../../src-main/db/rules.ts';
import { meets } from '../../../src-main/geometry/rect.ts';
import { app } from '../../app/app.svelte.ts';
import { ARROWS, stepCommands } from '../../app/commands.svelte.ts';
import type { Command, CommandGroups } from '../../app/commands.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { canvases } from '../../canvas/canvases.svelte.ts';
import { following } from '../../ui/list.ts';
import { Table } from '../library/table.svelte.ts';
import type { Editor } from './editor.svelte.ts';
import { EMPHASES, layers } from './layers.svelte.ts';
import type { Emphasis } from './layers.svelte.ts';
import RedrawDialog from './RedrawDialog.svelte';
import type { Results } from './results.svelte.ts';
import { maskOfBox } from './scene.ts';
import type { Tool, Tools } from './tools.svelte.ts';

const TOOLS: [Tool, label: string, keys: string][] = [
  ['select', 'Select, move and stretch', 'V'],
  ['draw', 'Draw a rectangle', 'D'],
  ['pick', 'Pick hit points', 'P'],
];
const FAR = 10;

export function toolCommands(editor: Editor, results: Results, tools: Tools): CommandGroups {
  const { selection } = editor;
  const disabled = selection.length === 0;
  const use = (tool: Tool): void => {
    [tools.tool, canvases.isMeasuring] = [tool, false];
    if (tool === 'pick') for (const key of ['hitPoints', 'pattern'] as const) layers.show(key, true);
  };
  const selectWire = (): void => editor.select(connectedBoxes(editor.boxes, selection));
  const escape = (): void => {
    if (!disabled) editor.select([]);
    else if (tools.tool !== 'select') use('select');
    else results.choices.set({ picks: [], conflict: undefined });
  };
  return {
    'Cell/tools': TOOLS.map(([tool, label, keys]) => ({
      id: tool,
      label,
      keys,
      checked: tools.tool === tool && !canvases.isMeasuring,
      run: () => use(tool),
    })),
    'Edit/select': [
      { id: 'selectAll', label: 'Select all', keys: 'Ctrl+A', run: () => editor.select(tools.visible) },
      ...stepCommands('Shape', 'shape', ['Shift+S', 'S'], false, (by) => tools.stepBox(by)),
      { id: 'selectWire', label: 'Select the whole wire', keys: 'W', disabled, run: selectWire },
      { id: 'selectNone', label: 'Clear the selection', keys: 'Escape', run: escape },
      { id: 'addShape', label: 'Add a rectangle in the middle', keys: 'Shift+D', run: () => tools.addBox() },
      { id: 'delete', label: 'Delete', keys: 'Delete', disabled, run: () => editor.remove('Delete in', selection) },
    ],
    'Edit/nudge': [1, FAR].flatMap((steps) =>
      Object.entries(ARROWS).map(([way, [dx, dy]]) => ({
        id: `nudge${way}${steps}`,
        label: `Nudge ${way.toLowerCase()}${steps > 1 ? ` by ${steps} steps` : ''}`,
        keys: steps > 1 ? `Shift+${way}` : way,
        disabled,
        run: () => editor.nudge(steps * dx, steps * dy),
      })),
    ),
    'View/layers': (Object.keys(EMPHASES) as Emphasis[]).map((emphasis) => ({
      id: `show${emphasis}`,
      label: emphasis === 'All' ? 'Show access and colouring' : `Show ${emphasis.toLowerCase()} alone`,
      checked: layers.has(emphasis),
      run: () => layers.emphasise(emphasis),
    })),
  };
}

export function cellCommands(editor: Editor, results: Results, workspace: Workspace): CommandGroups {
  const { access, coloring, pattern, isComparing } = results;
  const { library, name } = editor;
  const conflicts = coloring ? exportedConflicts(coloring).length : 0;
  const colorings = coloring?.candidates.length ?? 0;
  const stepConflict = (by: number): void => {
    results.choices.set({ conflict: ((results.conflict ?? (by > 0 ? -1 : 0)) + by + conflicts) % conflicts });
    layers.show('conflicts', true);
  };
  const stepCell = (by: number): void => {
    const { rows } = workspace.stateOf(Table);
    const names = (rows.some((row) => row.name === name) ? rows : library.entries).map((row) => row.name);
    workspace.openCell(following(names, name, by)!);
  };
  const promote = async (): Promise<void> => {
    const args = { cells: [name], picks: pattern!.choices };
    const update = await library.command(() => library.job('Promoting', 'promote', args));
    if (update?.label) notices.tell(`The access pattern is now part of ${name}.`, 'good');
  };
  const compare = (): boolean => (results.isComparing = !isComparing);
  const revert = (): Promise<void> => editor.commit('Revert', editor.original, []);
  return {
    'Cell/access': [
      ...stepCommands('Pattern', 'access pattern', ['[', ']'], !access?.patterns.length, (by) =>
        results.stepPattern(by),
      ),
      {
        id: 'promote',
        label: 'Promote this access pattern: make it part of the cell',
        disabled: !pattern?.choices.length || !results.isAccessFresh,
        run: promote,
      },
    ],
    'Cell/coloring': [
      ...stepCommands('Coloring', 'colouring', [',', '.'], colorings < 2, (by) => results.stepColoring(by)),
      ...stepCommands('Conflict', 'conflict', ['Shift+N', 'N'], conflicts === 0, stepConflict),
    ],
    'Cell/locks': lockCommands(editor, results),
    'Cell/cell': [
      { id: 'compare', label: 'Compare with the imported cell', keys: 'C', checked: isComparing, run: compare },
      { id: 'redraw', label: 'Redraw this cell…', run: () => app.openDialog(RedrawDialog, { cells: [name] }) },
      { id: 'revert', label: 'Revert to the imported cell', disabled: !editor.isEdited, run: revert },
      ...stepCommands('Cell', 'cell of the table', ['PageUp', 'PageDown'], false, stepCell),
    ],
  };
}

function lockCommands(editor: Editor, { coloring, isColoringFresh }: Results): Command[] {
  const { layer } = editor.library.rules.pins;
  // A rail's mask is the whole library's.
  const isRail = (box: Box): boolean =>
    box.layer === layer && !!coloring?.features.some(({ rail, rects }) => rail && meets([box.rect], rects));
  const lockable = editor.boxes.filter((box) => box.layer === layer && !isRail(box));
  const cannotLock = editor.selection.length === 0 || editor.selection.some(isRail);
  // Vias and access wires have two masks, however many the pin layer has.
  const isOffPinLayer = editor.selection.some((box) => box.layer !== layer);
  return [
    {
      id: 'keepColoring',
      label: 'Lock this colouring',
      disabled: !coloring || !isColoringFresh || lockable.every(({ mask }) => mask),
      run: () =>
        editor.change('Lock the colouring of', (box) => ({ ...box, mask: maskOfBox(box, coloring) }), lockable),
    },
    {
      id: 'freeColoring',
      label: 'Free every mask',
      disabled: !lockable.some(({ mask }) => mask),
      run: () => editor.change('Free the masks of', (box) => ({ ...box, mask: undefined }), lockable),
    },
    ...[...masksUpTo(maskCount(editor.library.rules.pins)), undefined].map((mask) => ({
      id: `lock${mask ?? 'None'}`,
      label: mask ? `Lock the selection on mask ${mask}` : "Free the selection's mask",
      disabled: cannotLock || (isOffPinLayer && (mask ?? 0) > 2),
      checked: !cannotLock && editor.selection.every((box) => box.mask === mask),
      run: () => editor.lock(mask),
    })),
  ];
}
