// The package's entry. test/install/ tries its types, and compares its results with the command line's.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { buildProgram } from '../../src-main/shells/cli/program.ts';
import * as sidewall from '../../src-main/shells/script/index.ts';
import { scratch } from '../support/outside.ts';

const BUILT = pathToFileURL(resolve('dist/main/script.js'));
const runScript = (cwd, code) =>
  execFileSync(process.execPath, ['-e', `import('${BUILT}').then(async (sidewall) => { ${code} })`], {
    cwd,
    encoding: 'utf8',
  });

it('has a function for each command', () => {
  const renamed = { import: 'importLibrary', export: 'exportLibrary' };
  const names = buildProgram().commands.map((command) => renamed[command.name()] ?? command.name());
  expect(Object.keys(sidewall)).toEqual(expect.arrayContaining(names));
});

it('does nothing when it is imported', () => {
  const cwd = scratch();
  const code = `console.log(process.eventNames().filter((name) => /^SIG|exit/i.test(String(name))), process.exitCode)`;
  expect(runScript(cwd, code)).toBe('[] undefined\n');
  expect(readdirSync(cwd)).toEqual([]);
});

it('gives the demo a folder of its own', () => {
  const cwd = scratch();
  const code = `console.log((await sidewall.vias({ demo: true, layer: 'V1' })).run.out)`;
  expect(runScript(cwd, code)).toBe('sidewall-demo/vias\n');
  expect(existsSync(join(cwd, 'sidewall-demo/vias/masks.gds'))).toBe(true);
});

it('reports progress, and a cancelled call leaves no file', async () => {
  const [out, stop, stages] = [scratch(), new AbortController(), new Set()];
  const onProgress = ({ stage, done }) => stages.add(stage) && done > 0 && stop.abort();
  const running = sidewall.prepare({ demo: true, out }, { signal: stop.signal, onProgress });
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
  expect([[...stages], readdirSync(out)]).toEqual([['Reading', 'Features'], []]);
  await expect(sidewall.check({ demo: true, out }, { signal: stop.signal })).rejects.toBe(stop.signal.reason);
});

it.each([
  ['prepare', undefined, 'prepare: its arguments must be an object.'],
  ['prepare', { lef: ['a.lef'] }, '--out: this is required.'],
  ['prepare', { lef: ['a.lef'], output: 'out' }, '--output: prepare has no such argument.'],
  ['check', { demo: true, allowNatives: true }, '--allow-natives: check has no such argument.'],
  ['check', { demo: true, layer: 'M1' }, '--layer: check has no such argument.'],
  ['check', { lef: ['absent.lef'] }, 'absent.lef: '],
  ['exportDesign', { library: 'a.swlib', out: 'out' }, '--design: this is required.'],
  ['serve', { port: '80' }, '--port: must be a whole number from 0 to 65535.'],
])('%s rejects %j', async (name, args, message) => {
  const error = await sidewall[name](args).catch((error) => error);
  expect(error).toBeInstanceOf(sidewall.InputError);
  expect(error.message).toContain(message);
});

it('exports a design that a library holds', async () => {
  const [root, out] = [scratch(), scratch()];
  await (await sidewall.serve({ demo: true, def: 'resources/demo/design.def', root, port: 0 })).close();
  const { before } = await sidewall.exportDesign({ library: join(root, 'demo.swlib'), design: 'design.def', out });
  expect(before.conflicts).toBeGreaterThan(0);
  expect(readFileSync(join(out, 'design.def'), 'utf8')).toContain('COMPONENTS');
});

it('serves until the signal comes', async () => {
  const stop = new AbortController();
  const { url } = await sidewall.serve({ root: scratch(), port: 0 }, { signal: stop.signal });
  expect((await fetch(url)).status).toBe(200);
  stop.abort();
  await expect.poll(() => fetch(url).catch(() => 'closed'), { timeout: 60_000 }).toBe('closed');
});
