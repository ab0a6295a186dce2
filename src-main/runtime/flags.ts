// What a command takes. The help, the reference tables, the validation and the types for scripts all follow from this.
import type { RulesJson } from '../formats/rules/schema.ts';
import type { Source } from '../formats/source.ts';

export interface Flag {
  help: string;
  /** A `flag` takes no value, and a `list` takes several. An array holds the choices. */
  type: 'flag' | 'text' | 'list' | 'count' | 'number' | 'seconds' | readonly string[];
  /** What the help calls its value. */
  value?: string;
  default?: string | number;
  /** The least and the greatest value of a count or a number. */
  range?: readonly [number, number];
  /** Makes the choices a list, joined by commas. These are taken if the flag stands alone. */
  alone?: readonly string[];
  /** A script may give the content of a rules file in its place, as an object. */
  orDeck?: true;
  isRequired?: true;
  /** On the command line it is a plain word, known by its place among those. */
  isPositional?: true;
}

/** By name in camel case: `layerMap` is `--layer-map`. */
export type Flags = Readonly<Record<string, Flag>>;

/** The value of a flag, or of a process's setting, of this type. */
export type ValueOf<Type> = Type extends readonly (infer Choice)[]
  ? Choice
  : Type extends 'flag'
    ? boolean
    : Type extends 'list'
      ? string[]
      : Type extends 'text' | 'file'
        ? string
        : number;

type NamesOf<F, Kind> = { [Name in keyof F]: F[Name] extends Kind ? Name : never }[keyof F];
type Having<Values, Names extends keyof Values> = Partial<Values> & Pick<Values, Names>;
type AnyOf<Choice> = boolean | Choice | `${Choice & string},${string}` | readonly Choice[];
type OrDeck<F, Deck> = F extends { orDeck: true } ? Deck : never;
type WithAlone = { alone: readonly string[] };

/** The arguments as a script gives them. */
export type ArgumentsOf<F extends Flags> = Having<
  {
    -readonly [Name in keyof F]: F[Name] extends WithAlone
      ? AnyOf<ValueOf<F[Name]['type']>>
      : ValueOf<F[Name]['type']> | OrDeck<F[Name], RulesJson>;
  },
  NamesOf<F, { isRequired: true }>
>;

/** The arguments as a tool gets them: valid, and with their defaults. */
export type OptionsOf<F extends Flags> = Having<
  {
    -readonly [Name in keyof F]: F[Name] extends WithAlone
      ? ValueOf<F[Name]['type']>[]
      : ValueOf<F[Name]['type']> | OrDeck<F[Name], Source>;
  },
  NamesOf<F, { isRequired: true } | { default: string | number } | { type: 'flag' | 'list' }>
>;

export const required = <F extends Flag>(flag: F): F & { isRequired: true } => ({ ...flag, isRequired: true });

export const isPath = ({ value = '' }: Flag): boolean => ['file', 'files', 'dir', 'deck'].includes(value);

/** Some of a command's flags, in this order. */
export const picked = <F extends Flags, Name extends keyof F>(flags: F, ...names: Name[]): Pick<F, Name> =>
  Object.fromEntries(names.map((name) => [name, flags[name]])) as Pick<F, Name>;
