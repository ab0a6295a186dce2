// The one verdict of a job, which the exit status, the JSON, the summary, the page and the workbench all show.
import type { ViolationJson } from './violation.ts';

/** `findings`: the job is done, and the input has limits. `failed`: the output is not fit for use. */
export type Verdict = 'clean' | 'findings' | 'failed';

export const verdictOf = (failures: number, limits: number): Verdict =>
  failures > 0 ? 'failed' : limits > 0 ? 'findings' : 'clean';

export const VERDICT_TONES = { clean: 'good', findings: 'warn', failed: 'bad' } as const;
export const VERDICT_TITLES = { clean: 'Clean', findings: 'Findings', failed: 'Failed' } as const;

/** As a waivers file has it. The names are globs, and `where` is in nm. */
export interface Waiver {
  rule: string;
  cell?: string;
  instance?: string;
  net?: string;
  where?: number[][];
  reason: string;
}

/** Equal for two that excuse the same violations, whatever their reasons. */
export const waiverKey = ({ rule, cell, instance, net, where = [] }: Waiver): string =>
  JSON.stringify([rule, cell, instance, net, where]);

export const isOfDesign = ({ instance, net }: Waiver): boolean => (instance ?? net) !== undefined;

/** The fields that every report leads with. Lengths are in nm. */
export interface Judgement {
  verdict: Verdict;
  /** What could not be checked, a sentence each. */
  unchecked: string[];
  /** The violations that do not count, each with its waiver's reason. */
  waived: (ViolationJson & { waived: string })[];
  unusedWaivers: Waiver[];
}

/** A waived violation in one line. */
export const waivedText = ({ cell, message, waived }: Judgement['waived'][number]): string =>
  `${cell === undefined ? '' : `${cell}: `}${message} Waived: ${waived}`;

export const waiverText = ({ rule, cell, instance, net }: Waiver): string =>
  [`rule ${rule}`, cell && `cell ${cell}`, instance && `instance ${instance}`, net && `net ${net}`]
    .filter(Boolean)
    .join(', ');
