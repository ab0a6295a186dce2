import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { drawnBy } from '../../src-main/db/routing.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withStatedWiring } from '../../src-main/formats/def/stated-wiring.ts';
import { writeWiring } from '../../src-main/formats/def/write-wiring.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { defOf } from '../support/designs.ts';
import { source, TECH } from '../support/files.ts';

const { technology } = readLef([source(TECH)]);
const library = { technology, cells: [] };
const RULES =
  'NONDEFAULTRULES 2 ;\n- wide + LAYER M2 WIDTH 48 ;\n- wider + LAYER M2 WIDTH 72 WIREEXT 40 ;\nEND NONDEFAULTRULES\n';

const read = (text) => withStatedWiring(readDef(source(text, 'in.def'), library), library);
const withNets = (nets, before = RULES) => read(defOf([], { nets, before }));
const write = (def, changes) =>
  writeWiring(def, technology, {
    routed: new Map(),
    fixed: new Map(),
    newVias: [],
    tracks: def.tracks.map((tracks) => [tracks]),
    ...changes,
  }).toString();
const inUnits = (...nm) => nm.map((length) => 400 * length);
const shapesOf = ({ design }) =>
  design.routing.nets.map((net) =>
    [...drawnBy(net)].map(({ layer, rect, mask, fixed }) => [layer, rect, mask, fixed].join()).sort(),
  );

describe('stated wiring', () => {
  it('has centre lines, vias and patches, with the fixed apart and the irregular named', () => {
    const { stated } = withNets([
      '+ ROUTED M2 ( 300 24 5 ) MASK 2 ( 100 * ) MASK 201 V12 E RECT ( 0 0 24 60 ) + COVER M1 ( 0 0 ) ( * 90 ) + NONDEFAULTRULE wide',
      '+ ROUTED M2 ( 0 0 ) ( 50 50 )',
    ]);
    const { segments, vias, patches } = stated.wiring.ROUTED.get(0);
    const [from, to, extensions] = [inUnits(100, 24), inUnits(300, 24), inUnits(24, 5)];
    expect(segments).toEqual([{ layer: 'M2', from, to, width: 400 * 48, extensions, mask: 2 }]);
    expect(vias).toMatchObject([{ via: { name: 'V12' }, orientation: 'E', at: from, masks: [1, 0, 2] }]);
    expect(vias[0].via.shapes.at(-1).rects).toEqual([inUnits(-12, -18, 12, 18)]);
    expect(patches).toEqual([{ layer: 'M1', at: from, rect: inUnits(100, 24, 124, 84) }]);
    expect(stated.wiring.COVER.get(0).segments).toMatchObject([{ layer: 'M1', to: inUnits(0, 90) }]);
    expect(stated.netRules.get(0).name).toBe('wide');
    expect(stated.irregular).toMatchObject([{ net: 1, state: 'ROUTED' }]);
  });

  it('draws the same shapes when it is written back', () => {
    const length = fc.integer({ min: 0, max: 4 }).map((steps) => 30 * steps);
    const extension = fc.constantFrom('', ' 0', ' 12', ' 31');
    const mask = fc.constantFrom('', 'MASK 1 ', 'MASK 2 ');
    const step = fc.oneof(
      fc.tuple(mask, length, extension).map(([on, x, past]) => `${on}( ${x} *${past} )`),
      fc.tuple(mask, length, extension).map(([on, y, past]) => `${on}( * ${y}${past} )`),
      fc.constantFrom('V12', 'MASK 21 V12 FE', 'MASK 102 V12', 'MASK 2 RECT ( -5 0 40 24 )', 'VIRTUAL ( 7 9 )'),
    );
    const path = fc
      .tuple(
        fc.constantFrom('M1', 'M2', 'M2 TAPER', 'M2 TAPERRULE wider'),
        length,
        length,
        fc.array(step, { minLength: 1, maxLength: 4 }),
      )
      .map(([layer, x, y, steps]) => `${layer} ( ${x} ${y} ) ${steps.join(' ')}`);
    const net = fc
      .tuple(path, path, path, fc.constantFrom('', '+ NONDEFAULTRULE wide'))
      .map(([a, b, c, rule]) => `+ ROUTED ${a} NEW ${b} + FIXED ${c} ${rule}`);
    fc.assert(
      fc.property(fc.array(net, { minLength: 1, maxLength: 3 }), (nets) => {
        const def = withNets(nets);
        const { ROUTED, FIXED } = def.stated.wiring;
        const text = write(def, { routed: ROUTED, fixed: new Map([[0, { FIXED: FIXED.get(0) }]]) });
        expect(shapesOf(read(text))).toEqual(shapesOf(def));
      }),
      { numRuns: 100 },
    );
  });
});

describe('writing wiring', () => {
  const segment = (to, width, extensions) => ({
    layer: 'M2',
    from: [0, 0],
    to: inUnits(to, 0),
    width: 400 * width,
    extensions: inUnits(...extensions),
  });

  it('leaves other nets and fixed wiring as they are, and tapers or patches what no rule gives', () => {
    const others = '+ ROUTED M2 ( 0 0 )   ( 90 * )';
    const def = withNets(['+ ROUTED M1 ( 0 0 ) V12 + FIXED M1 ( 1 2 ) V12 + NONDEFAULTRULE wide', others]);
    const segments = [
      segment(90, 48, [24, 30]),
      segment(90, 24, [12, 12]),
      segment(0, 24, [10, 50]),
      segment(90, 30, [0, 0]),
    ];
    const text = write(def, { routed: new Map([[0, { segments, vias: [], patches: [] }]]) });
    expect(text.slice(text.indexOf('- n0'), text.indexOf('END NETS')).replace(/\n +/g, '\n')).toBe(
      `- n0 + FIXED M1 ( 1 2 ) V12 + NONDEFAULTRULE wide
+ ROUTED M2 ( 0 0 ) ( 90 0 30 )
NEW M2 TAPER ( 0 0 ) ( 90 0 )
NEW M2 ( 0 0 ) RECT ( -10 -12 50 12 )
NEW M2 ( 0 0 ) RECT ( 0 -15 90 15 ) ;
- n1 ${others} ;
`,
    );
  });

  it.each(['', 'VIAS 1 ;\n- old + RECT V1 ( 0 0 ) ( 9 9 ) ;\nEND VIAS\n'])('adds vias and tracks (%#)', (vias) => {
    const def = withNets([''], `TRACKS Y 24 DO 6 STEP 48 LAYER M1 M2 ;\n${vias}`);
    const via = { ...technology.vias[0], name: 'made' };
    const tracks = [
      [def.tracks[0]],
      [{ ...def.tracks[1], mask: 2, sameMask: true }],
      [{ ...def.tracks[0], across: 0 }],
    ];
    const written = read(write(def, { newVias: [via], tracks }));
    expect(written.notes).toEqual([]);
    expect(written.tracks).toEqual(tracks.flat());
    expect(written.stated.vias.map(({ name }) => name)).toEqual(vias ? ['made', 'old'] : ['made']);
    expect(written.stated.vias[0].shapes).toMatchObject(via.shapes.map(({ layer, rects }) => ({ layer, rects })));
  });
});

describe('the record of the process', () => {
  const [PANELS, ONE_WAY] = [
    { process: 'saqp', method: 'panels' },
    { process: 'sadp', method: 'one-way' },
  ];
  const OTHERS = 'PROPERTYDEFINITIONS\n  DESIGN note STRING "END PROPERTYDEFINITIONS" ;\nEND PROPERTYDEFINITIONS\n';

  it.each(['', OTHERS])('is written, kept, replaced and removed', (before) => {
    const bare = withNets([''], before);
    expect(write(bare, { patterning: ONE_WAY })).toBe(bare.bytes.toString());
    const recorded = read(write(bare, { patterning: PANELS }));
    expect(recorded.design.patterning).toEqual(PANELS);
    expect(write(recorded, {})).toBe(recorded.bytes.toString());
    const patterning = { process: 'lele', method: 'shadows' };
    expect(read(write(recorded, { patterning })).design.patterning).toEqual(patterning);
    const removed = write(recorded, { patterning: { process: 'none' } });
    expect(read(removed).design.patterning).toBeUndefined();
    expect(removed).toContain(before);
  });

  it('is refused if it names no method of its process', () => {
    const text = write(withNets(['']), { patterning: PANELS }).replace('saqp', 'lele');
    expect(() => read(text)).toThrow(/names no process and method/);
  });
});
