// What a patterning process gives the commands, the check and the Masks view, which are the same for all.
import type { z } from 'zod';
import type { Stated } from '../../db/mask-settings.ts';
import type { MaskResult, MaskShapes, MaskVerdict, Sheet, Target } from '../../db/masks.ts';
import type { JobContext } from '../../runtime/jobs/context.ts';
import type { Jobs } from '../../runtime/jobs/jobs.ts';

/** `Rules` is plain data. */
export interface Process<Settings = Record<string, unknown>, Rules = unknown> {
  /** Its settings as users give them, by the names of its `Setting`s. A file comes as a `Source`. */
  schema: z.ZodType<Settings>;
  /** Fills in whatever the settings leave out. Throws an `InputError` if the layer does not suit the process. */
  resolve: (settings: Settings, target: Target) => Resolved<Rules>;
  /** Whether to choose it for a user who has chosen none. Without this, it suits whatever it takes. */
  suits?: (sheets: readonly Sheet[], rules: Rules) => boolean;
  /** One result for each sheet. `jobs` runs pool tasks, with the library's stored results. */
  run: (sheets: readonly Sheet[], rules: Rules, jobs: Jobs, context: JobContext) => Promise<MaskResult[]>;
  /** By `check/`, from the drawn and the written shapes alone. */
  check: (sheet: Sheet, shapes: MaskShapes, rules: Rules) => MaskVerdict;
  /** The title of each figure, in the order in which they matter. */
  figures: Record<string, string>;
}

export interface Resolved<Rules> {
  rules: Rules;
  /** The value in force of every setting, and where it came from. */
  stated: Stated[];
  notes: string[];
  /** What the check of these masks does not cover. */
  unchecked?: string[];
  /** Text to write beside the masks, by file name. */
  files?: Record<string, string>;
}
