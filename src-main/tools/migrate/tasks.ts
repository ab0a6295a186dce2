// The workers' task. A cell is handed back only if the checker accepts it.
import type { DeviceStack, Drawing } from '../../db/circuit.ts';
import { defineTask } from '../../runtime/jobs/task.ts';
import { loadHighs } from '../../solve/milp/highs.ts';
import { checkMigrated } from './check/migrated.ts';
import { migrateCell } from './engine/index.ts';
import { flatDrawing } from './model.ts';
import type { MigratedCell, MigrateInput } from './model.ts';

type Input = MigrateInput & { drawn: Drawing; stack: DeviceStack };

export const migrateTask = defineTask('migrate', async (input: Input): Promise<MigratedCell> => {
  const cell = migrateCell(input, await loadHighs());
  const [violation] = checkMigrated({ ...input, migrated: flatDrawing(cell), pins: input.circuit.pins });
  if (violation) throw new Error(`the checker rejects the new layout (${violation.message})`);
  return cell;
});
