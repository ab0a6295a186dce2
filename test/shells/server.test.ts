import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { CANCELLED } from '../../src-main/shells/common/thread-messages.ts';
import { WorkbenchServer } from '../../src-main/shells/server/server.ts';
import { scratch } from '../support/outside.ts';
import { serve } from '../support/serve.ts';

const SLOW = { library: 'demo.swlib', cells: ['AOI22_X1'], method: 'joint', engine: 'milp' };

/** Unlike `fetch`, this sends any path and any header as given. */
function client(address) {
  const { hostname, port, searchParams } = new URL(address);
  const token = searchParams.get('token');
  const bearer = { authorization: `Bearer ${token}` };
  const send = async (method, path, headers, body) =>
    (await once(request({ hostname, port, method, path, headers, agent: false }).end(body), 'response'))[0];
  const post = (path, args = {}, headers = bearer) => send('POST', path, headers, JSON.stringify(args));
  const call = async (name, args, headers) => answerOf(await post(`/api/${name}`, args, headers));
  return { port, token, bearer, send, post, call, get: (path, headers = {}) => send('GET', path, headers) };
}

async function answerOf(response) {
  const lines = (await text(response)).trimEnd().split('\n').map(JSON.parse);
  return { status: response.statusCode, ...lines.pop(), progress: lines.map(({ progress }) => progress) };
}

const outer = realpathSync(scratch());
const [root, beyond] = [join(outer, 'served'), join(outer, 'served-not')];
let server, api;

beforeAll(async () => {
  for (const folder of [root, beyond]) mkdirSync(folder);
  server = await serve(['--demo'], { cwd: root });
  api = client(server.url);
  copyFileSync(join(root, 'demo.swlib'), join(beyond, 'other.swlib'));
  symlinkSync(beyond, join(root, 'link'));
});
afterAll(() => server.stop());

const cookie = async () => (await api.get(`/?token=${api.token}`)).headers['set-cookie'][0];

describe('the page', () => {
  it('opens with the token, under a strict policy', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/);
    const response = await api.get(`/?token=${api.token}`);
    expect(await text(response)).toContain('<title>Sidewall');
    expect(response.headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'x-content-type-options': 'nosniff' });
    expect(response.headers['content-security-policy']).toMatch(/^default-src 'none'.*frame-ancestors 'none'/);
    expect(response.headers['content-security-policy']).not.toContain('unsafe');
  });

  it('gets its files by a cookie that is not the token', async () => {
    const given = await cookie();
    expect(given).toMatch(new RegExp(`^sidewall-${api.port}=\\w+; Path=/; HttpOnly; SameSite=Strict$`));
    expect(given).not.toContain(api.token);
    const headers = { cookie: `other=1; ${given.split(';')[0]}` };
    const [, script] = /src="\.(.*?\.js)"/.exec(await text(await api.get('/', headers)));
    expect((await api.get(script, headers)).headers['content-type']).toContain('text/javascript');
    expect((await api.get(script)).statusCode).toBe(401);
  });

  it.each(['/', '/?token=', '/?token=0123', '/icon.svg'])('is refused at %s', async (path) => {
    const response = await api.get(path, { cookie: `sidewall-${api.port}=0123` });
    expect([response.statusCode, response.headers['set-cookie']]).toEqual([401, undefined]);
    expect(await text(response)).toContain('token is missing or wrong');
  });

  it.each([
    '/../jobs/worker.js',
    '/%2e%2e/jobs/worker.js',
    '/..%2fjobs/worker.js',
    '/..\\jobs\\worker.js',
    '/assets/../../jobs/worker.js',
    '/index.html%00.js',
    '/%',
  ])('has no file at %s', async (path) => {
    expect((await api.get('/icon.svg', api.bearer)).statusCode).toBe(200);
    expect((await api.get(path, api.bearer)).statusCode).toBe(404);
  });
});

describe('a call is refused', () => {
  const refusal = (status, words) => ({ status, failure: { message: expect.stringContaining(words) } });

  it('without the token in its header', async () => {
    const [pair] = (await cookie()).split(';');
    const attempts = [
      {},
      { authorization: 'Bearer 0123' },
      { cookie: pair },
      { authorization: `Bearer ${pair.split('=')[1]}` },
    ];
    for (const headers of attempts) expect(await api.call('session', {}, headers)).toMatchObject(refusal(401, 'token'));
    expect(await api.call(`session?token=${api.token}`, {}, {})).toMatchObject(refusal(401, 'token'));
    expect(await answerOf(await api.post('/cancel/1', {}, {}))).toMatchObject(refusal(401, 'token'));
  });

  it.each(['sidewall.example', 'localhost.example:80', '127.0.0.1.example', 'x@localhost'])(
    'for Host %s',
    async (host) => {
      expect(await api.call('session', {}, { ...api.bearer, host })).toMatchObject(refusal(403, 'only as localhost'));
      expect((await api.get(`/?token=${api.token}`, { host })).statusCode).toBe(403);
    },
  );

  it.each(['http://sidewall.example', 'null', 'http://127.0.0.1:1', ''])('for Origin "%s"', async (origin) => {
    expect(await api.call('session', {}, { ...api.bearer, origin })).toMatchObject(refusal(403, 'its own page'));
  });

  it.each(['localhost:9000', '[::1]:9000', '127.0.0.1'])('but not through a tunnel at %s', async (host) => {
    expect((await api.call('session', {}, { ...api.bearer, host, origin: `http://${host}` })).status).toBe(200);
  });

  it.each([
    ['..', '../served-not'],
    ['an absolute path', beyond],
    ['a link', 'link'],
  ])('for leaving the folder by %s', async (_, folder) => {
    const calls = {
      browse: { path: folder },
      open: { path: `${folder}/other.swlib` },
      export: { library: 'demo.swlib', out: `${folder}/out` },
      saveFile: { path: `${folder}/view.svg`, base64: '' },
    };
    for (const [name, args] of Object.entries(calls))
      expect(await api.call(name, args), name).toMatchObject({ status: 403, failure: { kind: 'outside' } });
    expect(readdirSync(beyond)).toEqual(['other.swlib']);
  });

  it('for a wrong name, arguments, method or size', async () => {
    const sent = async (method, headers, body) =>
      answerOf(await api.send(method, '/api/session', { ...api.bearer, ...headers }, body));
    expect(await api.call('constructor')).toMatchObject(refusal(400, 'no operation'));
    expect(await api.call('open', { path: 7 })).toMatchObject(refusal(400, 'open.path'));
    expect(await sent('POST', {}, '{')).toMatchObject(refusal(400, 'not JSON'));
    expect(await sent('OPTIONS')).toMatchObject(refusal(405, 'POST'));
    expect(await sent('POST', { 'content-length': 2 ** 30 }, '{')).toMatchObject(refusal(413, '400 MB'));
  });
});

describe('a long call', () => {
  it('reports progress before its answer', async () => {
    const { status, progress, result } = await api.call('analyse', { library: 'demo.swlib' });
    expect(status).toBe(200);
    expect(progress).toContainEqual({ stage: 'Pin access', done: 24, total: 24 });
    expect(result.cells).toHaveLength(24);
  });

  it('is cancelled by its id, and the server goes on', async () => {
    const response = await api.post('/api/run', SLOW, { ...api.bearer, 'x-call-id': 'slow' });
    expect((await api.post('/cancel/slow')).statusCode).toBe(200);
    expect(await answerOf(response)).toMatchObject({ status: 200, failure: { kind: 'cancelled' } });
    expect((await api.call('run', { ...SLOW, cells: ['INV_X1'] })).result).toBe(null);
  });

  it('is cancelled by a closed connection, but not by the id of another', async () => {
    let stop;
    const endless = new WorkbenchServer({
      call: (_name, _json, { signal, onProgress }) => {
        stop = signal;
        onProgress({ stage: 'Waiting', done: 0, total: 1 });
        return once(signal, 'abort').then(() => CANCELLED);
      },
    });
    onTestFinished(() => endless.close());
    const { post, bearer } = client(await endless.listen(0));
    const response = await post('/api/wait', {}, { ...bearer, 'x-call-id': 'one' });
    expect(
      (
        await once(
          createInterface(response).on('error', () => {}),
          'line',
        )
      )[0],
    ).toContain('Waiting');
    await post('/cancel/two');
    expect(stop.aborted).toBe(false);
    response.destroy();
    await once(stop, 'abort');
  });
});

describe('the command', () => {
  const sessionOf = async (args, cwd) => {
    const { url, stop } = await serve(args, { cwd });
    onTestFinished(() => stop());
    return (await client(url).call('session')).result;
  };

  it("serves the current folder, or the library's if that lies elsewhere", async () => {
    const library = join(beyond, 'other.swlib');
    expect(await sessionOf([library], outer)).toMatchObject({ root: outer, library });
    expect(await sessionOf(['../served-not/other.swlib'], root)).toMatchObject({ root: beyond, library });
  });

  it('imports files from the current folder into another', async () => {
    const folder = realpathSync(scratch());
    const session = await sessionOf(['--root', folder, '--lef', 'tech.lef', 'cells.lef'], resolve('resources/demo'));
    expect(session).toMatchObject({ root: folder, library: join(folder, 'cells.swlib') });
  });

  it.each([
    [['--root', 'absent'], 'absent: is not a folder'],
    [['--root', '.', 'link/other.swlib'], 'lies outside --root'],
    [['--port', '70000'], 'from 0 to 65535'],
    [['absent.swlib'], 'absent.swlib'],
    [['--lef', 'broken.lef'], 'broken.lef'],
    [['a.swlib', '--library', 'b.swlib'], 'Two libraries'],
  ])('ends with status 2 for %j', async (args, words) => {
    writeFileSync(join(root, 'broken.lef'), 'MACRO');
    await expect(serve(args, { cwd: root })).rejects.toThrow(new RegExp(`status 2: .*${words}`));
  });

  it('ends with status 2 for a busy port', async () => {
    await expect(serve(['--port', api.port], { cwd: root })).rejects.toThrow(`status 2: Port ${api.port} is in use`);
  });

  it.each(['SIGINT', 'SIGTERM'])('ends cleanly on %s, in the middle of a call', async (signal) => {
    const { url, stop, stderr } = await serve(['--demo', '--json', '--quiet'], { cwd: scratch() });
    (await client(JSON.parse(url).url).post('/api/run', SLOW)).on('error', () => {});
    expect([await stop(signal), stderr()]).toEqual([0, '']);
  });
});
