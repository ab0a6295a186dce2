// The settings of the patterning processes. Their flags, their validation and the Masks view's form all follow from
// these.

export interface Setting {
  title: string;
  help: string;
  /** A length is in nm. An array holds the choices. */
  type: 'length' | 'number' | 'count' | 'seconds' | 'flag' | 'text' | 'file' | readonly string[];
  /** A length may be 0. */
  orZero?: true;
  /** The least and the greatest value of a count or a number. */
  range?: readonly [number, number];
  /** What is said of a bad value, in place of the type's own message. */
  refusal?: string;
}

/** By name in camel case: `minSpacing` is `--min-spacing`. */
export type SettingList = Readonly<Record<string, Setting>>;

export interface ProcessInfo {
  command: 'cuts' | 'vias' | 'decompose';
  /** The command takes it when `--process` is left out. */
  isDefault?: boolean;
  title: string;
  settings: SettingList;
}

export interface SettingInForce {
  name: string;
  value: number | string | boolean;
  /** Why it has this default. Absent if the user gave the value. */
  reason?: string;
}
