// What passes between a shell and the thread that runs its workbench.
import type { Failure, Progress } from '../../api/workbench/protocol.ts';

export interface ThreadOptions {
  home: string;
  root?: string;
}

/** What the command line asks to have open at the start. */
export interface StartArguments {
  library?: string;
  demo?: boolean;
  lef?: string[];
  gds?: string[];
  def?: string;
  rules?: string;
  layerMap?: string;
}

/** A call's arguments and its result stay JSON outside the thread, since either may be many megabytes. */
export type Work = { type: 'start'; args: StartArguments } | { type: 'call'; name: string; json: string };

export interface Ending {
  /** An `Answer`, as one line. */
  json: string;
  failure?: Failure;
}

export type ToThread = (Work & { ticket: number }) | { type: 'cancel'; ticket: number } | { type: 'close' };
export type FromThread = { ticket: number } & ({ progress: Progress } | { ending: Ending });

export function failed(kind: Failure['kind'], message: string): Ending {
  const failure = { kind, message };
  return { json: JSON.stringify({ failure }), failure };
}

export const CANCELLED = failed('cancelled', 'Cancelled.');
