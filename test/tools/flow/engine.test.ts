// The thinning of supply vias, the choice of line ends, and the plan of the layers. Positions are in nm.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pairs, range } from '../../../src-main/base/collections.ts';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { drawnBy } from '../../../src-main/db/routing.ts';
import { readDef } from '../../../src-main/formats/def/read.ts';
import { withStatedWiring } from '../../../src-main/formats/def/stated-wiring.ts';
import { rulesText } from '../../../src-main/formats/rules/write.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';
import { lineEndsAt } from '../../../src-main/tools/flow/engine/line-ends.ts';
import { crowdingOf, thinned } from '../../../src-main/tools/flow/engine/thinning.ts';
import { planLayers, withPathResolved } from '../../../src-main/tools/flow/plan.ts';
import { supplyVias } from '../../../src-main/tools/flow/supply-vias.ts';
import { source } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';
import { SMALL_DEF, SMALL_LEF } from '../../support/small-routing.ts';

const lef = Object.entries(SMALL_LEF).map(([name, text]) => source(text, name));
const { library, deck } = loadLibrary({ lef, gds: [], rules: 'auto' });
const read = (bytes) => withStatedWiring(readDef({ name: 'small.def', bytes }, library), library);

describe('thinning', () => {
  const rule = { minDistance: 2, sameMaskDistance: 4 };
  const points = fc.uniqueArray(fc.tuple(fc.nat(12), fc.nat(4)), { minLength: 1, maxLength: 8, selector: String });
  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  it('calls cuts too dense just if no two masks print them', () => {
    const holds = (centres) => {
      const prints = (masks) =>
        [...pairs(range(centres.length))].every(
          ([a, b]) => distance(centres[a], centres[b]) >= (((masks >> a) ^ (masks >> b)) & 1 ? 2 : 4),
        );
      expect(crowdingOf(centres, rule).dense.length === 0).toBe(range(2 ** centres.length).some(prints));
    };
    fc.assert(fc.property(points, holds), { numRuns: runs(100, 2000) });
  });

  it('leaves cuts that one mask prints, to which no other could be added', () => {
    const holds = (centres) => {
      const contacts = centres.map(() => 'rail');
      const kept = [...thinned(crowdingOf(centres, rule).graph, contacts)].map((i) => centres[i]);
      expect([...pairs(kept)].filter(([a, b]) => distance(a, b) < 4)).toEqual([]);
      expect(centres.filter((a) => kept.every((b) => distance(a, b) >= 4))).toEqual([]);
    };
    fc.assert(fc.property(points, holds), { numRuns: runs(100, 2000) });
  });

  it('keeps a cut of each contact, even one that is not clear', () => {
    const { graph } = crowdingOf(
      [0, 1, 2].map((x) => [x, 0]),
      rule,
    );
    expect([...thinned(graph, ['a', 'a', 'b'])]).toEqual([0, 2]);
  });

  const ARRAY =
    '- row + VIARULE r + CUTSIZE 24 24 + LAYERS M1 V1 M2 + CUTSPACING 16 16 + ENCLOSURE 0 0 0 0 + ROWCOL 1 7 ;';
  const RAILS = '+ ROUTED M1 48 ( 0 576 ) ( 900 * ) NEW M2 48 ( 0 576 ) ( 900 * )';
  const POINTS = range(7).map((i) => `( ${100 + 40 * i} 576 )`);
  it.for([
    'NEW M1 0 ( 220 576 ) row',
    'NEW M1 0 ( 100 576 ) VIA12 DO 7 BY 1 STEP 40 0',
    `+ VIA VIA12 ${POINTS.join(' ')}`,
  ])('rewrites %s, and keeps its metal', (statement) => {
    const text = SMALL_DEF.replace('COMPONENTS 5', `VIAS 1 ;\n${ARRAY}\nEND VIAS\n$&`).replace(
      'NETS 4',
      `SPECIALNETS 1 ;\n- VSS ( * VSS ) + USE GROUND ${RAILS} ${statement} ;\nEND SPECIALNETS\n$&`,
    );
    const given = read(Buffer.from(text));
    const shapesOf = ({ design }) => [...drawnBy(design.routing.nets.at(-1))];
    const metalOf = (def) => shapesOf(def).filter(({ layer }) => layer !== 'V1');
    const rules = { ...deck.rules, via: { ...deck.rules.via, sameMaskDistance: fromNm(100) } };

    const left = supplyVias(given, library.technology, rules, false);
    expect(left).toMatchObject({ bytes: given.bytes, figures: { tooDense: 7, pitch: 40, after: 7, thinned: false } });
    const { bytes, figures } = supplyVias(given, library.technology, rules, true);
    expect(figures).toMatchObject({ before: 7, after: 3, resistanceFactor: 2.33 });
    const cuts = shapesOf(read(bytes)).filter(({ layer }) => layer === 'V1');
    expect(cuts.map(({ rect, mask }) => [toNm(rect[0] + rect[2]) / 2, mask])).toEqual(
      [100, 220, 340].map((x) => [x, 1]),
    );
    expect(metalOf(read(bytes))).toEqual(metalOf(given));
  });
});

it('blames the nearest routed line end, then the next, and never a fixed one', () => {
  const text = SMALL_DEF.replace('( c A ) ;', '( c A ) + ROUTED M2 ( 100 24 ) ( 400 * ) ;')
    .replace('( b B ) ;', '( b B ) + ROUTED M2 ( 440 72 ) ( 800 * ) ;')
    .replace('( a A ) ;', '( a A ) + FIXED M2 ( 430 24 ) ( 800 * ) ;');
  const { nets } = read(Buffer.from(text)).design.routing;
  const blamed = (place, attempt) =>
    lineEndsAt([place.map(fromNm)], nets, deck.rules.access, attempt).map(({ net, where }) => [net, where.map(toNm)]);
  expect(blamed([412, 12, 418, 36], 0)).toEqual([[0, [388, 12, 412, 36]]]);
  expect(blamed([412, 12, 418, 36], 1)).toEqual([[1, [428, 60, 452, 84]]]);
  expect(blamed([200, 40, 260, 50], 0)).toEqual([[0, [200, 12, 260, 36]]]);
  expect(blamed([1000, 12, 1020, 36], 0)).toEqual([]);
});

describe('the plan', () => {
  const own = {
    ...deck.rules,
    access: { ...deck.rules.access, process: 'ebeam' },
    via: { ...deck.rules.via, process: 'dsa' },
  };
  const { rules } = loadLibrary({
    lef,
    gds: [],
    rules: source(rulesText({ ...deck, rules: own }, false), 'r.json'),
  }).deck;
  const processes = (flags) => planLayers(rules, { set: [], demo: false, ...flags }).map(({ process }) => process);

  it('takes a flag before the deck, and the deck before the default', () => {
    expect(processes({})).toEqual(['sadp', 'dsa', 'ebeam']);
    expect(processes({ pinProcess: 'lele', wireProcess: 'trim' })).toEqual(['lele', 'dsa', 'trim']);
  });

  it('gives a setting to its layer, and refuses any other', () => {
    expect(planLayers(rules, { set: ['M2.min-spacing=54'], demo: false })[2].settings).toMatchObject({
      minSpacing: 54,
    });
    expect(() => processes({ set: ['M9.spacer=1'] })).toThrow('for M1, V1 and M2');
    expect(() => processes({ set: ['M1.masks=3'] })).toThrow('no setting "masks"');
    const resolved = ['M2.templates=a.json', 'M2.method=ilp'].map((text) =>
      withPathResolved(text, (path) => `/${path}`),
    );
    expect(resolved).toEqual(['M2.templates=/a.json', 'M2.method=ilp']);
  });
});
