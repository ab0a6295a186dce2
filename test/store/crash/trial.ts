// Runs a scenario once undisturbed, then with a fault at any of its writes, and judges what is left.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { finishPending } from '../../../src-main/runtime/outputs/move-in.ts';
import { Workbench } from '../../../src-main/shells/common/workbench.ts';
import { seededRandom } from '../../../src-main/solve/random.ts';
import { call } from '../../support/call.ts';
import { faultsIn, run, served } from './process.ts';
import { flagsOf, libraryIn, outIn, SCENARIOS } from './scenarios.ts';
import { filesIn, hasJournal, litterIn, PENDING, workIn } from './state.ts';

export const KILLS = ['before', 'after', 'torn'];
export const FAILURES = ['full', 'once'];

/** Editing is one scenario, but a third of the work. The library of a first prepare is only a cache. */
const ROTATION = [...Object.keys(SCENARIOS).filter((name) => name !== 'first prepare'), 'editing', 'editing'];

export class Trials {
  constructor(root) {
    this.root = realpathSync(root);
    this.environment = faultsIn(root);
    this.rehearsals = new Map();
  }

  /** The same number gives the same scenario, moment and kind of fault. */
  async draw(number, kinds) {
    const random = seededRandom(Math.imul(number + 1, 0x9e3779b1) + Number(process.env.SIDEWALL_SEED ?? 1));
    const name = ROTATION[number % ROTATION.length];
    const { writes } = await this.rehearse(name);
    return { name, at: 1 + Math.floor(random() * writes.length), kind: kinds[Math.floor(random() * kinds.length)] };
  }

  /** The scenario's writes, the library before and after each of its steps, and its outputs. */
  async rehearse(name) {
    if (this.rehearsals.has(name)) return this.rehearsals.get(name);
    const template = mkdtempSync(join(this.root, 'template-'));
    for (const step of SCENARIOS[name].setUp) await step(template);
    const states = [workIn(libraryIn(this.copyOf(template)))];
    const folder = this.copyOf(template);
    const log = `${folder}.log`;
    const { status, stderr } = await this.play(name, folder, { log }, () => states.push(workIn(libraryIn(folder))));
    assert.equal(status, 0, stderr);
    const writes = readFileSync(log, 'utf8').trimEnd().split('\n');
    const rehearsal = { template, writes, states, old: filesIn(outIn(template)), fresh: filesIn(outIn(folder)) };
    this.rehearsals.set(name, rehearsal);
    return rehearsal;
  }

  copyOf(template) {
    const folder = mkdtempSync(join(this.root, 'trial-'));
    cpSync(template, folder, { recursive: true });
    return folder;
  }

  /** Goes on until a step fails. `onStep` follows each that Sidewall has acknowledged. */
  async play(name, folder, fault, onStep = () => {}) {
    const { command, calls } = SCENARIOS[name];
    const options = { env: this.environment({ under: folder, ...fault }) };
    if (command) {
      const ending = await run(flagsOf(command(folder)), options);
      if (ending.status === 0) onStep();
      return { ...ending, refusal: ending.status ? ending.stderr : undefined };
    }
    const { ask, stop } = await served(folder, libraryIn(folder), options);
    let failure;
    for (const step of calls) {
      const answer = await ask(...step).catch(() => undefined);
      failure = answer?.failure;
      if (!answer || failure) break;
      onStep();
    }
    assert.equal(failure?.kind ?? 'input', 'input', failure?.message);
    return { ...(await stop()), refusal: failure?.message };
  }

  /** Throws if anything is lost. Returns the folder's traces of the fault. */
  async judge({ name, at, kind }) {
    const { template, states, old, fresh } = await this.rehearse(name);
    const folder = this.copyOf(template);
    const out = outIn(folder);
    let acknowledged = 0;
    const { status, signal, refusal, stderr } = await this.play(name, folder, { at, kind }, () => acknowledged++);
    const outputs = filesIn(out);
    const traces = {
      journal: hasJournal(folder),
      drafts: litterIn(folder).length > 0,
      unfinished: existsSync(join(out, PENDING)),
      mixed: ![old, fresh].some((set) => isDeepStrictEqual(set, outputs)),
      refused: refusal !== undefined,
    };

    if (KILLS.includes(kind)) assert.equal(signal, 'SIGKILL');
    else {
      assert([0, 2].includes(status), stderr);
      assert.match(refusal ?? 'disk\n', /disk.*\n|journal.*\n/, 'the message names no cause');
      assert.deepEqual(outputs, refusal ? old : fresh);
      assert(refusal || acknowledged === states.length - 1, 'a step has had no answer');
    }

    const work = workIn(libraryIn(folder));
    const possible = states.slice(acknowledged, acknowledged + 2);
    assert(
      possible.some((state) => isDeepStrictEqual(state, work)),
      `the library is neither as after step ${acknowledged} nor as after the next`,
    );
    for (const file of Object.keys({ ...fresh, ...outputs }))
      assert([old[file], fresh[file]].includes(outputs[file]), `${file} is neither old nor new`);
    if (traces.mixed) {
      assert(traces.unfinished, 'nothing shows that the outputs are mixed');
      assert.equal(outputs['report.json'], old['report.json'], 'a new report stands beside old outputs');
      finishPending(out);
      assert.deepEqual(filesIn(out), fresh);
    }
    const preferences = join(folder, '.sidewall.json');
    if (existsSync(preferences)) JSON.parse(readFileSync(preferences, 'utf8'));

    await this.goOn(name, folder);
    assert.deepEqual(litterIn(folder), []);
    return traces;
  }

  /** What the user does next: the same command again, or opens the library. */
  async goOn(name, folder) {
    const { command } = SCENARIOS[name];
    const { states, fresh } = await this.rehearse(name);
    if (command) {
      await call(...command(folder));
      return assert.deepEqual([workIn(libraryIn(folder)), filesIn(outIn(folder))], [states.at(-1), fresh]);
    }
    const workbench = new Workbench({ home: folder });
    await workbench.call('open', { path: libraryIn(folder) }).finally(() => workbench.close());
  }
}
