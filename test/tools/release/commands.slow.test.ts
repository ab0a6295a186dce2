// The work around a release, on three of the demo's cells.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeMarkerDatabase } from '../../../src-main/formats/marker-database.ts';
import { call } from '../../support/call.ts';
import { folderWith, readJson } from '../../support/files.ts';
import { withKlayout } from '../../support/outside.ts';
import { klayout } from '../../support/programs.ts';
import { someCells } from '../../support/some-cells.ts';

const demo = (name) => join(import.meta.dirname, '../../../resources/demo', name);
const files = someCells({ lef: [demo('tech.lef'), demo('cells.lef')], gds: [demo('cells.gds')] }, (name) =>
  ['INV_X1', 'NAND2_X1', 'XOR2_X1'].includes(name),
);
const at = folderWith();
const library = at('cells.swlib');
const exported = (out, more = {}) => call('export', { library, out: at(out), jobs: 1, ...more });
const markersIn = (path) => JSON.parse(klayout(join(import.meta.dirname, '../../support/markers.py'), { path }));

let first;
beforeAll(async () => {
  await call('import', { ...files, library });
  first = await exported('first');
});

describe('stored waivers', () => {
  it('excuse just their violations, go along with the export, and can be removed', async () => {
    const [{ rule, cell, where }, ...others] = first.nativeConflicts;
    expect(existsSync(at('first/waivers.json'))).toBe(false);
    const place = { library, rule, cell, where: where.map(String) };
    await call('waive', { ...place, reason: 'First thoughts' });
    expect(await call('waive', { ...place, reason: 'Agreed' })).toMatchObject({ changed: 1, waivers: { length: 1 } });
    const one = await exported('out');
    expect([one.nativeConflicts, one.waived.map(({ waived }) => waived)]).toEqual([others, ['Agreed']]);
    expect(readJson(at('out/waivers.json'))).toEqual([{ rule, cell, where, reason: 'Agreed' }]);

    await call('waive', { library, rule, cell: '*', reason: 'All of them' });
    await call('waive', { library, rule: 'access', cell: 'GONE', reason: 'Stale' });
    await call('waive', { library, rule: 'short', net: 'n1', reason: 'Of a design' });
    expect(await exported('out')).toMatchObject({ verdict: 'clean', unusedWaivers: [{ reason: 'Stale' }] });
    const lef = [at('out/tech.lef'), at('out/cells.lef')];
    const check = (more) => call('check', { lef, rules: at('out/rules.json'), ...more }, {});
    expect([(await check({})).passed, (await check({ waivers: at('out/waivers.json') })).passed]).toEqual([
      false,
      true,
    ]);

    writeFileSync(at('all.json'), readFileSync(at('out/waivers.json')));
    expect(await call('waive', { library, waivers: at('all.json'), remove: true })).toMatchObject({ waivers: [] });
    expect((await exported('out')).run.removed).toEqual([at('out/waivers.json')]);
  });

  it('refuse what names no violation, reason or library', async () => {
    const waive = (more) => expect(call('waive', { library, ...more })).rejects;
    await waive({ rule: 'access', reason: 'x' }).toThrow('--cell, --instance or --net');
    await waive({ rule: 'access', cell: 'A', reason: ' ' }).toThrow('--reason');
    await waive({ cell: 'A' }).toThrow('needs --rule');
    await waive({ rule: 'access', cell: 'A', reason: 'x', where: ['1,2,3'] }).toThrow('no box');
    await waive({ rule: 'access', cell: 'A', remove: true }).toThrow('no waiver of');
    await waive({ library: at('none.swlib') }).toThrow('no such file');
    expect(existsSync(at('none.swlib'))).toBe(false);
  });

  it('let a release pass its baseline only once each new conflict is waived', async () => {
    const { rules } = first.deck;
    const wider = { ...rules, pins: { ...rules.pins, sameMaskSpacing: 80 } };
    const next = at('next.swlib');
    const { nativeConflicts } = await call('prepare', { ...files, rules: wider, library: next, out: at('next') });
    expect(nativeConflicts.length).toBeGreaterThan(first.nativeConflicts.length);
    const compared = () => call('diff', { old: at('first'), new: next, jobs: 1 }, {});
    expect((await compared()).verdict).toBe('failed');
    await call('waive', { library: next, rule: 'pins.sameMaskSpacing', cell: '*', reason: 'New process' });
    expect(await compared()).toMatchObject({ verdict: 'findings', violations: [], unusedWaivers: [] });
  });
});

it('a sweep has the figures of an export under each deck, and says why a value has none', async () => {
  const range = { rule: 'pins.sameMaskSpacing', from: 0, to: 80, step: 40 };
  const { points, current, verdict } = await call('sweep', { library, ...range, out: at('sweep'), jobs: 1 });
  const { rules } = first.deck;
  expect([current, verdict, points[0]]).toEqual([
    rules.pins.sameMaskSpacing,
    'findings',
    { value: 0, error: '"pins.sameMaskSpacing" must be above 0.' },
  ]);
  for (const { value, ...figures } of points.slice(1)) {
    const { summary } = await exported('at', { rules: { ...rules, pins: { ...rules.pins, sameMaskSpacing: value } } });
    const { nativeConflicts, conflictFree, withAccess } = summary;
    expect(figures).toMatchObject({ cells: 3, nativeConflicts, conflictFree, withAccess });
  }
  expect(points[2].nativeConflicts).toBeGreaterThan(points[1].nativeConflicts);
  expect(readFileSync(at('sweep/sweep.csv'), 'utf8').trim().split('\n')).toHaveLength(4);
});

it('a deck that is given as an object is checked as a file would be', async () => {
  await expect(exported('bad', { rules: { ...first.deck.rules, gird: 1 } })).rejects.toThrow('Did you mean "grid"?');
  await expect(exported('bad', { rules: 5 })).rejects.toThrow('a deck as an object');
});

withKlayout('the marker database', () => {
  it("has each of an export's violations in its cell and place", () => {
    const expected = first.nativeConflicts.map(({ cell, rule, layer, where, message }) => ({
      cell,
      category: `'${rule}'.${layer}`,
      where,
      text: message,
      isWaived: false,
    }));
    expect(expected.length).toBeGreaterThan(0);
    expect(markersIn(at('first/violations.lyrdb'))).toEqual(expected);
  });

  it('keeps awkward names and texts', () => {
    const text = `a<b>&"c" 'd' \\e.f µ:1`;
    const markers = [
      { rule: text, layer: text, cell: text, message: `${text}\nmore`, where: [], waived: 'why' },
      { rule: 'short', message: 'x', where: [-0.25, 0, 1e6, 2.5] },
    ];
    writeFileSync(at('odd.lyrdb'), writeMarkerDatabase(text, markers, 'top'));
    expect(markersIn(at('odd.lyrdb'))).toEqual([
      {
        cell: text,
        category: expect.stringMatching(/^('a<b>.*:1')\.\1$/),
        where: [],
        text: `${text}\nmore Waived: why`,
        isWaived: true,
      },
      { cell: 'top', category: 'short', where: [[-0.25, 0, 1e6, 2.5]], text: 'x', isWaived: false },
    ]);
  });
});
