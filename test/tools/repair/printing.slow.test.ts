// The library side and `decompose` have one meaning of printable. Each count here is that of `decompose` on the export.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { call } from '../../support/call.ts';
import { cellLef, folderWith, macro, obs, TECH } from '../../support/files.ts';
import { scratch } from '../../support/outside.ts';
import { someCells } from '../../support/some-cells.ts';

const demo = (name) => join(import.meta.dirname, '../../../resources/demo', name);
const demoCells = (...names) =>
  someCells({ lef: [demo('tech.lef'), demo('cells.lef')], gds: [demo('cells.gds')] }, (name) => names.includes(name));

function lefOf(cell) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(cell) });
  return { lef: [path('tech.lef'), path('cells.lef')] };
}

async function prepared(input, more = {}) {
  const out = scratch();
  const report = await call('prepare', { ...input, railPolicy: 'same', ...more, out, jobs: 1 });
  const files = { lef: [join(out, 'tech.lef'), join(out, 'cells.lef')], gds: input.gds && [join(out, 'cells.gds')] };
  const layer = { ...files, rules: join(out, 'rules.json'), layer: 'M1', process: 'sadp' };
  const { problems } = await call('decompose', { ...layer, out: scratch(), jobs: 1 }, {});
  const listed = report.limits.filter(({ rule }) => rule === 'sadp').flatMap(({ where }) => where);
  return { out, files, report, errors: problems.length, listed: listed.length };
}

function deckWith(out, process) {
  const deck = JSON.parse(readFileSync(join(out, 'rules.json'), 'utf8'));
  const path = join(scratch(), 'rules.json');
  writeFileSync(path, JSON.stringify({ ...deck, pins: { ...deck.pins, process } }));
  return path;
}

const isSadp = (sentence) => sentence.includes('SADP');

describe('the verdict on a library without conflicts', () => {
  // Y is close to the ground rail, so it is secondary. A is too far to give it a spacer, and too near for an assist.
  const cell = macro('BARE', { a: 'RECT 0.04 0.1 0.064 0.22 ;', y: 'RECT 0.104 0.036 0.128 0.22 ;' });

  it('has the errors of the masks, or says that they are not checked, unless the process is LELE', async () => {
    const input = lefOf(cell);
    const plain = await prepared(input);
    expect(plain.errors).toBeGreaterThan(0);
    expect([plain.listed, plain.report.unchecked.some(isSadp)]).toEqual([0, true]);

    for (const more of [{ rules: deckWith(plain.out, 'sadp') }, { repair: 'cut' }]) {
      const { report, errors, listed } = await prepared(input, more);
      expect([report.verdict, listed, report.unchecked.some(isSadp)]).toEqual(['findings', errors, false]);
    }
    for (const more of [{ rules: deckWith(plain.out, 'lele'), repair: 'spread' }, { repair: 'stitch' }]) {
      const { report, listed } = await prepared(input, more);
      expect([listed, report.unchecked.some(isSadp)]).toEqual([0, false]);
    }
  });
});

describe('the cures under SADP', () => {
  it('take the colouring that prints', async () => {
    const input = demoCells('AOI21_X1', 'INV_X4', 'LATCH_X1');
    const [plain, chosen] = [await prepared(input), await prepared(input, { repair: 'cut' })];
    expect(chosen.errors).toBeLessThan(plain.errors);
    expect([chosen.listed, chosen.report.geometryChanged]).toEqual([chosen.errors, []]);
  });

  it('take the cut whose masks have fewer errors', async () => {
    // The three thin wires are an odd cycle, which a cut between any two breaks.
    const input = lefOf(
      macro('ODD', {
        a: 'RECT 0.12 0.156 0.144 0.204 ;',
        y: 'RECT 0.072 0.156 0.096 0.228 ;',
        extra: obs('RECT 0.048 0.036 0.144 0.084 ; RECT 0.096 0.108 0.168 0.132 ;'),
      }),
    );
    // Where stitches are allowed the masks are not judged, so the cut is the one that exposes the least edge.
    const cheapest = await prepared(input, { repair: 'cut,stitch' });
    const recolored = await prepared(cheapest.files, { recolor: true, rules: deckWith(cheapest.out, 'sadp') });
    const chosen = await prepared(input, { repair: 'cut' });
    for (const { report } of [recolored, chosen])
      expect(report.summary).toMatchObject({ stitches: 0, nativeConflicts: 0 });
    expect(chosen.errors).toBeLessThan(recolored.errors);
  });

  it('report the errors that a cut leaves', async () => {
    const { report, errors, listed } = await prepared(demoCells('XOR2_X1'), { repair: 'cut' });
    expect(errors).toBeGreaterThan(0);
    expect(report).toMatchObject({ verdict: 'findings', repair: { after: 0 } });
    expect([listed, report.repair.maskErrors[1]]).toEqual([errors, errors]);
  });

  it('leave a cell without conflicts alone unless it then prints', async () => {
    const { report } = await prepared(demoCells('AND2_X1', 'NOR2_X1', 'NAND2_X1'), { repair: 'spread' });
    const kept = report.repair.cells.filter(({ before, maskErrors }) => before === 0 && maskErrors[1] > 0);
    expect(kept.length).toBeGreaterThan(0);
    expect(kept.flatMap(({ cures }) => cures)).toEqual([]);
  });

  it.each([
    ['spread', 'AND2_X1'],
    ['reroute', 'NOR2_X1'],
  ])('%s a cell that has only mask errors, and keep its circuit', async (kind, name) => {
    const { report, errors, files } = await prepared(demoCells(name), { repair: kind });
    expect(report).toMatchObject({ verdict: 'clean', geometryChanged: [name], repair: { before: 0 } });
    expect(report.repair.maskErrors[0]).toBeGreaterThan(0);
    expect([errors, report.repair.maskErrors[1], report.repair.cells[0].cures[0].kind]).toEqual([0, 0, kind]);
    expect(report.notes.join()).toContain('DRC, LVS and new timing');
    const checked = await call('check', { ...files, cdl: [demo('cells.cdl')] }, {});
    expect(checked).toMatchObject({ passed: true, circuits: { equal: 1 } });
  });
});
