import { centreOf } from '../../../src-main/geometry/rect.ts';
import { app } from '../../app/app.svelte.ts';
import { ARROWS, stepCommands } from '../../app/commands.svelte.ts';
import type { CommandGroups } from '../../app/commands.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import { Designs } from './designs.svelte.ts';
import type { PlacementEditor, Scope } from './editor.svelte.ts';
import LegalizeDialog from './LegalizeDialog.svelte';
import RemoveDialog from './RemoveDialog.svelte';

export function placementCommands(editor: PlacementEditor, workspace: Workspace): CommandGroups {
  const { placement, library, canEdit, movable, selection, row, showsBefore } = editor;
  const { layout, name } = placement;
  void placement.version;
  const noneUnlocked = movable.every((index) => editor.poseOf(index).locked);
  const cannotMove = !canEdit || noneUnlocked;
  const isLocked = movable.length > 0 && noneUnlocked;
  const noViolations = !editor.markers?.listed.length;
  const master = library.entry(workspace.current);
  const stepRow = (by: number) => () =>
    editor.focus([centreOf(editor.strip.view.window)[0], row!.y + (0.5 + by) * row!.height]);
  const legalize = (scope: Scope) => () => editor.legalize(scope);
  const editMaster = () => workspace.openCell(library.view.cells[editor.poseOf(selection[0]).master].name);
  const isChanged = movable.some((index) => editor.poseOf(index).changed && !editor.poseOf(index).locked);
  const toggleBefore = () => (editor.showsBefore = !showsBefore);
  const { isShown } = editor.moved;
  const remove = () => app.openDialog(RemoveDialog, { designs: workspace.stateOf(Designs), name });
  return {
    'Placement/violations': [
      ...stepCommands('Violation', 'conflict', ['Shift+N', 'N'], noViolations, (by) => editor.stepViolation(by)),
      { id: 'previousRow', label: 'Row below', keys: 'PageDown', disabled: !row, run: stepRow(-1) },
      { id: 'nextRow', label: 'Row above', keys: 'PageUp', disabled: !row, run: stepRow(1) },
    ],
    'Placement/cells': [
      { id: 'flip', label: 'Flip', keys: 'M', disabled: cannotMove, run: () => editor.flip() },
      {
        id: 'lock',
        label: 'Lock in place',
        keys: 'K',
        disabled: !canEdit || movable.length === 0,
        checked: isLocked,
        run: () => editor.lock(!isLocked),
      },
      {
        id: 'putBack',
        label: 'Put back, as in the file',
        disabled: !canEdit || !isChanged,
        run: () => editor.putBack(movable),
      },
      { id: 'editMaster', label: 'Edit the master', disabled: selection.length !== 1, run: editMaster },
    ],
    'Edit/select': [
      {
        id: 'selectNone',
        label: 'Clear the selection',
        keys: 'Escape',
        disabled: selection.length + editor.nets.length === 0,
        run: () => editor.deselect(),
      },
      {
        id: 'selectMaster',
        label: `Select every ${master?.name ?? 'instance of the listed cell'}`,
        disabled: !master,
        run: () =>
          (editor.selection = [...layout.poses.keys()].filter((i) => layout.poses[i].master === master!.index)),
      },
    ],
    'Edit/nudge': Object.entries(ARROWS).map(([way, [sites, rows]]) => ({
      id: `nudge${way}`,
      label: `Move ${way.toLowerCase()}`,
      keys: way,
      disabled: cannotMove,
      run: () => editor.nudge(sites, rows),
    })),
    'Placement/legalize': [
      { id: 'legalizeRow', label: 'Legalise the row', keys: 'L', disabled: !canEdit || !row, run: legalize('row') },
      { id: 'legalizeSelection', label: 'Legalise the selection', disabled: cannotMove, run: legalize('selection') },
      { id: 'legalizeAll', label: 'Legalise all', keys: 'Shift+L', disabled: !canEdit, run: legalize('all') },
      {
        id: 'exportLegalized',
        label: 'Legalise into a folder, with every option…',
        run: () => app.openDialog(LegalizeDialog, { design: name }),
      },
    ],
    'Placement/design': [
      { id: 'before', label: 'Show the design as it came', keys: 'B', checked: showsBefore, run: toggleBefore },
      {
        id: 'movedCells',
        label: 'List the moved cells',
        keys: 'D',
        checked: isShown.value,
        run: () => (isShown.value = !isShown.value),
      },
      { id: 'checkDesign', label: 'Check the design again', run: () => placement.check(true) },
      {
        id: 'revertDesign',
        label: 'Put every cell back, unless it is locked',
        disabled: !canEdit || layout.places.size === 0,
        run: () => editor.putBack(),
      },
      { id: 'removeDesign', label: 'Remove the design from the library…', run: remove },
    ],
  };
}
