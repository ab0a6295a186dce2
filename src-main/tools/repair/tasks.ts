import type { Rect } from '../../geometry/rect.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { curesFor, repairCell } from './engine/index.ts';
import { sampledAccess } from './engine/limits.ts';
import { rerouteCell } from './engine/reroute/index.ts';
import type { CureKind, RepairInput } from './model.ts';

export const repairTask = defineTask('repair', (input: RepairInput & { kinds: CureKind[] }) =>
  repairCell(input, input.kinds),
);

export const curesTask = defineTask('repair.cures', (input: RepairInput & { around: Rect[] }) =>
  curesFor(input, input.around),
);

export const rerouteTask = defineTask('repair.reroute', rerouteCell);

export const hasAccessTask = defineTask(
  'repair.access',
  (input: RepairInput) => sampledAccess(input.cell, input).valid > 0,
);
