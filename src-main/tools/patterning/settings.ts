// A process's settings: their validation, and the value in force of each, with the reason for its default.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { flagOf } from '../../base/text.ts';
import { ceilTo, fromNm, isWhole, PER_NM, toNm } from '../../base/units.ts';
import type { Setting, SettingInForce, SettingList } from '../../db/mask-settings.ts';
import type { Source } from '../../formats/source.ts';
import type { ValueOf } from '../../runtime/flags.ts';
import { valueSchema } from '../../runtime/validate.ts';

const MAX_NM = 100_000;

const length = z
  .number('must be a number of nm')
  .min(0, { error: 'must not be negative', abort: true })
  .max(MAX_NM, `must be at most ${MAX_NM} nm`)
  .refine((nm) => nm === 0 || nm >= 1, {
    error: ({ input }) =>
      `${String(input)} looks like µm: lengths are in nm, so write ${Number((1000 * Number(input)).toFixed(6))}`,
  });

function schemaOf({ type, orZero, ...flag }: Setting): z.ZodType {
  if (type === 'length') return orZero ? length : length.refine((nm) => nm > 0, 'must be above 0');
  if (type === 'file') return z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) }, 'must be a file');
  if (type === 'text') return z.coerce.string();
  if (typeof type === 'string') return valueSchema({ ...flag, type });
  return z.enum(type, type.length === 2 ? `must be ${type.join(' or ')}` : `must be one of ${type.join(', ')}`);
}

export function validSetting(name: string, setting: Setting, value: unknown): unknown {
  const { data, error } = schemaOf(setting).safeParse(value);
  if (error) throw new InputError(flagOf(name), `${setting.refusal ?? error.issues[0].message}.`);
  return data;
}

type Given<List extends SettingList> = {
  [Name in keyof List]?: List[Name]['type'] extends 'file' ? Source : ValueOf<List[Name]['type']>;
};

export type SettingsOf<List extends SettingList> = Settings<Given<List>>;

const DEFAULT = 'the default';

/** Gives each setting's value or its default, and records which for the report. */
export class Settings<Values> {
  /** Valid, and with lengths in nm. */
  readonly given: Values;
  readonly inForce: SettingInForce[] = [];
  private readonly grid: number;

  constructor(given: Values, grid: number) {
    this.given = given;
    this.grid = grid;
  }

  /** Without `usual`, it records only a value that was given. A file is recorded by its name. */
  record(name: keyof Values & string, usual?: SettingInForce['value'], reason = DEFAULT): void {
    const given = this.given[name] as SettingInForce['value'] | Source | undefined;
    if (given !== undefined) this.inForce.push({ name, value: typeof given === 'object' ? given.name : given });
    else if (usual !== undefined) this.inForce.push({ name, value: usual, reason });
  }

  value<Name extends keyof Values & string>(name: Name, usual: Values[Name] & {}, reason?: string): typeof usual {
    this.record(name, usual as SettingInForce['value'], reason);
    return this.given[name] ?? usual;
  }

  /** `usual` and the result are in model units. */
  distance(name: keyof Values & string, usual: number, reason?: string): number {
    this.record(name, toNm(usual), reason);
    return fromNm((this.given[name] as number | undefined) ?? toNm(usual));
  }

  /** A distance that moves edges, and so is on the grid. */
  length(name: keyof Values & string, usual: number, reason?: string): number {
    const { grid } = this;
    const given = (this.given[name] as number | undefined) ?? 0;
    if (isWhole((given * PER_NM) / grid)) return this.distance(name, ceilTo(usual, grid), reason);
    const cause = `${given} nm is off the grid of ${toNm(grid)} nm.`;
    throw new InputError(flagOf(name), cause, 'Give a multiple of the grid.');
  }
}
