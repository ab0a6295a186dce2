// The workers' task. A cell is handed back only if the checker accepts it.
import type { DeviceStack, Drawing } from '../../db/circuit.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { checkMigrated } from './check/migrated.ts';
import { migrateCell } from './engine/index.ts';
import { flatDrawing } from './model.ts';
import type { MigratedCell, MigrateInput } from './model.ts';

export const migrateTask = defineTask(
  'migrate',
  async ({
    drawing,
    stack,
    ...input
  }: MigrateInput & { drawing: Drawing; stack: DeviceStack }): Promise<MigratedCell> => {
    const cell = migrateCell(input, await loadHighs());
    const { circuit, rules, scale } = input;
    const [violation] = checkMigrated({
      drawn: drawing,
      stack,
      migrated: flatDrawing(cell),
      pins: circuit.pins,
      rules,
      scale,
    });
    if (violation) throw new Error(`the checker rejects the new layout (${violation.message})`);
    return cell;
  },
);
