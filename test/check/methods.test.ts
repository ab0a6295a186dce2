// Each method's rules, by defects planted on a lattice. A wire is its mask and the lattice points of its centre line.
import { describe, expect, it } from 'vitest';
import { range } from '../../src-main/base/collections.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { checkPlacement } from '../../src-main/check/placement/index.ts';
import { bareTrim, imbalanceOf } from '../../src-main/check/placement/methods/figures.ts';
import { drawnBy } from '../../src-main/db/routing.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withRouting } from '../../src-main/formats/def/routing.ts';
import { touches } from '../../src-main/geometry/rect.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { source } from '../support/files.ts';
import { CASES, LATTICE_LIBRARY, latticeDef } from '../support/lattice-design.ts';

const { library, deck } = loadLibrary({
  lef: [source(LATTICE_LIBRARY['tech.lef']), source(LATTICE_LIBRARY['cells.lef'])],
  gds: [],
  rules: source(LATTICE_LIBRARY['rules.json']),
});

function judged(method, planted, options?) {
  const { design } = withRouting(readDef(source(latticeDef(method, planted)), library), library);
  const verdict = checkPlacement(design, library, deck.rules, { listsGivenApart: 'ifColored', ...options });
  const named = ({ tally }) => tally.map(({ rule }) => rule.replace(/^\w+\./, ''));
  const rules = [...named(verdict.conflicts), ...named(verdict.given).map((rule) => `given ${rule}`)];
  return { design, verdict, rules, figures: verdict.figures.get('M2') };
}

describe.each(Object.entries(CASES))('%s', (method, cases) => {
  it.each(cases)('%s', (_name, planted, expected) => {
    const { design, verdict, rules } = judged(method, planted);
    expect(rules).toEqual(expected);
    // The router mends a violation by the wiring that it touches.
    for (const { nets, where } of verdict.conflicts.listed) {
      const wiring = design.routing.nets.filter(({ name }) => nets.includes(name)).flatMap((net) => [...drawnBy(net)]);
      expect(wiring.some(({ rect }) => touches(rect, where[0]))).toBe(true);
    }
  });
});

describe('the process that is asked for', () => {
  const bent = ['1: 2,2 6,2 6,6'];
  it('goes before the record', () => {
    expect(judged('saqp directed', bent).rules).toEqual([]);
    expect(judged('saqp directed', bent, { patterning: { process: 'sadp', method: 'one-way' } }).rules).toEqual([
      'direction',
    ]);
    expect(judged('saqp directed', ['3: 2,2 6,2'], { patterning: { process: 'none' } }).rules).toEqual([]);
  });

  it('needs masks on the wiring', () => {
    expect(judged(undefined, ['0: 2,2 6,2']).rules).toEqual([]);
    for (const method of ['one-way', 'panels', 'planning', 'two-color'])
      expect(judged(undefined, ['0: 2,2 6,2'], { patterning: { process: 'sadp', method } }).rules).toEqual([
        'uncolored',
      ]);
  });
});

describe('figures', () => {
  it('count the jogs of each kind, which SAQP has the other way round', () => {
    const wires = ['1: 0,4 4,4 4,0', '1: 8,12 8,8 12,8', '1: 12,4 16,4 16,0', '1: 0,16 4,16 4,19'];
    expect(judged('sadp panels', wires).figures).toEqual({ jogs: { preferred: 2, feasible: 1, forbidden: 1 } });
    expect(judged('saqp panels', wires).figures).toEqual({ jogs: { preferred: 1, feasible: 2, forbidden: 1 } });
  });

  it('measure the trim edge that lies on a spacer', () => {
    // The trim wire is 312 long. The mandrel's spacer reaches 24 past its end, at 168.
    const { figures } = judged('sadp planning', ['2: 0,2 6,2', '1: 0,1 3,1', '1: 0,4 6,4', '1: 0,8 6,8']);
    expect(figures).toEqual({ protectedTrim: 192, exposedTrim: 2 * (312 + 24) - 192, forbiddenGaps: 1 });
  });

  it("find the bare trim of the thesis's example", () => {
    const tiles = (x0, x1, y) => [[x0, y, x1 + 1, y + 1].map((tile) => fromNm(32 * tile))];
    const [a, b] = [tiles(0, 5, 0), tiles(0, 2, 2)];
    const terms = { width: fromNm(32), spacer: fromNm(32), sameMaskSpacing: fromNm(64) };
    expect(bareTrim(a, b, terms)).toBe(0);
    expect(bareTrim(b, a, terms)).toBe(2 * 32);
    expect(bareTrim(tiles(0, 6, 0), tiles(0, 6, 3), terms)).toBe(7 * 32);
    expect(bareTrim([], [...a, ...tiles(0, 5, 3)], terms)).toBe(2 * 6 * 32);
    expect(bareTrim([], [...a, ...tiles(0, 5, 4)], terms)).toBe(0);
  });

  it('give the wire of each kind', () => {
    expect(judged('saqp directed', ['1: 2,2 6,2 6,6', '2: 0,8 4,8', '3: 1,11 3,11']).figures).toEqual({
      wireByKind: { primary: 8 * 48, secondary: 4 * 48, tertiary: 2 * 48 },
    });
  });

  it('give stitches, uncoloured wire, OPC pairs and imbalance', () => {
    const { figures } = judged('lele doppler', ['1: 0,0 4,0; 2: 4,0 8,0', '1: 0,2 4,2', '1: 0,5 4,5', '0: 0,9 2,9']);
    expect(figures).toEqual({ stitches: 1, uncolorable: 120, opcPairs: 1, imbalance: 0.5 });
    expect(imbalanceOf([], [], 1)).toBe(0);
  });
});

describe('two short wires at a right angle', () => {
  /** A horizontal edge and a vertical one near it, each by its lower or left point, that do not meet. */
  const edges = range(16 * 20)
    .map((i) => [4 + (i % 4), 4 + ((i >> 2) % 4), ((i >> 4) % 4) - 1, (i >> 6) - 2])
    .filter(([, , dx, dy]) => dx < 0 || dx > 1 || dy < -1 || dy > 0)
    .map(([x, y, dx, dy]) => [x, y, x + dx, y + dy]);
  const isRefused = (method, [x, y, u, v], maskOn) =>
    judged(method, [`${maskOn(y)}: ${x},${y} ${x + 1},${y}`, `${maskOn(u)}: ${u},${v} ${u},${v + 1}`]).rules.includes(
      'fill',
    );

  const switches = ['2,4', '4,2', '2,8', '8,2', '4,6', '6,4', '6,8', '8,6', '4,10', '10,4', '8,10', '10,8'];
  /** Every choice of the paper's fill, as the kind of each point. A switch is primary or secondary. */
  const fills = Array.from({ length: 2 ** switches.length }, (_, choice) => {
    const even = (x, y) => (x % 4 === y % 4 ? (x % 4 ? 1 : 2) : 1 + ((choice >> switches.indexOf(`${x},${y}`)) & 1));
    return (x, y) => {
      if (x % 2 === y % 2) return x % 2 ? 3 : even(x, y);
      const [a, b] = x % 2 ? [even(x - 1, y), even(x + 1, y)] : [even(x, y - 1), even(x, y + 1)];
      return a === b ? a : 3;
    };
  });

  it('are refused under directed just where no fill has their kinds', () => {
    const maskOn = (line) => [2, 3, 1, 3][line % 4];
    for (const [x, y, u, v] of edges) {
      const suits = (kind) =>
        [kind(x, y), kind(x + 1, y)].every((own) => own === maskOn(y)) &&
        [kind(u, v), kind(u, v + 1)].every((own) => own === maskOn(u));
      expect(isRefused('saqp directed', [x, y, u, v], maskOn)).toBe(!fills.some(suits));
    }
  });

  it('are refused under SAQP panels just where no first spacer has them on its outline', () => {
    // Two lines on, the squares of the panels are the points of that fill, and the first spacer is the tertiary kind.
    for (const [x, y, u, v] of edges) {
      const parts = (kind, a, b) => (kind(...a) === 3) !== (kind(...b) === 3);
      const suits = (kind) => parts(kind, [x + 1, y], [x + 1, y + 1]) && parts(kind, [u, v + 1], [u + 1, v + 1]);
      const shifted = [x, y, u, v].map((index) => index + 3);
      expect(isRefused('saqp panels', shifted, () => 1)).toBe(!fills.some(suits));
    }
  });
});
