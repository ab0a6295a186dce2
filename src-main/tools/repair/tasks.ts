import type { CellRepair, CureKind, OfferedCure } from '../../db/cures.ts';
import type { Rect } from '../../geometry/rect.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { curesFor, repairCell } from './engine/index.ts';
import type { RepairInput } from './engine/input.ts';

export const repairTask = defineTask('repair', (input: RepairInput & { kinds: CureKind[] }): CellRepair => {
  return repairCell(input, input.kinds);
});

export const curesTask = defineTask('repair.cures', (input: RepairInput & { around: Rect[] }): OfferedCure[] => {
  return curesFor(input, input.around);
});
