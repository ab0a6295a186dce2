// A share of the trials of crash/index.ts, and the moments that matter most.
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { MANIFEST } from '../../src-main/runtime/outputs/manifest.ts';
import { finishPending } from '../../src-main/runtime/outputs/move-in.ts';
import { call } from '../support/call.ts';
import { contentsOf } from '../support/files.ts';
import { scratch } from '../support/outside.ts';
import { run, start } from './crash/process.ts';
import { flagsOf, libraryIn, outIn, SCENARIOS } from './crash/scenarios.ts';
import { filesIn, litterIn, PENDING, workIn, writeSet } from './crash/state.ts';
import { UNPRIVILEGED, withFaults, withPermissions } from './crash/tools.ts';
import { FAILURES, KILLS, Trials } from './crash/trial.ts';
import { inputPath } from './fixtures/contents.ts';

let trials;

/** The number of the scenario's first write that matches. */
async function moment(name, pattern) {
  const at = 1 + (await trials.rehearse(name)).writes.findIndex((write) => pattern.test(write));
  expect(at).toBeGreaterThan(0);
  return at;
}

const COMMIT = /^unlink \/cells\.swlib-journal/;
const MIDWAY = /^rename \/out\/layers\.map/;

const judge = async (name, kind, pattern) => trials.judge({ name, kind, at: await moment(name, pattern) });

/** A folder as the fault leaves it. */
async function after(name, kind, pattern) {
  const rehearsal = await trials.rehearse(name);
  const folder = trials.copyOf(rehearsal.template);
  const ending = await trials.play(name, folder, { kind, at: await moment(name, pattern) });
  return { ...rehearsal, ...ending, folder, library: libraryIn(folder), out: outIn(folder) };
}

/** Stops the scenario's process at a write, and lets it finish after `meanwhile`. */
async function overtaken(name, pattern, meanwhile) {
  const rehearsal = await trials.rehearse(name);
  const folder = trials.copyOf(rehearsal.template);
  const env = trials.environment({ under: folder, kind: 'pause', at: await moment(name, pattern) });
  const { child, ended } = start(flagsOf(SCENARIOS[name].command(folder)), { env });
  onTestFinished(() => child.kill('SIGKILL'));
  while (!/\) T /.test(readFileSync(`/proc/${child.pid}/stat`, 'utf8'))) await setTimeout(20);
  await meanwhile(folder);
  child.kill('SIGCONT');
  return { ...rehearsal, ...(await ended), folder };
}

const otherImport = (folder) =>
  call('import', { lef: [inputPath('tech.lef'), inputPath('cells.lef')], library: libraryIn(folder) });

withFaults('a process that writes', () => {
  beforeAll(() => void (trials = new Trials(scratch())));

  it.each([...Array(9).keys()])('loses nothing when it is killed, trial %i', async (number) => {
    await trials.judge(await trials.draw(number, KILLS));
  });

  it.each([0, 1, 3, 4])('loses nothing when the disk fills up or fails, trial %i', async (number) => {
    await trials.judge(await trials.draw(number, FAILURES));
  });

  it('leaves no library when it is killed before the first is whole', async () => {
    const { library } = await after('first import', 'before', /^unlink .*library-journal/);
    expect(existsSync(library)).toBe(false);
  });

  it('has an upgrade that is killed rolled back', async () => {
    expect(await judge('import into version 1', 'before', COMMIT)).toMatchObject({ journal: true });
  });

  it('syncs the folder after a commit, and after the outputs', async () => {
    const { writes } = await trials.rehearse('import and export');
    expect(writes[await moment('import and export', COMMIT)]).toBe('sync ');
    expect(writes.lastIndexOf('sync /out')).toBeGreaterThan(writes.indexOf('rename /out/report.json'));
  });

  it('marks a set of outputs that a kill has left mixed, and the next run completes it', async () => {
    expect(await judge('export', 'before', MIDWAY)).toMatchObject({ mixed: true, unfinished: true });
  });

  it('gives no verdict on a file that completing such a set then replaces', async () => {
    const { out, fresh } = await after('export', 'before', MIDWAY);
    expect(() => writeSet(out, { 'report.json': 'clean' }, [join(out, 'tech.lef')])).toThrow(
      /tech.lef: an interrupted run had not yet replaced this file/,
    );
    expect(filesIn(out)).toEqual(fresh);
  });

  it('puts the earlier outputs back when a rename fails midway', async () => {
    expect(await judge('export', 'once', MIDWAY)).toMatchObject({ refused: true, mixed: false, drafts: false });
  });

  it('says so when it cannot put them back, and leaves the set to be completed', async () => {
    const { status, stderr, out, fresh } = await after('export', 'broken', MIDWAY);
    expect([status, stderr]).toEqual([2, expect.stringMatching(`holds files of two runs.*${PENDING}`)]);
    finishPending(out);
    expect([filesIn(out), existsSync(join(out, PENDING))]).toEqual([fresh, false]);
  });

  it('names a full disk, and keeps the library and the outputs', async () => {
    const full = await after('import and export', 'full', /^write \/cells\.swlib$/);
    expect([full.status, full.stderr]).toEqual([2, expect.stringContaining('the disk is full')]);
    expect([workIn(full.library), contentsOf(full.out)]).toEqual([full.states[0], full.old]);
  });

  it('names a full disk when it cannot make the folder, and leaves none of it', async () => {
    const under = scratch();
    for (const at of [1, 3]) {
      const env = trials.environment({ under, kind: 'full', at });
      const { stderr } = await run(
        ['check', '--lef', inputPath('tech.lef'), inputPath('cells.lef'), '--out', join(under, 'a/b')],
        { env },
      );
      expect([stderr, readdirSync(under)]).toEqual([expect.stringContaining('the disk is full'), []]);
    }
  });

  it('takes turns with another that writes to the same folder', async () => {
    const later = { 'cells.lef': 'later', 'dropped.json': 'later', 'report.json': 'later' };
    const { status, folder } = await overtaken('export', MIDWAY, async (folder) => {
      await writeSet(outIn(folder), later);
    });
    expect([status, litterIn(folder)]).toEqual([0, []]);
    expect(filesIn(outIn(folder))).toEqual({ ...later, [MANIFEST]: expect.any(String) });
  });

  it.each(['$', '/.*set$'])(
    'leaves nothing of another that overtakes it before its set is committed (%s)',
    async (step) => {
      const { status, folder, fresh } = await overtaken(
        'export',
        new RegExp(`^rename /out/${PENDING}${step}`),
        (folder) => writeSet(outIn(folder), { 'cells.lef': 'earlier', 'other.json': 'earlier' }),
      );
      expect([status, contentsOf(outIn(folder))]).toEqual([0, fresh]);
    },
  );

  it.each([/^rename \/out\/UNFINISHED-OUTPUTS$/, /^rename \/out\/report.json/, /^link \/out\/library.swlib/])(
    "leaves a folder's library with the run whose outputs it has, when overtaken at %s",
    async (pattern) => {
      const { status, folder } = await overtaken('first prepare', pattern, (folder) =>
        call('prepare', { lef: [inputPath('tech.lef'), inputPath('cells.lef')], out: outIn(folder), jobs: 1 }),
      );
      const stored = workIn(join(outIn(folder), 'library.swlib')).files.map(({ name }) => name);
      expect([status, stored]).toEqual([0, JSON.parse(filesIn(outIn(folder))['report.json']).files]);
    },
  );

  it('does not replace a library that another has made first', async () => {
    let first;
    const { status, stderr, folder } = await overtaken('first import', /^link /, async (folder) => {
      await otherImport(folder);
      first = workIn(libraryIn(folder));
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining('another program has changed the library')]);
    expect([workIn(libraryIn(folder)), litterIn(folder)]).toEqual([first, []]);
  });

  it('joins another that has made the same library first', async () => {
    const { status, folder, states } = await overtaken('first import', /^link /, (folder) =>
      call(...SCENARIOS['first import'].command(folder)),
    );
    expect([status, workIn(libraryIn(folder))]).toEqual([0, states[1]]);
  });

  withPermissions('and leaves a journal where the next user may not write', () => {
    it.each([
      ['the folder', [0o555, 0o644, 0o644]],
      ['the journal', [0o755, 0o644, 0o444]],
      ['anything', [0o555, 0o444, 0o444]],
    ])('%s, still has its library read as of the last commit', async (_, modes) => {
      const { folder, library, states } = await after('import over edits', 'before', COMMIT);
      [folder, library, `${library}-journal`].forEach((path, i) => chmodSync(path, modes[i]));
      onTestFinished(() => chmodSync(folder, 0o755));
      const out = scratch();
      const { status } = await run(['export', '--library', library, '--out', out], { prefix: UNPRIVILEGED });
      expect([status, filesIn(out)]).toEqual([0, (await trials.rehearse('export')).fresh]);
      chmodSync(folder, 0o755);
      for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o644);
      expect(workIn(library)).toEqual(states[0]);
    });
  });
});
