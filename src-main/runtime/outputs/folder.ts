// The one writer of outputs. A folder holds the whole set of one run, and no imported file is ever replaced.
import { rmdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { once } from '../../base/collections.ts';
import { InputError } from '../../base/errors.ts';
import { formatJson } from '../../formats/json.ts';
import { ifPossible, isTaken, withDraft } from '../../store/drafts.ts';
import { sha256 } from '../../store/rows.ts';
import { attempt, isSameFile, makeFolder, statsOf } from '../files.ts';
import { lastCheckpoint } from '../jobs/checkpoint.ts';
import type { JobContext } from '../jobs/context.ts';
import { ImportedFiles } from './imported.ts';
import { KINDS, MANIFEST, textIn } from './manifest.ts';
import type { Manifest } from './manifest.ts';
import { DraftSet, ELSEWHERE, finishPending, PENDING } from './move-in.ts';
import type { Outputs } from './move-in.ts';
import { planFor } from './plan.ts';
import type { Destination, Hashes, Plan } from './plan.ts';

export interface Written {
  outputs: string[];
  /** Files of the earlier run that this one has no new version of. */
  removed: string[];
}

/** A try fails only because another run has moved its files in. */
const MAX_TRIES = 100;

export class OutputFolder {
  readonly path: string;
  private readonly destination: Destination;
  private readonly imported: ImportedFiles;
  private manifest: string | undefined;

  /** Refuses a folder that will not do, before the work is done. */
  constructor(destination: Destination) {
    const { out, kind, hasGds, inputs, origins } = destination;
    this.path = out;
    this.destination = destination;
    this.imported = new ImportedFiles(inputs, origins);
    const names = [...KINDS[kind].always, ...(hasGds ? KINDS[kind].withGds : [])];
    const unknown = new Map(names.map((name) => [name, undefined]));
    this.retrying(() => this.plan(unknown));
  }

  /** Whether the folder holds the set that was written here, and no later run's. */
  get isCurrent(): boolean {
    return this.manifest !== undefined && textIn(this.path, MANIFEST) === this.manifest;
  }

  /** Drafts every file, runs `alongside`, and only then moves the files in. A failure leaves the folder as it was. */
  async write(outputs: Outputs, context: JobContext, alongside?: () => void): Promise<Written> {
    const hashes = new Map(Object.entries(outputs).map(([name, content]) => [name, hashOf(content)]));
    await lastCheckpoint(context, 'Writing');
    const made = makeFolder(this.path);
    const runOnce = once(() => alongside?.());
    try {
      return this.retrying(() => {
        const plan = this.plan(hashes);
        return plan && this.carryOut(plan, outputs, runOnce);
      });
    } catch (error) {
      if (made) removeEmpty(resolve(this.path), resolve(made));
      throw error;
    }
  }

  private carryOut(plan: CurrentPlan, outputs: Outputs, alongside: () => void): Written | undefined {
    const { path } = this;
    const { kind, subject } = this.destination;
    const manifest: Manifest = { kind, subject, files: plan.files };
    const text = formatJson(manifest);
    const changed = Object.entries(outputs).filter(([name]) => !plan.kept.includes(name));
    const isIn = attempt(path, 'write in it', ELSEWHERE, () =>
      withDraft(path, (draft) => {
        const set = new DraftSet(path, draft, { ...Object.fromEntries(changed), [MANIFEST]: text }, plan.stale);
        alongside();
        return set.moveIn(() => textIn(path, MANIFEST) === plan.found);
      }),
    );
    if (!isIn) return undefined;
    this.manifest = text;
    const inFolder = (name: string): string => join(path, name);
    return { outputs: Object.keys(plan.files).map(inFolder), removed: plan.stale.map(inFolder) };
  }

  /** Undefined if another run has been moving its files in, so that what was seen may be of both. */
  private plan(hashes: Hashes): CurrentPlan | undefined {
    this.finishPending();
    const found = textIn(this.path, MANIFEST);
    try {
      return { ...planFor(this.destination, this.imported, found, hashes), found };
    } catch (error) {
      if (isTaken(join(this.path, PENDING)) || textIn(this.path, MANIFEST) !== found) return undefined;
      throw error;
    }
  }

  private finishPending(): void {
    const { path, destination } = this;
    if (statsOf(path)?.isDirectory() === false)
      throw new InputError(path, 'cannot use it as a folder: it is a file, not a folder.', 'Choose another path.');
    let outdated: string | undefined;
    finishPending(path, (names) => {
      outdated ??= destination.inputs.find((input) => names.some((name) => isSameFile(input, join(path, name))));
    });
    if (outdated)
      throw new InputError(
        outdated,
        'an interrupted run had not yet replaced this file.',
        'Now it is. Run this again.',
      );
  }

  private retrying<T>(work: () => T | undefined): T {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const result = work();
      if (result) return result;
    }
    throw new InputError(join(this.path, PENDING), 'Sidewall needs this name.', 'Move it, or choose another folder.');
  }
}

/** With the text of the manifest that it rests on. */
type CurrentPlan = Plan & { found: string | undefined };

const hashOf = (content: Outputs[string]): string =>
  sha256(typeof content === 'string' ? Buffer.from(content) : content);

/** From `folder` up to `top`. Another process may have put its own files there by now. */
function removeEmpty(folder: string, top: string): void {
  ifPossible(() => rmdirSync(folder));
  if (folder.length > top.length) removeEmpty(dirname(folder), top);
}
