import { range } from '../../../src-main/base/collections.ts';
import { isRewired } from '../../../src-main/db/routes.ts';
import { app } from '../../app/app.svelte.ts';
import { stepCommands } from '../../app/commands.svelte.ts';
import type { CommandGroups } from '../../app/commands.svelte.ts';
import type { RoutingEditor } from './editor.svelte.ts';
import ExportRoutesDialog from './ExportRoutesDialog.svelte';

export function routingCommands(editor: RoutingEditor): CommandGroups {
  const { routing, placing, layers, selection, unlocked, violations, showsCongestion } = editor;
  const { placement, form, canRoute, compared, routes, locked } = routing;
  const { current } = routing.stored;
  const [settings, rival] = [form.settings(), form.settings(form.rival)];
  const [outOfDate, open] = [current?.outOfDate, current?.judgement && current.open].map(
    (nets) => nets?.filter((net) => !locked.has(net)) ?? [],
  );
  const wired = unlocked.filter((net) => current?.nets[net].hasWiring);
  const isLocked = selection.length > 0 && unlocked.length === 0;
  const lockable = isLocked ? selection : wired;
  const isBusy = routing.job.isRunning;
  const select = (id: string, label: string, nets: number[] = []) => ({
    id,
    label,
    disabled: nets.length === 0,
    run: () => editor.placing.follow(nets),
  });
  /** As the design was routed, whatever the controls say, so that the other nets can stay. */
  const mend = (id: string, label: string, nets: number[]) => ({
    id,
    label,
    disabled: !canRoute || nets.length === 0,
    run: () => routing.route({ ...current!.settings, keep: false }, nets),
  });
  return {
    'Routing/route': [
      {
        id: 'routeAll',
        label: 'Route all nets',
        keys: 'Shift+T',
        disabled: !canRoute || !settings,
        run: () => routing.route(settings!),
      },
      {
        id: 'routeSelection',
        label: 'Route the selected nets',
        keys: 'T',
        disabled: !canRoute || !settings || unlocked.length === 0,
        run: () => routing.route(settings!, unlocked),
      },
      mend('routeOutOfDate', 'Reroute the nets that are out of date', outOfDate),
      mend('routeOpen', 'Route the open nets', open),
    ],
    'Routing/nets': [
      { ...select('zoomToNets', 'Zoom to the selected nets', selection), keys: 'Z' },
      {
        id: 'ripUp',
        label: 'Rip up',
        keys: 'Delete',
        disabled: isBusy || !wired.length,
        run: () => routing.ripUp(wired),
      },
      {
        id: 'lockNets',
        label: 'Lock the wiring',
        keys: 'K',
        disabled: isBusy || lockable.length === 0,
        checked: isLocked,
        run: () => routing.lock(lockable, !isLocked),
      },
    ],
    'Routing/show': [
      ...stepCommands('Violation', 'violation', ['Shift+N', 'N'], !violations.length, (by) => editor.stepViolation(by)),
      ...stepCommands('Layer', 'layer', ['PageDown', 'PageUp'], !layers.used.length, (by) => layers.step(by)),
      {
        id: 'congestion',
        label: 'Congestion map',
        keys: 'C',
        checked: showsCongestion.value,
        run: () => (showsCongestion.value = !showsCongestion.value),
      },
    ],
    'Routing/compare': [
      {
        id: 'compare',
        label: 'Compare with another method',
        disabled: !canRoute || !settings || !rival,
        run: () => routing.compare(settings!, rival!),
      },
      {
        id: 'adoptCompared',
        label: 'Adopt the compared routes',
        disabled: isBusy || !compared?.shown,
        run: () => routing.adoptCompared(),
      },
      { id: 'endComparison', label: 'End the comparison', disabled: !compared, run: () => routing.endComparison() },
    ],
    'Routing/design': [
      { id: 'checkRoutes', label: 'Check the routes again', run: () => routing.checkAgain() },
      {
        id: 'discardRoutes',
        label: "Discard the routes, back to the design's file",
        disabled: isBusy || (!isRewired(routes) && locked.size === 0),
        run: () => routing.discard(),
      },
    ],
    'Edit/select': [
      {
        id: 'selectNone',
        label: 'Clear the selection',
        keys: 'Escape',
        disabled: selection.length + placing.selection.length === 0,
        run: () => placing.deselect(),
      },
      { ...select('selectAll', 'Select all nets', range(placement.netNames.length)), keys: 'Ctrl+A' },
      select('selectOutOfDate', 'Select the nets that are out of date', current?.outOfDate),
      select('selectLocked', 'Select the locked nets', routes.locked),
      select('selectOfCells', 'Select the nets of the selected instances', placement.layout.netsOf(placing.selection)),
    ],
    'File/export': [
      {
        id: 'exportRoutes',
        label: 'Export the routed design…',
        disabled: !current?.judgement,
        run: () => app.openDialog(ExportRoutesDialog, { design: placement.name }),
      },
    ],
  };
}
