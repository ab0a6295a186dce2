// The mask commands' arguments, each with the settings of its own process and no others.
import type { z } from 'zod';
import type { checkMasksArguments, masksArguments } from '../../api/arguments.ts';
import type { dsaCuts } from '../../api/masks/dsa.ts';
import type { ebeamCuts } from '../../api/masks/ebeam.ts';
import type { lele } from '../../api/masks/lele.ts';
import type { OverlaySettings } from '../../api/masks/overlay.ts';
import type { selfAligned } from '../../api/masks/self-aligned.ts';
import type { dsaVias } from '../../api/masks/vias.ts';

interface Processes {
  dsa: z.output<typeof dsaCuts.schema>;
  ebeam: z.output<typeof ebeamCuts.schema>;
  vias: z.output<typeof dsaVias.schema>;
  lele: z.output<typeof lele.schema>;
  sadp: z.output<typeof selfAligned.schema> & Pick<OverlaySettings, 'yieldModel'>;
}

/** A process gets a file's content and a table's numbers, where its user gives a path and a text. */
type AsGiven<Settings> = {
  [Name in keyof Settings]: NonNullable<Settings[Name]> extends object ? string : Settings[Name];
};
type SettingsOf<Key extends keyof Processes> = AsGiven<Processes[Key]>;
type Choice<Key extends keyof Processes> = Key extends unknown ? { process: Key } & SettingsOf<Key> : never;

/** Without the schema's room for any other key. */
type Own<Schema extends z.ZodObject> = Omit<z.input<z.ZodObject<Schema['shape']>>, 'process'>;

export type CutsArguments = Own<typeof masksArguments> & Choice<'dsa' | 'ebeam'>;
export type ViasArguments = Own<typeof masksArguments> & SettingsOf<'vias'>;
export type DecomposeArguments = Own<typeof masksArguments> &
  (Choice<'sadp'> | ({ process?: 'lele' } & SettingsOf<'lele'>));
export type CheckMasksArguments = Own<typeof checkMasksArguments> & Choice<keyof Processes>;
