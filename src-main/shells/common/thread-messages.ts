// What passes between a shell and the thread that runs its workbench.
import type { Progress } from '../../runtime/jobs/context.ts';
import type { Failure } from '../../runtime/workbench/protocol.ts';
import type { StartArguments } from './start-arguments.ts';

/** A call's arguments and its result stay JSON outside the thread, since either may be many megabytes. */
export type Work =
  { type: 'start'; args: StartArguments } | { type: 'call'; name: string; json: string; callId?: string };

export interface CallReply {
  /** An `Answer`, as one line. */
  json: string;
  failure?: Failure;
}

export type ToThread = (Work & { id: number }) | { type: 'cancel'; id: number } | { type: 'close' };
export type FromThread = { id: number } & ({ progress: Progress } | { reply: CallReply });

export function failed(kind: Failure['kind'], message: string, asked?: Failure['asked']): CallReply {
  const failure = { kind, message, ...(asked && { asked }) };
  return { json: JSON.stringify({ failure }), failure };
}

export const CANCELLED = failed('cancelled', 'Cancelled.');
