// Every `sidewall` command that the README, the docs and --help show is run, on small files of the names that they use.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { commandNamed, COMMANDS } from '../../src-main/shells/common/commands.ts';
import { addDesign } from '../../src-main/store/designs.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';
import { call } from '../support/call.ts';
import { BIN, folderWith, gds, source } from '../support/files.ts';
import { oneWayRects } from '../support/one-way.ts';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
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
    'layout.gds': gds.library({ CHIP: [...[19, 20, 101].flatMap((layer) => on(layer, wires)), ...on(21, vias)] }),
    'fab.json': '{ "occupancy": 0.5 }',
  });
  const lef = [files('tech.lef'), files('cells.lef')];
  writeFileSync(files('my-rules.json'), (await call('rules', { lef })).text);
  await call('import', { lef, gds: [files('cells.gds')], library: files('cells.swlib') });
  const library = new LibraryFile(files('cells.swlib'));
  addDesign(library, source(def(''), 'placed.def'));
  library.close();
});

/** In order and in one folder, since a command may read what an earlier one wrote. `serve` has tests of its own. */
function run(commands) {
  const cwd = folderWith()();
  cpSync(files(), cwd, { recursive: true });
  for (const command of commands.filter((line) => !line.startsWith('serve'))) {
    const [line, target] = command.replace(/\s+#.*/, '').split(' > ');
    const args = line.split(/\s+/).map((word) => word.replaceAll('"', ''));
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' });
    // A check may find faults, and a layer may not be printable, but no command may refuse its input.
    expect(['check', 'cuts', 'vias', 'decompose'].includes(args[0]) ? [0, 1] : [0], `${command}\n${stderr}`).toContain(
      status,
    );
    expect(stdout, command).not.toBe('');
    if (target) writeFileSync(join(cwd, target), stdout);
  }
}

const commandsOf = (page) => [...textOf(page).matchAll(/^sidewall (.*)$/gm)].map(([, command]) => command);

it.for(PAGES.filter((page) => commandsOf(page).length > 0))('the commands of %s work', (page) => run(commandsOf(page)));

it('the examples of --help work', () => {
  const check = { examples: ['check', 'check --process'].flatMap((name) => commandNamed(name).examples) };
  const examples = COMMANDS.flatMap((command) => command.examples).filter((line) => !check.examples.includes(line));
  // Each check follows the command whose outputs it reads.
  const makers = [/^prepare --lef/, /^legalize --lef/, /^migrate --lef/, /^cuts --gds/];
  const made = makers.map((maker) => examples.find((example) => maker.test(example)));
  made.forEach((maker, i) => run([maker, check.examples[i]]));
  for (const example of examples.filter((one) => !made.includes(one))) run([example]);
  expect(check.examples).toHaveLength(makers.length);
});

it.for(PAGES)('the links and source paths of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  const paths = [...textOf(page).matchAll(/`([\w-]+\/[\w/.-]+\.ts)`/g)].filter(
    ([, path]) => !existsSync(path) && !existsSync(join('src-main', path)),
  );
  expect([...links, ...paths].map(([text]) => text)).toEqual([]);
});
