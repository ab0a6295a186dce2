import { exportedConflicts } from '../../../src-main/db/coloring.ts';
import type { Box } from '../../../src-main/db/edit.ts';
import { overlaps } from '../../../src-main/geometry/rect.ts';
import { ARROWS } from '../../app/commands.svelte.ts';
import type { Command } from '../../app/commands.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { canvases } from '../../canvas/canvases.svelte.ts';
import type { Editor } from './editor.svelte.ts';
import { EMPHASES, layers } from './layers.svelte.ts';
import type { Emphasis } from './layers.svelte.ts';
import type { Results } from './results.svelte.ts';
import { maskOfBox } from './scene.ts';
import type { Tool, Tools } from './tools.svelte.ts';

const TOOLS: [Tool, label: string, keys: string][] = [
  ['select', 'Select, move and stretch', 'V'],
  ['draw', 'Draw a rectangle', 'D'],
  ['pick', 'Pick hit points', 'P'],
];
const FAR = 10;

export function toolCommands(editor: Editor, results: Results, tools: Tools): Command[] {
  const disabled = editor.selection.length === 0;
  const use = (tool: Tool): void => {
    [tools.tool, canvases.isMeasuring] = [tool, false];
    if (tool === 'pick') for (const key of ['hitPoints', 'pattern'] as const) layers.show(key, true);
  };
  const escape = (): void => {
    if (!disabled) editor.select([]);
    else if (tools.tool !== 'select') use('select');
    else [results.picks, results.conflict] = [[], undefined];
  };
  return [
    ...TOOLS.map(([tool, label, keys]) => ({
      id: tool,
      label,
      keys,
      place: 'Cell/tools',
      checked: tools.tool === tool && !canvases.isMeasuring,
      run: () => use(tool),
    })),
    {
      id: 'selectAll',
      label: 'Select all',
      place: 'Edit/select',
      keys: 'Ctrl+A',
      run: () => editor.select(tools.visible),
    },
    { id: 'selectNone', label: 'Clear the selection', place: 'Edit/select', keys: 'Escape', run: escape },
    { id: 'delete', label: 'Delete', place: 'Edit/select', keys: 'Delete', disabled, run: () => editor.remove() },
    ...[1, FAR].flatMap((steps) =>
      Object.entries(ARROWS).map(([way, [dx, dy]]) => ({
        id: `nudge${way}${steps}`,
        label: `Nudge ${way.toLowerCase()}${steps > 1 ? ` by ${steps} steps` : ''}`,
        place: 'Edit/nudge',
        keys: steps > 1 ? `Shift+${way}` : way,
        disabled,
        run: () => editor.nudge(steps * dx, steps * dy),
      })),
    ),
    ...(Object.keys(EMPHASES) as Emphasis[]).map((emphasis) => ({
      id: `show${emphasis}`,
      label: emphasis === 'All' ? 'Show access and colouring' : `Show ${emphasis.toLowerCase()} alone`,
      place: 'View/layers',
      checked: layers.has(emphasis),
      run: () => layers.emphasise(emphasis),
    })),
  ];
}

export function cellCommands(editor: Editor, results: Results, workspace: Workspace): Command[] {
  const { access, coloring, pattern } = results;
  const { library, name } = editor;
  const isRail = ({ layer, rect }: Box): boolean =>
    layer === library.rules.pins.layer &&
    !!coloring?.features.some(({ rail, rects }) => rail && rects.some((other) => overlaps(rect, other)));
  // A rail's mask is the whole library's.
  const cannotLock = editor.selection.length === 0 || editor.selection.some(isRail);
  const conflicts = coloring ? exportedConflicts(coloring).length : 0;
  const stepConflict = (by: number): void => {
    results.conflict = ((results.conflict ?? (by > 0 ? -1 : 0)) + by + conflicts) % conflicts;
    layers.show('conflicts', true);
  };
  const stepCell = (by: number): void => {
    const rows = workspace.table.rows.some((row) => row.name === name) ? workspace.table.rows : library.entries;
    workspace.openCell(rows.at((rows.findIndex((row) => row.name === name) + by) % rows.length)!.name);
  };
  const steps = (
    id: string,
    what: string,
    place: string,
    keys: string[],
    disabled: boolean,
    step: (by: number) => void,
  ): Command[] => [
    { id: `previous${id}`, label: `Previous ${what}`, place, keys: keys[0], disabled, run: () => step(-1) },
    { id: `next${id}`, label: `Next ${what}`, place, keys: keys[1], disabled, run: () => step(1) },
  ];
  const promote = async (): Promise<void> => {
    const update = await library.command(() =>
      library.job('Promoting', 'promote', { cells: [name], picks: pattern!.choices }),
    );
    if (update?.label) notices.tell(`The pattern is now part of ${name}.`, 'good');
  };
  const free = editor.boxes.filter((box) => box.layer === library.rules.pins.layer && !isRail(box));
  const keepColoring = (): Promise<void> =>
    editor.change('Lock the colouring of', (box) => ({ ...box, mask: maskOfBox(box, coloring) }), free);
  return [
    ...steps('Pattern', 'access pattern', 'Cell/access', ['[', ']'], !access?.patterns.length, (by) =>
      results.stepPattern(by),
    ),
    {
      id: 'promote',
      label: 'Promote this pattern: make it part of the cell',
      place: 'Cell/access',
      disabled: !pattern?.choices.length || !results.isAccessFresh,
      run: promote,
    },
    ...steps('Coloring', 'colouring', 'Cell/coloring', [',', '.'], (coloring?.candidates.length ?? 0) < 2, (by) =>
      results.stepColoring(by),
    ),
    ...steps('Conflict', 'conflict', 'Cell/coloring', ['Shift+N', 'N'], conflicts === 0, stepConflict),
    {
      id: 'keepColoring',
      label: 'Lock this colouring',
      place: 'Cell/locks',
      disabled: !coloring || !results.isColoringFresh || free.every(({ mask }) => mask),
      run: keepColoring,
    },
    {
      id: 'freeColoring',
      label: 'Free every mask',
      place: 'Cell/locks',
      disabled: !free.some(({ mask }) => mask),
      run: () => editor.change('Free the masks of', (box) => ({ ...box, mask: undefined }), free),
    },
    ...[1, 2, undefined].map((mask) => ({
      id: `lock${mask ?? 'None'}`,
      label: mask ? `Lock the selection on mask ${mask}` : "Free the selection's mask",
      place: 'Cell/locks',
      disabled: cannotLock,
      checked: !cannotLock && editor.selection.every((box) => box.mask === mask),
      run: () => editor.lock(mask),
    })),
    {
      id: 'compare',
      label: 'Compare with the imported cell',
      place: 'Cell/cell',
      keys: 'C',
      checked: results.isComparing,
      run: () => (results.isComparing = !results.isComparing),
    },
    {
      id: 'revert',
      label: 'Revert to the imported cell',
      place: 'Cell/cell',
      disabled: !editor.isEdited,
      run: () => editor.commit('Revert', editor.original, []),
    },
    ...steps('Cell', 'cell of the table', 'Cell/cell', ['PageUp', 'PageDown'], false, stepCell),
  ];
}
