// What is said of the instances that have changed, on the command line and in the workbench.
import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { judgePlacement } from '../../../src-main/report/design/verdict.ts';
import { Workbench } from '../../../src-main/shells/common/workbench.ts';
import { call } from '../../support/call.ts';
import { cellsIn, defOf, LEF, legalized } from '../../support/designs.ts';
import { folderWith, readJson, TECH } from '../../support/files.ts';
import { at } from '../../support/working.ts';

const causesIn = ({ moves }) =>
  Object.fromEntries(
    moves.map(({ instance, causes }) => [
      instance,
      causes.map(({ kind, instances }) => [kind, ...instances].join(' ')),
    ]),
  );

/** The gap between the first two pushes the third along. */
const CHAIN = ['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N', 'c SAFE 6 0 N'];

describe('the moves in the report', () => {
  it('name the conflict, and the cell that pushed', async () => {
    const { report, path } = await legalized(defOf(CHAIN));
    expect(causesIn(report)).toEqual({ b: ['conflict a'], c: ['pushed b'] });
    expect(report.moves[0]).toMatchObject({
      master: 'BOTH',
      from: { x: 144, y: 0, orientation: 'N' },
      to: { x: 192, y: 0 },
      distance: 48,
      by: ['legalizer'],
    });
    expect(readFileSync(path('out/report.html'), 'utf8')).toContain('Pushed aside by b');
  });

  it('name a neighbour that has come too near', async () => {
    const { report } = await legalized(defOf(['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N', 'c BOTH 7 0 N']));
    expect(causesIn(report)).toEqual({ b: ['conflict a'], c: ['neighbor b'] });
  });

  it('name an overlap and a place off the sites', async () => {
    const { report } = await legalized(defOf(['a SAFE 0 0 N FIXED', 'b SAFE 2 0 N', 'c SAFE 8.25 0 N']));
    expect(causesIn(report)).toEqual({ b: ['violation a'], c: ['violation'] });
    expect(report.moves.map(({ causes }) => causes[0].rule)).toEqual(['overlap', 'site']);
  });

  it('give the wire that a flip saves', async () => {
    const cells = ['a BOTH 0 0 N FIXED', 'b BOTH 3 0 N', 'c FREE 12 0 N', 'd SAFE 20 0 N FIXED'];
    const { report } = await legalized(defOf(cells, { sites: 24, nets: ['( c A ) ( d A )'] }));
    const { from, to, flipped, causes } = report.moves.find(({ instance }) => instance === 'c');
    // The pin is 24 nm from one side of a cell that is 144 nm wide.
    const message = `Its nets are ${96 + to.x - from.x} nm shorter than if it had stayed.`;
    expect([flipped, causes]).toEqual([true, [{ kind: 'wirelength', instances: [], message }]]);
  });
});

async function opened(def, waivers?) {
  const path = folderWith({
    'tech.lef': TECH,
    'cells.lef': LEF,
    'top.def': def,
    'waivers.json': JSON.stringify(waivers ?? []),
  });
  const [library, design] = [path('cells.swlib'), 'top.def'];
  await call('import', { lef: [path('tech.lef'), path('cells.lef')], library });
  if (waivers) await call('waive', { library, waivers: path('waivers.json') });
  const workbench = new Workbench({ home: path() });
  onTestFinished(() => workbench.close());
  await workbench.call('view', { library }, {});
  await workbench.call('addDesign', { library, file: { path: path(design) } }, {});
  const ask = (name, args = {}) => workbench.call(name, { library, design, ...args }, {});
  const move = (...moves) => ask('move', { label: 'Move', moves });
  const written = async (name, args = {}) => {
    await ask(name, { out: path('out'), replace: true, ...args });
    return readJson(path('out/report.json'));
  };
  return { path, ask, move, written };
}

describe('a stored design', () => {
  it('keeps who moved each cell and why, through a lock and a move by hand', async () => {
    const { ask, move, written } = await opened(defOf(CHAIN));
    const { moves, basis } = await ask('legalize', { scope: 'all', method: 'optimal', minimal: true });
    await ask('move', { label: 'Legalise', moves, basis });
    const { x, y, orientation } = moves[0][1];
    await move([1, { x, y, orientation, locked: true }], [2, at(9)]);
    const report = await written('export');
    expect(causesIn(report)).toEqual({ b: ['conflict a'], c: ['pushed b'] });
    expect(report.moves).toMatchObject([{ by: ['legalizer'], locked: true }, { by: ['legalizer', 'hand'] }]);
  });

  it.each([
    ['new fillers', defOf(['a SAFE 0 0 N', 'd DECAP 3 0 N', 'b BOTH 6 0 N', 'f FILL1 9 0 N', 'g FILL2 10 0 N'])],
    [
      'nets without wiring',
      defOf(['a SAFE 0 0 N', 'b SAFE 6 0 N'], { nets: ['( a A ) + ROUTED M2 ( 0 120 ) ( 90 * )', '( b A )'] }),
    ],
    ['a waiver', defOf(['a BOTH 0 0 N', 'b BOTH 6 0 N']), [{ rule: 'pins.*', instance: 'b', reason: 'Known.' }]],
  ])('is judged in the view as its export is, with %s', async (_, def, waivers?) => {
    const { ask, move, written } = await opened(def, waivers);
    await move([0, at(3)]);
    const [check, report] = [await ask('markers'), await written('export')];
    const tally = (kind) => check.listed.filter((marker) => marker.kind === kind).length;
    const counts = { ...check, ...check.masters, conflicts: tally('conflict'), violations: tally('violation') };
    expect(judgePlacement(counts)).toEqual({ verdict: report.verdict, grounds: report.grounds });
  });

  it('is legalised into a folder with any flags, and with its locks', async () => {
    const { path, move, written } = await opened(defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N'], { sites: 6 }));
    await move([0, at(0, 0, { locked: true })]);
    const report = await written('exportLegalized', { form: { grow: true, padding: ['0,2'] } });
    const text = readFileSync(path('out/design.def'), 'utf8');
    expect([report.verdict, cellsIn(text), text.includes('FIXED')]).toEqual([
      'clean',
      ['a BOTH 0 0 N', 'b BOTH 5 0 N'],
      false,
    ]);
    await expect(written('exportLegalized', { form: { process: 'lele' } })).rejects.toThrow(/--process: this needs/);
  });
});
