// Every `sidewall` command that the README, the docs and --help show is run, on small files of the names that they use.
// It must end with status 0, unless a comment beside it says "exits with N".
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { REFERENCE, referencePage } from '../../scripts/reference.ts';
import { commandNamed, COMMANDS } from '../../src-main/shells/common/commands.ts';
import { addDesign } from '../../src-main/store/designs.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { call } from '../support/call.ts';
import { folderWith, gds, source } from '../support/files.ts';
import { oneWayRects } from '../support/one-way.ts';
import { BIN } from '../support/programs.ts';

const inDocs = (ending) =>
  readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join('docs', name));
const PAGES = ['README.md', 'CHANGELOG.md', ...inDocs('.md')];
const TUTORIAL = join('docs', 'tutorial.md');
const textOf = (path) => readFileSync(path, 'utf8');

const DEMO = textOf('resources/demo/cells.lef');
const macro = (name) => new RegExp(`MACRO ${name}\n[^]*?END ${name}\n`).exec(DEMO)[0];
const cells = (...names) => `VERSION 5.8 ;\n${names.map(macro).join('\n')}END LIBRARY\n`;

const def = (wiring) => `VERSION 5.8 ;
DESIGN small ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 1920 576 ) ;
ROW first core 0 0 N DO 20 BY 1 STEP 96 0 ;
COMPONENTS 2 ;
- a INV_X1 + PLACED ( 0 0 ) N ;
- b NAND2_X1 + PLACED ( 288 0 ) N ;
END COMPONENTS
NETS 1 ;
- n ( a Y ) ( b A ) ${wiring} ;
END NETS
END DESIGN
`;

const wires = oneWayRects({ tracks: 4, wiresPerTrack: 3 });
const wideWires = wires.map((rect) => rect.map((coordinate) => 3 * coordinate));
const vias = [0, 60, 120, 400].map((x) => [x, 0, x + 18, 18]);
const on = (layer, rects) => rects.map((rect) => gds.rect(rect, [layer, 0]));

let files;
beforeAll(async () => {
  files = folderWith({
    'tech.lef': textOf('resources/demo/tech.lef'),
    'cells.lef': cells('INV_X1', 'NAND2_X1', 'DFF_X1', 'FILL_X1'),
    'more.lef': cells('NOR2_X1'),
    'cells.gds': readFileSync('resources/demo/cells.gds'),
    'cells.cdl': textOf('resources/demo/cells.cdl'),
    'layers.map': textOf('resources/demo/layers.map'),
    'placed.def': def(''),
    'routed.def': def('+ ROUTED M1 ( 144 264 ) VIA12 ( 384 * ) VIA12'),
    'layout.gds': gds.library({ CHIP: [...on(19, wires), ...on(20, wires), ...on(21, vias), ...on(101, wideWires)] }),
    'fab.json': '{ "occupancy": 0.5 }',
  });
  const lef = [files('tech.lef'), files('cells.lef')];
  writeFileSync(files('my-rules.json'), (await call('rules', { lef })).text);
  await call('import', { lef, gds: [files('cells.gds')], library: files('cells.swlib') });
  const library = new LibraryFile(files('cells.swlib'));
  addDesign(library, source(def(''), 'placed.def'));
  library.close();
});

function copyOf(folder) {
  const copy = folderWith()();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

function run(command, cwd) {
  const [line, target] = command.replace(/\s+#.*/, '').split(' > ');
  const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  // Results do not depend on the number of workers, and each takes time to start.
  if (commandNamed(args[0]).flags.jobs) args.push('--jobs', '1');
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' });
  const expected = Number(/#.*exits with (\d+)/.exec(command)?.[1] ?? 0);
  expect.soft(status, `${command}\n${stdout}${stderr}`).toBe(expected);
  expect.soft(stdout, command).not.toBe('');
  if (target) writeFileSync(join(cwd, target), stdout);
  return stdout;
}

/** `serve` has tests of its own. */
const commandsOf = (page) => [...textOf(page).matchAll(/^sidewall (?!serve)(.*)$/gm)].map(([, command]) => command);

it('the tutorial works on the demo, and gives the figures that it tells of', () => {
  const cwd = copyOf('resources/demo');
  const [, exported, repaired, legalized, masks, , routed] = commandsOf(TUTORIAL).map((command) => run(command, cwd));
  expect(exported).toMatch(/^Findings: 4 native conflicts/);
  expect(repaired).toMatch(/^Clean.*3 spreads and 1 stitch/s);
  expect(legalized).toMatch(/^Clean.*\b23 between cells before, 0 after/s);
  expect(masks).toMatch(/^Clean.*\b34 +Stitches/s);
  expect(routed).toMatch(/^Clean: every net is routed/);
});

it('the commands of the other pages and of --help work', () => {
  const shown = PAGES.filter((page) => page !== TUTORIAL).flatMap(commandsOf);
  const commands = [...new Set([...shown, ...COMMANDS.flatMap(({ examples }) => examples)])];
  // They share a folder. A check, a diff or csv reads what another command wrote, and an import changes the library that others read.
  const turnOf = (command) => ['check', 'diff', 'csv', 'import'].indexOf(command.split(' ')[0]);
  const cwd = copyOf(files());
  for (const command of commands.sort((a, b) => turnOf(a) - turnOf(b))) run(command, cwd);
});

it('the reference has the flags that the tools declare', async () => {
  expect(textOf(REFERENCE), `${REFERENCE} is out of date: run "npm run docs"`).toBe(await referencePage());
});

it('every page and picture has a link to it', () => {
  const linked = PAGES.flatMap((page) => linksOf(page).map(({ path }) => path));
  expect([...inDocs('.md'), ...inDocs('.png')].filter((path) => !linked.includes(path))).toEqual([]);
});

/** A path in the docs starts from the root, from a source folder, or from a tool's folder. */
const FOLDERS = ['.', 'src-main', 'src-renderer', 'src-main/tools/prepare'];

const linksOf = (page) =>
  [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([text, file, anchor]) => ({
    text,
    path: file ? join(dirname(page), file) : page,
    anchor,
  }));

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.for(PAGES)('the links and source paths of %s lead somewhere', (page) => {
  const links = linksOf(page).filter(
    ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  const paths = [...textOf(page).matchAll(/`([\w-]+\/[\w/.-]+\.ts)`/g)]
    .map(([, path]) => path)
    .filter((path) => !FOLDERS.some((folder) => existsSync(join(folder, path))));
  expect([...links.map(({ text }) => text), ...paths]).toEqual([]);
});
