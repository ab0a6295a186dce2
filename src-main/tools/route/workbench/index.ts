// The operations of the Routing view.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { ACCESS_METHODS } from '../../../db/access.ts';
import type { Place } from '../../../db/moves.ts';
import { METHODS, PROCESSES } from '../../../db/patterning.ts';
import type { Preparation } from '../../../db/preparation.ts';
import { NO_ROUTES, wiringKey } from '../../../db/routes.ts';
import type { Routes } from '../../../db/routes.ts';
import type { Def } from '../../../formats/def/def.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { inThread } from '../../../runtime/jobs/thread.ts';
import { patterningOf } from '../../../runtime/patterning.ts';
import { flag, index, label, text } from '../../../runtime/workbench/arguments.ts';
import { destination, outputFolder } from '../../../runtime/workbench/exporting.ts';
import { changingLibrary, onLibrary, perLibrary } from '../../../runtime/workbench/operation.ts';
import type { Scope } from '../../../runtime/workbench/operation.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { designHash, readRoutes } from '../../../store/designs.ts';
import { addRun, readRun } from '../../../store/routes.ts';
import { resultsOf } from '../../prepare/index.ts';
import { ROUTE } from '../arguments.ts';
import type { DesignState } from './model.ts';
import { stampsOf } from './stamps.ts';
import { exportTask, routeTask, viewTask } from './tasks.ts';

/** A stored design as the Placement view has it open. */
export interface PlacedDesign {
  /** As in its file. */
  def: Def;
  places(): ReadonlyMap<number, Place>;
  /** The DEF with its cells at these places, and with all the wiring of its file. */
  placedDef(places: ReadonlyMap<number, Place>, preparation: Preparation, context: JobContext): Promise<Uint8Array>;
}

/** A result of the router that is not stored yet. */
interface Trial {
  design: string;
  /** Of the design's file, since another may take its name. */
  hash: string;
  run: Uint8Array;
  /** The routes that it started from, and whether it took none of their wiring. */
  basis: Routes;
  isAfresh: boolean;
}

/** For each viewer, one to compare with and one on its way to the store. The newest are at the end. */
const trialsOf = perLibrary(() => new Map<string, Trial & { id: string }>());
const MAX_TRIALS = 8;

const settings = z.strictObject({
  process: z.enum(PROCESSES).optional(),
  method: z.enum(METHODS).optional(),
  weights: z.array(z.string()).default([]),
  layers: text.optional(),
  keep: flag,
  doubleVias: flag,
  accessMethod: z.enum(ACCESS_METHODS).default('joint'),
  railPolicy: z.enum(ROUTE.railPolicy.type).optional(),
  recolor: z.boolean().optional(),
});

const nets = z.array(index).min(1);

/** `legalize` builds on the router, so it is the one to say where a design's cells stand. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the renderer takes each one's type from here
export function routingOperations(designOf: (scope: Scope, name: string) => PlacedDesign) {
  /** With the routes that are stored, or with a trial in their place. */
  async function stateOf(scope: Scope, name: string, context: JobContext, trial?: Trial): Promise<DesignState> {
    const { file, now } = scope.library;
    const design = designOf(scope, name);
    const [library, places, routes] = [file.path, design.places(), readRoutes(file, name)];
    const run = trial?.run ?? (routes.run === undefined ? undefined : readRun(file, name, routes.run));
    const preparation = await resultsOf(scope).preparation(context);
    return {
      library,
      placed: { name, bytes: await design.placedDef(places, preparation, context) },
      run,
      ripped: trial ? [] : routes.ripped,
      locked: routes.locked,
      stamps: stampsOf(design.def.design, places, now, preparation),
    };
  }

  function requireNets(scope: Scope, name: string, wanted: readonly number[] = []): void {
    const { length } = designOf(scope, name).def.netNames;
    const unknown = wanted.find((net) => net >= length);
    if (unknown !== undefined) throw new InputError(name, `the design has no net number ${unknown}.`);
  }

  return {
    routes: onLibrary({ design: text, trial: text.optional() }, async ({ design, trial }, scope, context) => {
      const { library } = scope;
      const state = await stateOf(scope, design, context, trial === undefined ? trial : trialOf(scope, trial));
      return inThread(viewTask, state, library.whileOpen(context));
    }),
    /** Changes nothing: `adoptRoutes` stores the trial that it names. Without `nets`, it routes all. */
    route: onLibrary(
      { design: text, settings, nets: nets.optional(), compares: flag },
      async (args, scope, context) => {
        const { design, nets } = args;
        const chosen = { ...args.settings, ...patterningOf(args.settings) };
        requireNets(scope, design, nets);
        const [basis, hash] = [readRoutes(scope.library.file, design), designHash(scope.library.file, design)!];
        if (nets?.every((net) => basis.locked.includes(net)))
          throw new InputError(design, 'these nets are locked.', 'Unlock them first.');
        const stored = await stateOf(scope, design, context);
        // What is compared takes nothing from the wiring that it is compared with.
        const unlocked = without([...stored.stamps.now.keys()], basis.locked);
        const state = args.compares ? { ...stored, ripped: unlocked } : stored;
        const run = await inThread(routeTask, { state, settings: chosen, nets }, scope.library.whileOpen(context));
        const isAfresh = basis.locked.length === 0 && (args.compares || (!nets && !chosen.keep && !chosen.doubleVias));
        const id = randomUUID();
        holdTrial(scope, args.compares ? 'compared' : 'routed', { id, design, hash, run, basis, isAfresh });
        return { trial: id };
      },
    ),
    /** Cells may have moved since it was routed, which leaves their nets out of date. */
    adoptRoutes: changingLibrary({ trial: text, label }, (args, scope) => {
      const { design, run, basis, isAfresh } = trialOf(scope, args.trial);
      return scope.library.file.change((database) =>
        changeRoutes(scope, design, args.label, (now) => {
          const isNewlyLocked = now.locked.some((net) => !basis.locked.includes(net));
          if (isNewlyLocked || (!isAfresh && wiringKey(now) !== wiringKey(basis)))
            throw new InputError(design, 'its wiring or its locks have changed since the job began.', 'Route again.');
          return { run: addRun(database, design, run), ripped: [], locked: now.locked };
        }),
      );
    }),
    ripUp: changingLibrary({ design: text, label, nets }, (args, scope) => {
      requireNets(scope, args.design, args.nets);
      return changeRoutes(scope, args.design, args.label, (now) => ({
        ...now,
        ripped: ascending([...now.ripped, ...without(args.nets, now.locked)]),
      }));
    }),
    lockNets: changingLibrary({ design: text, label, nets, locked: z.boolean() }, (args, scope) => {
      requireNets(scope, args.design, args.nets);
      return changeRoutes(scope, args.design, args.label, (now) => ({
        ...now,
        locked: args.locked ? ascending([...now.locked, ...args.nets]) : without(now.locked, args.nets),
      }));
    }),
    /** Leaves the design the wiring of its file. */
    discardRoutes: changingLibrary({ design: text }, ({ design }, scope) =>
      changeRoutes(scope, design, 'Discard the routes', () => NO_ROUTES),
    ),
    exportRoutes: onLibrary({ ...destination, design: text }, async (args, scope, context) => {
      const { gds, rules } = scope.library.file.inputs()!;
      const deck = typeof rules === 'string' ? undefined : rules;
      const { path } = outputFolder(scope, args, { kind: 'routing', hasGds: gds.length > 0, deck });
      const state = await stateOf(scope, args.design, context);
      return inThread(exportTask, { state, out: path, replace: args.replace }, context);
    }),
  };
}

const ascending = (values: readonly number[]): number[] => unique(values).sort((a, b) => a - b);

function without(values: readonly number[], others: readonly number[]): number[] {
  const dropped = new Set(others);
  return values.filter((value) => !dropped.has(value));
}

function holdTrial(scope: Scope, purpose: string, trial: Trial & { id: string }): void {
  const [trials, key] = [trialsOf(scope), `${purpose} ${scope.viewer}`];
  trials.delete(key);
  trials.set(key, trial);
  for (const oldest of [...trials.keys()].slice(0, -MAX_TRIALS)) trials.delete(oldest);
}

function trialOf(scope: Scope, wanted: string): Trial {
  const trial = [...trialsOf(scope).values()].find(({ id }) => id === wanted);
  if (!trial || trial.hash !== designHash(scope.library.file, trial.design))
    throw new InputError(undefined, 'That result of the router is no longer held.', 'Route again.');
  return trial;
}

function changeRoutes({ library }: Scope, design: string, label: string, change: (now: Routes) => Routes): Update {
  const now = readRoutes(library.file, design);
  const [before, after] = [now, change(now)].map((routes) => (same(routes, NO_ROUTES) ? null : routes));
  return library.commit({
    label,
    subject: `routes:${design}`,
    changes: same(before, after) ? [] : [['', before, after]],
  });
}

const same = (a: Routes | null, b: Routes | null): boolean => JSON.stringify(a) === JSON.stringify(b);
