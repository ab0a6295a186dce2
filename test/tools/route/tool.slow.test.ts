// `route` and `legalize --reroute` on small designs of the demo's cells. Positions are in nm.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { generateDesign } from '../../../scripts/demo-design/generate.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { reportedKind } from '../../../src-main/runtime/outputs/manifest.ts';
import { call } from '../../support/call.ts';
import { contentsOf, folderWith, source } from '../../support/files.ts';
import { withKlayout } from '../../support/outside.ts';
import { judgeRouted } from '../../support/routed.ts';

const textOf = (path) => readFileSync(path, 'utf8');
const TECH = textOf('resources/demo/tech.lef');
const macro = (name) => new RegExp(`MACRO ${name}\n[^]*?END ${name}\n`).exec(textOf('resources/demo/cells.lef'))[0];
const RAM = `MACRO RAM CLASS BLOCK ; SIZE 0.576 BY 0.576 ;
  PIN D USE SIGNAL ; PORT LAYER M2 ; RECT 0 0.3 0.096 0.324 ; END END D
  OBS LAYER M2 ; RECT 0.192 0 0.576 0.576 ; LAYER M3 ; RECT 0.192 0 0.576 0.576 ; END
END RAM
MACRO PLL CLASS BLOCK ; SIZE 0.576 BY 0.576 ;
  PIN D USE SIGNAL ; PORT LAYER M2 ; RECT 0 0.276 0.06 0.3 ; END END D
  OBS LAYER M2 ; RECT 0.192 0 0.576 0.576 ; LAYER M3 ; RECT 0 0 0.576 0.576 ; END
END PLL
MACRO ROM CLASS BLOCK ; SIZE 0.576 BY 0.576 ; PIN BARE USE SIGNAL ; END BARE END ROM
`;
const CELLS = `VERSION 5.8 ;\n${['INV_X1', 'NAND2_X1', 'NOR2_X1', 'FILL_X1'].map(macro).join('')}${RAM}END LIBRARY\n`;

const section = (name, items) =>
  items.length > 0 ? `${name} ${items.length} ;\n${items.map((item) => `- ${item} ;\n`).join('')}END ${name}\n` : '';
const PLACES = [
  'a INV_X1 + PLACED ( 192 576 ) N',
  'b NAND2_X1 + PLACED ( 1152 576 ) N',
  'c INV_X1 + PLACED ( 576 1152 ) FS',
];
const NETS = ['n0 ( a Y ) ( b A ) ( c A )', 'n1 ( c Y ) ( b B )', 'n2 ( b Y ) ( a A )'];

const design = ({ components = PLACES, nets = NETS, rules = [], vias = [], pins = [], blockages = [] } = {}) =>
  `VERSION 5.8 ;
DESIGN small ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 2880 2304 ) ;
ROW r0 core 0 576 N DO 20 BY 1 STEP 96 0 ;
ROW r1 core 0 1152 FS DO 20 BY 1 STEP 96 0 ;
${section('VIAS', vias)}${section('NONDEFAULTRULES', rules)}${section('COMPONENTS', components)}${section('PINS', pins)}${section('BLOCKAGES', blockages)}${section('NETS', nets)}END DESIGN
`;

async function run(def, options = {}, command = 'route', context = {}) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': CELLS, 'in.def': def });
  const lef = [path('tech.lef'), path('cells.lef')];
  const report = await call(command, { lef, def: path('in.def'), out: path('out'), jobs: 1, ...options }, context);
  const exported = [path('out/tech.lef'), path('out/cells.lef')];
  return { report, path, exported, text: textOf(path('out/design.def')) };
}

const netText = (text, name) => new RegExp(`^- ${name} [^;]*;`, 'm').exec(text.slice(text.indexOf('\nNETS')))[0];
const WHOLE = { verdict: 'clean', unrouted: 0, conflicts: 0, stitches: 0, violations: [] };

/** With a port, a macro, a blockage, fixed wiring and a nondefault rule. */
const FULL = design({
  components: [...PLACES, 'ram RAM + FIXED ( 2112 576 ) N'],
  rules: ['wide + LAYER M3 WIDTH 48'],
  pins: ['in + NET n2 + LAYER M3 ( -12 0 ) ( 12 96 ) + PLACED ( 960 0 ) N'],
  blockages: ['LAYER M3 RECT ( 700 200 ) ( 1200 400 )'],
  nets: [
    `${NETS[0]} + FIXED M2 ( 480 2040 ) ( 960 * )`,
    `${NETS[1]} ( ram D )`,
    `${NETS[2]} ( PIN in ) + NONDEFAULTRULE wide`,
  ],
});
let full;
const routedFull = () => (full ??= run(FULL));

describe('route', () => {
  it('reaches ports, macros and fixed wiring, and colours what it writes', async () => {
    const { report, text, path, exported } = await routedFull();
    expect(report).toMatchObject({ ...WHOLE, nets: 3 });
    expect(netText(text, 'n0')).toMatch(/\+ FIXED M2 \( 480 2040 \) MASK \d \( 960 2040 \)/);
    expect(text).toMatch(/TRACKS Y .* MASK \d.* LAYER M2 ;/);
    expect(text.match(/(ROUTED|NEW) M[12] .*/g).filter((line) => !line.includes('MASK'))).toEqual([]);
    expect(text.match(/MASK [12]{3} VIA12/g)).toHaveLength(7);
    expect(textOf(exported[0]).match(/MASK 2/g)).toHaveLength(3);
    expect(report.wirelength).toBe(report.byLayer.reduce((total, { wirelength = 0 }) => total + wirelength, 0));
    expect((await call('check', { lef: exported, def: path('out/design.def') })).verdict).toBe('clean');
    expect(textOf(path('out/report.html'))).toMatch(/M2 close up.*Congestion and convergence/s);
  });

  it('writes reports that tell a routed design from masks', async () => {
    expect(reportedKind((await routedFull()).path('out'))).toBe('routing');
  });

  it('touches nothing under --keep if all is legal, and only what is broken otherwise', async () => {
    const { text, exported: lef } = await routedFull();
    const again = await run(text, { lef, keep: true });
    expect(again.report).toMatchObject({ ...WHOLE, touched: [], keptShare: 1 });
    expect(again.text).toBe(text);
    const mended = await run(
      text.replace(netText(text, 'n1'), (net) => net.replace(/NEW [^\n]* VIA12/, '')),
      { lef, keep: true },
    );
    expect(mended.report).toMatchObject({ ...WHOLE, touched: ['n1'] });
    expect(mended.report.keptShare).toBeGreaterThan(0.8);
    expect(netText(mended.text, 'n0')).toBe(netText(text, 'n0'));
  });

  it('writes no mask under --process none, and replaces slanted wiring', async () => {
    const nets = NETS.with(0, `${NETS[0]} + ROUTED M2 ( 0 0 ) MASK 1 ( 90 90 )`);
    const { report, text } = await run(design({ nets }), { process: 'none', keep: true });
    expect(report).toMatchObject({
      ...WHOLE,
      notes: expect.arrayContaining([expect.stringMatching(/^Slanted.*: n0/)]),
    });
    expect(text).not.toMatch(/MASK|\( 90 90 \)/);
  });

  it('names a net whose pin cannot be reached, with its cause and place, and routes the others', async () => {
    const components = [...PLACES, 'rom ROM + FIXED ( 2112 576 ) N'];
    const { report } = await run(design({ components, nets: NETS.with(1, `${NETS[1]} ( rom BARE )`) }));
    expect(report).toMatchObject({
      verdict: 'failed',
      unrouted: 1,
      grounds: expect.stringMatching(/^1 net not routed/),
    });
    const message = expect.stringMatching(/^Net n1 is not routed at \(.*\): .*BARE/);
    expect(report.violations).toMatchObject([{ rule: 'unrouted', nets: ['n1'], message }]);
  });

  it('prolongs a pin between the tracks to a via, unless the masks of its layer go by track', async () => {
    const def = design({
      components: [...PLACES, 'pll PLL + FIXED ( 2112 576 ) N'],
      nets: NETS.with(1, `${NETS[1]} ( pll D )`),
    });
    const { report, text } = await run(def, { process: 'none' });
    expect(report).toMatchObject(WHOLE);
    expect(netText(text, 'n1')).toMatch(/M2 \( \d+ 864( \d+)? \) \( 2142 /);
    expect((await run(def)).report.violations).toMatchObject([
      { rule: 'unrouted', message: expect.stringMatching(/pin D of pll lies between the tracks of M2/) },
    ]);
  });

  it('fails at a pin that lies under a blockage', async () => {
    const blockages = ['LAYER M2 RECT ( 500 1152 ) ( 850 1728 )'];
    const { report } = await run(design({ blockages, nets: NETS.with(0, 'n0 ( a Y ) ( b A )') }));
    expect(report.verdict).toBe('failed');
    for (const { nets, where } of report.violations)
      expect([nets, where[0] >= 500, where[2] <= 850]).toEqual([['n1'], true, true]);
  });

  it('refuses an illegal placement', async () => {
    const components = PLACES.with(0, 'a INV_X1 + PLACED ( 1152 576 ) N');
    await expect(run(design({ components }))).rejects.toThrow(/not legal: a and b overlap.*sidewall legalize/s);
  });

  it('writes nothing if it is stopped', async () => {
    const [stop, out] = [new AbortController(), folderWith()()];
    const onProgress = ({ stage }) => /rout/i.test(stage) && stop.abort();
    await expect(run(design(), { out }, 'route', { signal: stop.signal, onProgress })).rejects.toThrow(/abort/);
    expect(contentsOf(out)).toEqual({});
  });
});

describe('legalize', () => {
  it('--reroute reconnects a cell that it moves, and without that the nets are listed', async () => {
    const { text, exported: lef } = await routedFull();
    const moved = text.replace('c INV_X1 + PLACED ( 576 1152 )', 'c INV_X1 + PLACED ( 650 1152 )');
    const { report } = await run(moved, { lef, reroute: true }, 'legalize');
    expect(report).toMatchObject({
      verdict: 'clean',
      moved: 1,
      netsUnrouted: 0,
      unrouted: [],
      rerouted: { process: 'sadp' },
    });
    expect(report.rerouted.touched).toEqual(expect.arrayContaining(['n0', 'n1']));
    expect(report.rerouted.keptShare).toBeGreaterThan(0.7);
    const stripped = await run(moved, { lef, minimal: true }, 'legalize');
    expect(stripped.report.unrouted.map(({ nets }) => nets[0])).toContain('n1');
  });

  it('--reroute leaves a design without wiring unrouted', async () => {
    const { report, text } = await run(design(), { reroute: true }, 'legalize');
    expect([report.rerouted, text]).toEqual([undefined, design()]);
  });
});

it("the demo's legal.def is what legalize makes of its design", async () => {
  const out = folderWith()();
  await call('legalize', { demo: true, out, jobs: 1 });
  expect(textOf(`${out}/design.def`) === textOf('resources/demo/legal.def'), 'run scripts/demo-design/index.ts').toBe(
    true,
  );
});

withKlayout('KLayout', () => {
  it('finds no fault in a generated design, which is the same for any --jobs', async () => {
    const { technology, macros } = readLef([source(TECH), source(CELLS)]);
    const cells = macros.map(({ cell }) => cell).filter(({ inRows }) => inRows);
    const placed = generateDesign({ technology, cells }, { name: 'made', cells: 150, utilisation: 0.6, seed: 1 });
    const { text, exported: lef } = await run(placed, {}, 'legalize');
    const [one, two] = [await run(text, { lef }), await run(text, { lef, jobs: 2 })];
    expect(one.report).toMatchObject(WHOLE);
    for (const name of ['design.def', 'design.gds'])
      expect(readFileSync(two.path(`out/${name}`)).equals(readFileSync(one.path(`out/${name}`))), name).toBe(true);
    const { wirelength, vias } = one.report;
    const judged = judgeRouted({ out: one.path('out') });
    expect(judged).toMatchObject({ wirelength, vias, comparedGds: true });
    expect(judged.faults).toEqual({});
  });

  it('finds none in the design with ports, a macro and fixed wiring', async () => {
    expect(judgeRouted({ out: (await routedFull()).path('out') }).faults).toEqual({});
  });
});
