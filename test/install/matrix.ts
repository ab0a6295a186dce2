// `npm run test:install`. Every way of installing, on the Node that is on the PATH.
import { spawn, spawnSync } from 'node:child_process';
import { copyFileSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PROCESSES } from '../../src-main/tools/masks/process-list.ts';
import { launch } from '../support/browser.ts';
import { scratch, withChromium } from '../support/outside.ts';
import { serving } from '../support/serve.ts';
import { PLACES, run, SOURCES, USER_ENV } from './installing.ts';

const TSC = resolve('node_modules/typescript/bin/tsc');

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => `${name} ${lstatSync(join(folder, name)).mtimeMs}`);

for (const source of Object.keys(SOURCES))
  for (const place of Object.keys(PLACES))
    describe(`${source}, ${place}:`, () => {
      const installed = {};
      beforeAll(() => {
        Object.assign(installed, PLACES[place](SOURCES[source]()));
        installed.files = filesIn(installed.home);
      }, 1_800_000);
      testCommands(installed);
      if (source === 'tarball' && place === 'dependency') testScripts(installed);
      // Permissions would not stop root.
      it('has written nothing into the package, which may be read-only', () =>
        expect(filesIn(installed.home)).toEqual(installed.files));
    });

function testCommands(installed) {
  it('holds the build, the resources and the docs, and no more', () => {
    const names = ['LICENSE', 'README.md', 'bin', 'dist', 'docs', 'node_modules', 'package.json', 'resources'];
    expect(readdirSync(installed.home).sort()).toEqual(names);
    const all = { recursive: true };
    expect(readdirSync(join(installed.home, 'docs'), all)).toEqual(readdirSync('docs', all));
  });

  it('prepares the demo', () => {
    const cwd = scratch();
    run(cwd, installed.bin, 'prepare', '--demo');
    const out = join(cwd, 'sidewall-demo/prepare');
    expect(JSON.parse(readFileSync(join(out, 'report.json'), 'utf8')).cells).toHaveLength(24);
    run(out, installed.bin, 'check', '--lef', 'tech.lef', 'cells.lef', '--gds', 'cells.gds', '--allow-native');
  });

  withChromium('in a browser', () =>
    it('shows the demo', async () => {
      const server = await serving(spawn(installed.bin, ['serve', '--demo'], { cwd: scratch(), env: USER_ENV }));
      onTestFinished(() => server.stop());
      const browser = await launch();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('response', (response) => response.ok() || errors.push(response.url()));
      await page.goto(server.url);
      await page.getByText('NAND2').first().waitFor({ timeout: 120_000 });
      await page.waitForFunction(() => !document.querySelector('[aria-busy=true], progress'), null, {
        timeout: 120_000,
      });
      expect(errors).toEqual([]);
      expect(await server.stop()).toBe(0);
    }),
  );
}

/** In order, since some read what others wrote. */
const CALLS = [
  ['prepare', { demo: true, out: 'out', railPolicy: 'diff' }],
  ['check', { lef: ['out/tech.lef', 'out/cells.lef'], gds: ['out/cells.gds'] }],
  ['importLibrary', { demo: true, library: 'a.swlib' }, 'import'],
  ['exportLibrary', { library: 'out/library.swlib', cells: ['INV*'], out: 'exported' }, 'export'],
  ['legalize', { demo: true, out: 'legal' }],
  ['migrate', { demo: true, cells: ['INV_X1'], tracks: 10, out: 'migrated' }],
  ['cuts', { demo: true, layer: 'M2', process: 'ebeam', minSpacing: 40, out: 'cuts' }],
  ['vias', { demo: true, layer: 'V1', masks: 3, out: 'vias' }],
  ['decompose', { demo: true, layer: 'M1', process: 'lele', distance: 50, out: 'masks' }],
  ['checkMasks', { gds: ['masks/masks.gds'], layer: 'M1', process: 'lele', distance: 50 }, 'check'],
  ['rules', { demo: true }],
];

const flags = (args) =>
  Object.entries(args).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
    ...(value === true ? [] : [value].flat().map(String)),
  ]);

function testScripts(installed) {
  const script = (name, text) => {
    writeFileSync(join(installed.folder, name), text);
    return join(installed.folder, name);
  };
  const examples = [...readFileSync('docs/reference/scripting.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(
    ([, code]) => code,
  );

  it("has types that are strict, need no other package, and fit the docs' examples", () => {
    copyFileSync(new URL('consumer.ts', import.meta.url), join(installed.folder, 'consumer.ts'));
    const settings = Object.entries(PROCESSES).flatMap(([key, { settings }]) =>
      Object.keys(settings).map(
        (name) => `Extract<import('sidewall').CheckMasksArguments, { process: '${key}' }>['${name}']`,
      ),
    );
    const compile = (options, files) =>
      run(installed.folder, 'node', TSC, ...`--strict --noEmit --module nodenext ${options}`.split(' '), ...files);
    const everySetting = script('settings.ts', `export type All = [${settings.join(',\n')}];`);
    expect(compile('--lib es2022', ['consumer.ts', everySetting])).toBe('');
    // The examples use Node's own globals.
    const files = examples.map((code, index) => script(`example-${index}.ts`, code));
    expect(compile('--skipLibCheck --types node', ['--typeRoots', resolve('node_modules/@types'), ...files])).toBe('');
  });

  it("runs the docs' examples, which end by themselves", () => {
    const printed = examples.map((code) => run(scratch(), 'node', script('example.js', code)));
    const expected = [
      /NAND2_X1 \d+/,
      /^4\n$/,
      /masks: 3, conflicts: \d+/,
      /[1-9]\d* conflicts before, 0 after/,
      /token=\w+ 200/,
    ];
    expect(printed).toEqual(expected.map((text) => expect.stringMatching(text)));
  });

  it("gives the command line's results and files", () => {
    const [byScript, byCommand] = [scratch(), scratch()];
    const code = `import * as sidewall from 'sidewall';
      for (const [name, args] of ${JSON.stringify(CALLS)}) console.log(JSON.stringify(await sidewall[name](args)));`;
    const lines = run(byScript, 'node', script('calls.js', code)).trim().split('\n');
    for (const [index, [name, args, command = name]] of CALLS.entries()) {
      const { stdout } = spawnSync(installed.bin, [command, ...flags(args), '--json'], { cwd: byCommand });
      expect(JSON.parse(lines[index]), name).toEqual(JSON.parse(stdout));
    }
    for (const file of ['out/cells.lef', 'legal/design.def', 'migrated/cells.gds', 'masks/masks.gds'])
      expect(readFileSync(join(byScript, file)).equals(readFileSync(join(byCommand, file))), file).toBe(true);
  });

  it('can be required, and exports its entry alone', () => {
    const code = `console.log(require('sidewall').InputError.name);
      import('sidewall/dist/main/cli.js').catch((error) => console.log(error.code));`;
    expect(run(scratch(), 'node', script('required.cjs', code))).toBe('InputError\nERR_PACKAGE_PATH_NOT_EXPORTED\n');
  });
}
