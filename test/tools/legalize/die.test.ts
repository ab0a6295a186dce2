// `legalize` and what is on the die besides the cells: wiring, implants, odd macros, and cells or rows that are not ready.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { requireExplained } from '../../../src-main/tools/legalize/check/explained.ts';
import { call } from '../../support/call.ts';
import {
  defOf,
  flavoured,
  IMPLANT_TECH,
  LEF,
  legalized,
  LINK,
  master,
  MASTERS,
  rail,
  supplies,
} from '../../support/designs.ts';
import { cellLef, folderWith, readJson, TECH } from '../../support/files.ts';

/** b conflicts with a, and one site to the right would do, were nothing there. */
const PAIR = ['a BOTH 0 0 N FIXED', 'b LINK 3 0 N'];
const lef = LEF + LINK;
const BESIDE = 'M2 ( 312 216 ) ( 360 * )';

async function expectSound(def, options = {}) {
  const result = await legalized(def, { lef, ...options });
  expect([result.report.violations, result.report.conflicts, result.report.accessConflicts]).toEqual([[], [], []]);
  return result;
}

describe('a moved cell keeps clear of', () => {
  it.each([
    ['a strap on M2', { after: supplies('', '+ ROUTED M2 24 ( 300 216 ) ( 372 * )') }, 8],
    ['a strap on the pin layer', { after: supplies('+ ROUTED M1 24 ( 312 0 ) ( * 200 )') }, 5],
    ['a kept wire', { nets: [`+ ROUTED ${BESIDE}`] }, 8],
    ['fixed wiring', { nets: [`+ FIXED ${BESIDE}`] }, 8],
    ['a port', { after: 'PINS 1 ;\n- p + NET p + LAYER M2 ( 0 0 ) ( 72 24 ) + FIXED ( 300 204 ) N ;\nEND PINS\n' }, 8],
    ['a routing blockage', { after: 'BLOCKAGES 1 ;\n- LAYER M2 RECT ( 300 204 ) ( 372 228 ) ;\nEND BLOCKAGES\n' }, 8],
  ])('%s', async (_, die, site) => {
    const { cells, report } = await expectSound(defOf(PAIR, die));
    expect([cells[1], report.verdict, report.netsUnrouted]).toEqual([`b LINK ${site} 0 N`, 'clean', 0]);
  });

  it('or else a routed net is stripped and listed; but a fixed one stays, and so does the conflict', async () => {
    const [routed, fixed] = ['ROUTED', 'FIXED'].map((kind) => defOf(PAIR, { sites: 8, nets: [`+ ${kind} ${BESIDE}`] }));
    const { report, text } = await expectSound(routed);
    expect(report).toMatchObject({
      verdict: 'findings',
      unrouted: [{ nets: ['n0'], reason: expect.stringMatching(/had to go/) }],
    });
    expect(text).toContain('- n0 ;');
    const kept = await legalized(fixed, { lef });
    expect([kept.text, kept.report.verdict, kept.report.after]).toMatchObject([
      fixed,
      'failed',
      { conflicts: 1, violations: 0 },
    ]);
  });
});

describe('a cell keeps its supply', () => {
  const pair = ['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N'];

  it('through a filler, where no wiring runs along the rail', async () => {
    const { cells } = await expectSound(defOf(pair, { sites: 7, after: supplies(rail(0, 1), rail(1, 1)) }));
    expect(cells).toEqual(['a BOTH 0 0 N', 'b BOTH 4 0 N', 'SW_FILLER_1 FILL1 3 0 N']);
  });

  it('on rows that grow', async () => {
    const { text } = await expectSound(defOf(pair, { sites: 6, after: supplies(rail(0, 6), rail(1, 6)) }), {
      grow: true,
    });
    expect(text.match(/\+ RECT M1 .*\)/g)).toEqual([
      '+ RECT M1 ( 264 -12 ) ( 336 12 )',
      '+ RECT M1 ( 264 276 ) ( 336 300 )',
    ]);
  });
});

describe('implants keep their width', () => {
  const options = {
    lef: cellLef(...['FILL1', 'BOTH'].flatMap((name) => ['H', 'L'].map((vt) => flavoured(name, vt)))),
    files: { 'tech.lef': IMPLANT_TECH },
  };
  const lower = ['a BOTH_L 0 0 N', 'b BOTH_L 3 0 N'];

  it.each([
    ['filled', [...lower, 'f FILL1_L 6 0 N', 'c BOTH_H 0 1 FS', 'g FILL1_H 3 1 FS', 'd BOTH_H 4 1 FS']],
    ['unfilled', lower],
  ])('in a design that is %s', async (_, given) => {
    const { cells } = await expectSound(defOf(given, { rows: 2, sites: 7 }), options);
    expect(cells.filter((cell) => cell.startsWith('SW_'))).toEqual(['SW_FILLER_1 FILL1_L 3 0 N']);
  });
});

describe('--access', () => {
  it('keeps clear of a strap', async () => {
    const def = defOf(['a LEFT 1 0 N'], { after: supplies('', '+ ROUTED M2 120 ( 0 120 ) ( 576 * )') });
    const { path } = await expectSound(def, { access: true });
    expect(readJson(path('out/access.json')).instances[0].wires.map(({ rect }) => rect[1])).toEqual([204]);
  });

  it("fails where the die's tracks are not the cells'", async () => {
    const run = (start) =>
      legalized(defOf(['a LEFT 1 0 N'], { before: `TRACKS Y ${start} DO 6 STEP 48 LAYER M2 ;\n` }), { access: true });
    expect((await run(24)).report.verdict).toBe('clean');
    expect((await run(30)).report).toMatchObject({
      verdict: 'failed',
      accessConflicts: [{ rule: 'access.tracks', reason: expect.stringMatching(/no pattern on the die's tracks/) }],
    });
  });
});

describe('the exported edge types', () => {
  async function gapsOf(cells, tech = TECH) {
    const path = folderWith({ 'tech.lef': tech, 'cells.lef': cellLef(...cells) });
    await call('prepare', { lef: [path('tech.lef'), path('cells.lef')], out: path('out'), jobs: 1 });
    const [table, macros] = ['tech.lef', 'cells.lef'].map((name) => readFileSync(path(`out/${name}`), 'utf8'));
    const typesOf = (name, side) =>
      [
        ...macros
          .split(`MACRO ${name}\n`)[1]
          .split('MACRO')[0]
          .matchAll(new RegExp(`(?:${side}|BOTH) (\\w+)`, 'g')),
      ].map(([, type]) => type);
    const entries = [...table.matchAll(/EDGETYPE (\w+) (\w+) ([\d.]+)/g)];
    return (left, right) => {
      const [p, q] = [typesOf(left, 'RIGHT'), typesOf(right, 'LEFT')];
      const binding = entries.filter(
        ([, a, b]) => (p.includes(a) && q.includes(b)) || (p.includes(b) && q.includes(a)),
      );
      return Math.max(0, ...binding.map((entry) => 1000 * Number(entry[3])));
    };
  }
  const pins = { A: [60, 100, 84, 190] };

  it('keep apart the cells whose other layers would short', async () => {
    const gap = await gapsOf([
      MASTERS.SAFE,
      master('WIDE', 3, { pins, extra: 'OBS LAYER M2 ; RECT 0 0.204 0.144 0.228 ; END\n' }),
    ]);
    expect([gap('WIDE', 'WIDE'), gap('WIDE', 'SAFE')]).toEqual([48, 0]);
  });

  it("leave the user's entries for DEFAULT in force", async () => {
    const table =
      'PROPERTYDEFINITIONS LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE EDGETYPE NOISY DEFAULT 0.2 ;" ; END PROPERTYDEFINITIONS\n';
    const noisy = master('LOUD', 3, { pins, extra: 'PROPERTY LEF58_EDGETYPE "EDGETYPE BOTH NOISY ;" ;\n' });
    const gap = await gapsOf([MASTERS.SAFE, noisy], TECH.replace('SITE core', `${table}SITE core`));
    expect([gap('SAFE', 'LOUD'), gap('LOUD', 'SAFE'), gap('LOUD', 'LOUD'), gap('SAFE', 'SAFE')]).toEqual([
      200, 200, 0, 0,
    ]);
  });

  it("are obeyed where a neighbour's stub adds to a native conflict with the rail", async () => {
    const masked = (name, rects, stub = '') =>
      master(name, 3, { pins: rects }).replaceAll('RECT', 'RECT MASK 1').replace('END END VSS', `${stub}END END VSS`);
    const cells = cellLef(
      masked('LOW', { A: [108, 36, 132, 150] }),
      masked('STUB', { A: [60, 100, 84, 190] }, 'RECT MASK 1 0.012 0 0.036 0.15 ; '),
    );
    const { report, cells: placed } = await legalized(defOf(['a LOW 0 0 N FIXED', 'b STUB 3 0 N']), { lef: cells });
    expect([report.before.conflicts, report.after.conflicts, report.violations.length, placed[1]]).toEqual([
      1,
      0,
      0,
      'b STUB 3 0 FN',
    ]);
  });
});

describe('an ordinary design', () => {
  it('keeps its taps, though they are classed as spacers', async () => {
    const cells = cellLef(MASTERS.BOTH, master('TAPCELL', 1, { kind: 'CORE SPACER' }), MASTERS.FILL1);
    const given = ['a BOTH 0 0 N', 'b BOTH 3 0 N', 'f FILL1 6 0 N', 't TAPCELL 7 0 N'];
    expect((await expectSound(defOf(given, { sites: 8 }), { lef: cells })).cells.slice(2)).toEqual([
      't TAPCELL 7 0 N',
      'SW_FILLER_1 FILL1 3 0 N',
    ]);
  });

  it('may have cells in the notch of an L-shaped macro', async () => {
    const ell =
      'MACRO ELL CLASS BLOCK ; SIZE 0.48 BY 0.576 ; OBS LAYER OVER ; RECT 0 0 0.144 0.576 ; RECT 0 0.288 0.48 0.576 ; END END ELL\n';
    const files = { 'tech.lef': TECH.replace('LAYER M1', 'LAYER OVER TYPE OVERLAP ; END OVER\nLAYER M1') };
    const def = defOf(['m ELL 0 0 N FIXED', 'in SAFE 7 0 N', 'on SAFE 1 0 N'], { rows: 2 });
    const { cells, input } = await expectSound(def, { lef: LEF + ell, files });
    expect([cells.slice(1), input.violations]).toEqual([['in SAFE 7 0 N', 'on SAFE 3 0 N'], 1]);
  });

  it('has its unplaced cells put near their nets, and a macro listed', async () => {
    const given = ['a SAFE 90 5 FS FIXED', 'b SAFE 0 0 N', 'c SAFE 0 0 N', 'm RAM 0 0 N'];
    const def = defOf(given, { rows: 8, sites: 100, nets: ['( a A ) ( b A ) ( c A )'] })
      .replace('+ PLACED ( 0 0 ) N', '+ UNPLACED')
      .replaceAll(' + PLACED ( 0 0 ) N', '');
    const { report, input, text } = await legalized(def);
    expect([input.violations, text.includes('- m RAM ;'), report.after.hpwl < 1500]).toEqual([3, true, true]);
    expect(report).toMatchObject({
      verdict: 'failed',
      placed: 2,
      violations: [{ rule: 'unplaced', instances: ['m'] }],
    });
  });

  it('fails with a pin on two nets, even where its cell moves', async () => {
    const { report } = await legalized(
      defOf(['a SAFE 0 0 N FIXED', 'b SAFE 1 0 N'], { nets: ['( a A ) ( b A )', '( b A )'] }),
    );
    expect(report).toMatchObject({
      verdict: 'failed',
      violations: [{ rule: 'short', reason: 'The input has it too.' }],
    });
  });

  const allNorth = (cells, more = {}) =>
    defOf(cells, { rows: 3, ...more }).replace(/(ROW .*\n)+/, 'ROW r core 0 0 N DO 12 BY 3 STEP 48 288 ;\n');

  it('has rows that all face north turned, as its fixed cells allow', async () => {
    const { text, cells, report } = await expectSound(allNorth(['a SAFE 0 0 N', 'b SAFE 0 1 N FIXED']));
    expect([text.match(/(?<=ROW \S+ core 0 \d+ )\w+/g), cells, report.rowsTurned]).toEqual([
      ['FS', 'N', 'FS'],
      ['a SAFE 0 0 FS', 'b SAFE 0 1 N'],
      2,
    ]);
  });

  it('and fails where its rails forbid that', async () => {
    const def = allNorth(['a SAFE 0 0 N'], { after: supplies(rail(0, 12) + rail(1, 12)) });
    const { text, report } = await legalized(def);
    expect([text, report.verdict, report.violations[0].reason]).toEqual([
      def,
      'failed',
      expect.stringMatching(/the wiring of VSS/),
    ]);
  });
});

describe('the verdict', () => {
  it('is not given at all for a violation that neither the input had nor the engine knows of', () => {
    const verdictOf = (...listed) => {
      const none = { count: 0, listed: [] };
      return { violations: { count: listed.length, listed }, conflicts: none, accessConflicts: none };
    };
    const short = { rule: 'short', layer: 'M1', instances: ['a'], where: [[0, 0, 1, 1]], message: 'Short.' };
    const changes = { isChanged: () => true, isGiven: () => false, stripped: new Set() };
    const judge = (before, reasons) => () =>
      requireExplained(before, verdictOf(short), { reasons: new Map(reasons), access: new Map() }, changes);
    expect(judge(verdictOf(), [])).toThrow(/fails its own check: Short/);
    expect(judge(verdictOf(short), [])).not.toThrow();
    expect(judge(verdictOf(), [['a', 'has no place']])).not.toThrow();
  });
});
