// The workbench over HTTP, on the loopback interface alone.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Progress } from '../../runtime/jobs/context.ts';
import type { Failure } from '../../runtime/workbench/protocol.ts';
import { Calls } from '../common/calls.ts';
import { pageFile, SECURITY_HEADERS } from '../common/page.ts';
import { failed } from '../common/thread-messages.ts';
import type { CallReply } from '../common/thread-messages.ts';
import type { WorkbenchThread } from '../common/workbench-thread.ts';
import { Credentials, foreignOrigin } from './guard.ts';

const ADDRESS = '127.0.0.1';
const NO_TOKEN = 'The token is missing or wrong.\nOpen the whole address that `sidewall serve` printed.';

/** Dropped files come in the body, as base64. A string holds little more than this. */
const MAX_BODY_MB = 400;
const MAX_BODY = MAX_BODY_MB * 2 ** 20;
const TOO_LARGE = failed('input', `The request is over ${MAX_BODY_MB} MB.\nCopy the files to the served folder.`);

const STATUS: Record<Failure['kind'], number> = { input: 400, outside: 403, outdated: 409, cancelled: 200, fault: 500 };

export class WorkbenchServer {
  private readonly workbench: WorkbenchThread;
  private readonly credentials = new Credentials();
  private readonly calls = new Calls();
  private readonly http = createServer((request, response) => {
    // Only a connection that broke while it was read ends up here, and nobody is left to tell.
    this.answer(request, response).catch(() => response.destroy());
  });

  constructor(workbench: WorkbenchThread) {
    this.workbench = workbench;
  }

  /** Resolves to the page's address, token included. */
  async listen(port: number): Promise<URL> {
    await once(this.http.listen(port, ADDRESS), 'listening');
    return new URL(`http://${ADDRESS}:${(this.http.address() as AddressInfo).port}/?token=${this.credentials.token}`);
  }

  close(): void {
    this.http.close().closeAllConnections();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(new Map(Object.entries(SECURITY_HEADERS)));
    const objection = foreignOrigin(request);
    if (objection) return refuse(request, response, 403, objection);
    const [path, query] = (request.url ?? '/').split('?');
    if (request.method === 'POST') return this.answerApi(path, request, response);
    if (wantsPage(request)) return this.answerPage(path, query, request, response);
    refuse(request, response.setHeader('Allow', 'GET, HEAD, POST'), 405, 'Calls are made with POST.');
  }

  private async answerApi(path: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!this.credentials.opensApi(request)) return refuse(request, response, 401, NO_TOKEN);
    const [, route, name] = /^\/(api|cancel)\/(.+)$/.exec(path) ?? [];
    if (!route) return refuse(request, response, 404, 'Calls go to /api/NAME.');
    if (route === 'cancel') {
      this.calls.cancel(name);
      return end(response, { json: JSON.stringify({ result: null }) });
    }
    const id = encodeURIComponent(String(request.headers['x-call-id'] ?? ''));
    await this.calls.track(id, (stop) => answerCall(this.workbench, { name, id }, request, response, stop));
  }

  private async answerPage(
    path: string,
    query: string,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const token = new URLSearchParams(query).get('token');
    const admitted = token === null ? this.credentials.opensPage(request) : this.credentials.isToken(token);
    if (!admitted) return refuse(request, response, 401, NO_TOKEN);
    if (token !== null)
      response.setHeader('Set-Cookie', `${this.credentials.cookie(request)}; Path=/; HttpOnly; SameSite=Strict`);
    const { status, type, body } = await pageFile(path);
    response.writeHead(status, { 'Content-Type': type }).end(body);
  }
}

const wantsPage = ({ method }: IncomingMessage): boolean => method === 'GET' || method === 'HEAD';

/** A person reads the refusal of a page, and the renderer that of a call. */
function refuse(request: IncomingMessage, response: ServerResponse, status: number, reason: string): void {
  if (wantsPage(request))
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
  else end(response, failed('input', reason), status);
}

/** JSON in; out, a line for each step of progress and then a line with the answer. */
async function answerCall(
  workbench: WorkbenchThread,
  { name, id }: { name: string; id: string },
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
  end(response, await workbench.call(name, json, { signal: stop.signal, onProgress }, id));
}

function end(response: ServerResponse, { json, failure }: CallReply, status?: number): void {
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
