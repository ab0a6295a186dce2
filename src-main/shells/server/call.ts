// One call over HTTP: JSON in; out, a line for each step of progress and then a line with the answer.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Progress } from '../../runtime/jobs/context.ts';
import type { Failure } from '../../runtime/workbench/protocol.ts';
import { failed } from '../common/thread-messages.ts';
import type { CallReply } from '../common/thread-messages.ts';
import type { WorkbenchThread } from '../common/workbench-thread.ts';

/** Dropped files come in the body, as base64. A string holds little more than this. */
const MAX_BODY_MB = 400;
const MAX_BODY = MAX_BODY_MB * 2 ** 20;
const TOO_LARGE = failed('input', `The request is over ${MAX_BODY_MB} MB.\nCopy the files to the served folder.`);

const STATUS: Record<Failure['kind'], number> = { input: 400, outside: 403, cancelled: 200, fault: 500 };

export async function answerCall(
  workbench: WorkbenchThread,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
  stop: AbortController,
): Promise<void> {
  response.once('close', () => stop.abort());
  const json = await readBody(request);
  if (json === undefined) return end(response.setHeader('Connection', 'close'), TOO_LARGE, 413);
  const onProgress = (progress: Progress): void => {
    begin(response, 200).write(`${JSON.stringify({ progress })}\n`);
  };
  end(response, await workbench.call(name, json, { signal: stop.signal, onProgress }));
}

export function end(response: ServerResponse, { json, failure }: CallReply, status?: number): void {
  begin(response, status ?? (failure ? STATUS[failure.kind] : 200)).end(`${json}\n`);
}

/** The headers wait for the first line, so that a call that fails at once has a status that says so. */
function begin(response: ServerResponse, status: number): ServerResponse {
  return response.headersSent ? response : response.writeHead(status, { 'Content-Type': 'application/x-ndjson' });
}

/** Undefined if it is too large. */
async function readBody(request: IncomingMessage): Promise<string | undefined> {
  if (Number(request.headers['content-length']) > MAX_BODY) return undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY) return undefined;
    chunks.push(chunk);
  }
  return size > 0 ? Buffer.concat(chunks).toString() : '{}';
}
