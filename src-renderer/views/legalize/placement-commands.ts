import type { Move } from '../../../src-main/db/moves.ts';
import { app } from '../../app/app.svelte.ts';
import { ARROWS } from '../../app/commands.svelte.ts';
import type { Command } from '../../app/commands.svelte.ts';
import { notices } from '../../app/notices.svelte.ts';
import type { Workspace } from '../../app/workspace.svelte.ts';
import type { Bench } from './editor.svelte.ts';

export function placementCommands(bench: Bench, workspace: Workspace): Command[] {
  const { placement, library, canEdit, movable, selection, row } = bench;
  const { floor, name } = placement;
  void placement.version;
  const isStill = !canEdit || movable.every((index) => bench.poseOf(index).locked);
  const isLocked = movable.length > 0 && movable.every((index) => bench.poseOf(index).locked);
  const noViolations = !bench.markers?.listed.length;
  const master = library.entry(workspace.current);
  const stepRow = (by: number) => (): void => {
    const { window } = bench.strip.view;
    bench.focus([(window[0] + window[2]) / 2, row!.y + (0.5 + by) * row!.height]);
  };
  const remove = {
    kind: 'confirm',
    title: `Remove ${name}?`,
    text: 'The library forgets the design and every move made in it. This cannot be undone. The DEF file that it came from is not touched.',
    action: 'Remove',
    run: () => workspace.designs.remove(name).catch(notices.fail),
  } as const;
  return [
    {
      id: 'previousViolation',
      label: 'Previous conflict',
      place: 'Placement/violations',
      keys: 'Shift+N',
      disabled: noViolations,
      run: () => bench.stepViolation(-1),
    },
    {
      id: 'nextViolation',
      label: 'Next conflict',
      place: 'Placement/violations',
      keys: 'N',
      disabled: noViolations,
      run: () => bench.stepViolation(1),
    },
    {
      id: 'previousRow',
      label: 'Row below',
      place: 'Placement/violations',
      keys: 'PageDown',
      disabled: !row,
      run: stepRow(-1),
    },
    {
      id: 'nextRow',
      label: 'Row above',
      place: 'Placement/violations',
      keys: 'PageUp',
      disabled: !row,
      run: stepRow(1),
    },
    { id: 'flip', label: 'Flip', place: 'Placement/cells', keys: 'M', disabled: isStill, run: () => bench.flip() },
    {
      id: 'lock',
      label: 'Lock in place',
      place: 'Placement/cells',
      keys: 'K',
      disabled: !canEdit || movable.length === 0,
      checked: isLocked,
      run: () => bench.lock(!isLocked),
    },
    {
      id: 'editMaster',
      label: 'Edit the master',
      place: 'Placement/cells',
      disabled: selection.length !== 1,
      run: () => workspace.openCell(library.view.cells[bench.poseOf(selection[0]).master].name),
    },
    {
      id: 'selectNone',
      label: 'Clear the selection',
      place: 'Edit/select',
      keys: 'Escape',
      disabled: selection.length === 0,
      run: () => (bench.selection = []),
    },
    {
      id: 'selectMaster',
      label: `Select every ${master?.name ?? 'instance of the listed cell'}`,
      place: 'Edit/select',
      disabled: !master,
      run: () => (bench.selection = [...floor.poses.keys()].filter((i) => floor.poses[i].master === master!.index)),
    },
    ...Object.entries(ARROWS).map(([way, [sites, rows]]) => ({
      id: `nudge${way}`,
      label: `Move ${way.toLowerCase()}`,
      place: 'Edit/nudge',
      keys: way,
      disabled: isStill,
      run: () => bench.nudge(sites, rows),
    })),
    {
      id: 'legalizeRow',
      label: 'Legalise the row',
      place: 'Placement/legalize',
      keys: 'L',
      disabled: !canEdit || !row,
      run: () => bench.legalize('row'),
    },
    {
      id: 'legalizeSelection',
      label: 'Legalise the selection',
      place: 'Placement/legalize',
      disabled: isStill,
      run: () => bench.legalize('selection'),
    },
    {
      id: 'legalizeAll',
      label: 'Legalise all',
      place: 'Placement/legalize',
      keys: 'Shift+L',
      disabled: !canEdit,
      run: () => bench.legalize('all'),
    },
    {
      id: 'before',
      label: 'Show the design as it came',
      place: 'Placement/design',
      keys: 'B',
      checked: bench.showsBefore,
      run: () => (bench.showsBefore = !bench.showsBefore),
    },
    { id: 'checkDesign', label: 'Check the design again', place: 'Placement/design', run: () => placement.check(true) },
    {
      id: 'revertDesign',
      label: 'Put every cell back',
      place: 'Placement/design',
      disabled: !canEdit || floor.places.size === 0,
      run: () =>
        placement.commit(
          'Put every cell back',
          [...floor.places.keys()].map((index): Move => [index, null]),
        ),
    },
    {
      id: 'removeDesign',
      label: 'Remove the design from the library…',
      place: 'Placement/design',
      run: () => (app.dialog = remove),
    },
  ];
}
