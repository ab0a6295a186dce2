// Calls the workbench's operations: over IPC on the desktop, and over HTTP in a browser.
import type { z } from 'zod';
import type { Progress } from '../../src-main/runtime/jobs/context.ts';
import type { Answer, DesktopBridge, Failure } from '../../src-main/runtime/workbench/protocol.ts';
import type { operations as flow } from '../../src-main/tools/flow/workbench.ts';
import type { operations as library } from '../../src-main/tools/library/workbench/index.ts';
import type { operations as prepare } from '../../src-main/tools/prepare/workbench/index.ts';
import type { operations as verify } from '../../src-main/tools/verify/workbench.ts';
import { namesFlags, rewordedField } from './rewording.ts';

/** The operations of the tools that the frame itself calls. Each view adds its own tool's, in its view.ts. */
export interface OperationsByTool {
  library: typeof library;
  prepare: typeof prepare;
  flow: typeof flow;
  verify: typeof verify;
}

type Tables = OperationsByTool[keyof OperationsByTool];
type Operation<Name extends OperationName> = Extract<Tables, Record<Name, Declared>>[Name];
type Declared = { schema: z.ZodType; run: (...args: never[]) => unknown };

export type OperationName = { [Tool in keyof OperationsByTool]: keyof OperationsByTool[Tool] }[keyof OperationsByTool];
export type ArgumentsOf<Name extends OperationName> = z.input<Operation<Name>['schema']>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Operation<Name>['run']>>;

export const desktop = (window as { sidewall?: DesktopBridge }).sidewall;

class CallFailure extends Error {
  readonly kind: Failure['kind'];
  readonly asked: Failure['asked'];

  constructor({ kind, message, asked }: Failure) {
    super(message);
    this.kind = kind;
    this.asked = asked;
  }
}

/** The call may have been carried out all the same. */
export class NoAnswer extends Error {
  override message =
    'The server does not answer. Every edit that it confirmed is saved.\nStart "sidewall serve" again, and open the address that it prints.';
}

export const cancellation = (): Error => new CallFailure({ kind: 'cancelled', message: 'Cancelled.' });

export const isOutdated = (error: unknown): boolean => error instanceof CallFailure && error.kind === 'outdated';

export const isCancelled = (error: unknown): boolean => error instanceof CallFailure && error.kind === 'cancelled';

export const questionOf = (error: unknown): Failure['asked'] =>
  error instanceof CallFailure ? error.asked : undefined;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

interface CallOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Every answer comes this way, so no view shows a flag or a command line. */
const parsed = <T = Answer>(json: string): T => JSON.parse(json, namesFlags(json) ? rewordedField : undefined) as T;

const listeners = new Map<string, CallOptions['onProgress']>();
desktop?.onProgress((id, progress) => listeners.get(id)?.(progress));

/** A cancelled call still ends with its own answer, which is its result if it was too late to stop. */
export async function call<Name extends OperationName>(
  name: Name,
  args: ArgumentsOf<Name>,
  { signal, onProgress }: CallOptions = {},
): Promise<ResultOf<Name>> {
  if (signal?.aborted) throw cancellation();
  const id = crypto.randomUUID();
  const cancel = (): void => (desktop ? desktop.cancel(id) : void post(`cancel/${id}`, id, {}).catch(() => {}));
  listeners.set(id, onProgress);
  signal?.addEventListener('abort', cancel);
  try {
    // The JSON round trip strips Svelte's proxies, which IPC cannot carry.
    const answer = desktop
      ? parsed(await desktop.call(id, name, JSON.parse(JSON.stringify(args))))
      : await persistently(() => overHttp(id, name, args), signal);
    if (answer.failure) throw new CallFailure(answer.failure);
    return answer.result as ResultOf<Name>;
  } finally {
    listeners.delete(id);
    signal?.removeEventListener('abort', cancel);
  }
}

function post(path: string, id: string, body: unknown): Promise<Response> {
  const token = new URLSearchParams(location.search).get('token');
  const headers = { Authorization: `Bearer ${token}`, 'X-Call-Id': id, 'Content-Type': 'application/json' };
  return fetch(`/${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
}

const RETRIES_MS = [100, 400, 1000];

/** The server knows a call by its id, and so carries out no change twice. */
async function persistently(send: () => Promise<Answer | undefined>, signal?: AbortSignal): Promise<Answer> {
  let answer = await send();
  for (const pause of RETRIES_MS) {
    if (answer) break;
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (!signal?.aborted) answer = await send();
  }
  if (!answer) throw new NoAnswer();
  return answer;
}

/** Undefined if the connection fails. */
async function overHttp(id: string, name: string, args: unknown): Promise<Answer | undefined> {
  try {
    const reader = (await post(`api/${name}`, id, args)).body!.pipeThrough(new TextDecoderStream()).getReader();
    let line = '';
    for (let chunk; !(chunk = await reader.read()).done;) {
      const lines = chunk.value.split('\n');
      for (const end of lines.slice(0, -1)) {
        const message = parsed<Answer | { progress: Progress }>(line + end);
        if (!('progress' in message)) return message;
        listeners.get(id)?.(message.progress);
        line = '';
      }
      line += lines.at(-1);
    }
    return parsed(line);
  } catch {
    return undefined;
  }
}
