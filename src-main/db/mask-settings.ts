// The settings of the patterning processes, from which both the flags and the Masks view's form are made.

export interface Setting {
  /** In camel case: `minSpacing` is `--min-spacing`. */
  name: string;
  title: string;
  help: string;
  /** A length is in nm. A list is of the choices. */
  type: 'length' | 'number' | 'count' | 'flag' | 'text' | 'file' | readonly string[];
}

export interface ProcessInfo {
  command: 'cuts' | 'vias' | 'decompose';
  /** The value of `--process`, where the command has several. */
  process?: string;
  /** The command takes it when `--process` is left out. */
  isDefault?: boolean;
  title: string;
  settings: readonly Setting[];
}

export interface Stated {
  name: string;
  value: number | string | boolean;
  /** Why, unless the user gave it. */
  reason?: string;
}

/** How a figure of several sheets becomes one, if not by adding. A mean is weighted by the first of some other figures that it has. */
export type Combination = 'least' | 'most' | { meanBy: string[] };
