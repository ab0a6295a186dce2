// The routes of the open design: their check, kept up with every change, and the jobs that change them.
import { plural } from '../../../src-main/base/text.ts';
import { wiringKey } from '../../../src-main/db/routes.ts';
import type { Routes } from '../../../src-main/db/routes.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { RouteSettings, RoutesView } from '../../../src-main/tools/route/workbench/model.ts';
import { Job } from '../../app/jobs.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';
import type { Placement } from '../legalize/placement.svelte.ts';
import { nameOf } from './form.svelte.ts';
import type { RouteForm } from './form.svelte.ts';
import { IndexedWiring } from './wiring.ts';

type Shown = Omit<RoutesView, 'sheets'> & { wiring: IndexedWiring };

/** One wiring of the design with its check: the stored one, or a trial. */
export class CheckedWiring {
  readonly trial: string | undefined;
  readonly job = new Job('The check was cancelled.');
  /** Counts the changes that its check depends on. */
  version = $state(0);
  private loaded = $state.raw<{ shown: Shown; version: number }>();
  private asked: number | undefined;
  private readonly placement: Placement;

  constructor(placement: Placement, trial?: string) {
    this.placement = placement;
    this.trial = trial;
  }

  /** The last that is known, which is drawn until the next is. */
  get shown(): Shown | undefined {
    return this.loaded?.shown;
  }

  /** Undefined unless it is of the design as it is now. Only this gives a verdict. */
  get current(): Shown | undefined {
    return this.loaded?.version === this.version ? this.loaded.shown : undefined;
  }

  /** Does nothing if this version has been asked for. */
  async check(): Promise<void> {
    const { version, trial, placement } = this;
    if (this.asked === version) return;
    this.asked = version;
    await this.job.run(async (signal) => {
      const { library, name, layout } = placement;
      const { sheets, ...view } = await library.job('Checking the routes', 'routes', { design: name, trial }, signal);
      const wiring = await IndexedWiring.of(sheets, library.view.technology, layout);
      if (!signal.aborted) this.loaded = { shown: { ...view, wiring }, version };
    });
  }
}

export class Routing {
  readonly placement: Placement;
  readonly library: LibraryState;
  readonly form: RouteForm;
  readonly stored: CheckedWiring;
  compared = $state.raw<CheckedWiring>();
  readonly job = new Job('Routing was cancelled. Nothing has changed.');
  /** Of the wiring that `stored` was last told of. */
  private key: string;

  readonly locked: ReadonlySet<number> = $derived.by(() => new Set(this.routes.locked));

  constructor(placement: Placement, form: RouteForm) {
    this.placement = placement;
    this.library = placement.library;
    this.form = form;
    this.stored = new CheckedWiring(placement);
    this.key = wiringKey(placement.routes);
  }

  get routes(): Routes {
    return this.placement.routes;
  }

  get canRoute(): boolean {
    const { current } = this.stored;
    return !!current && !current.misplaced && !this.job.isRunning;
  }

  follow({ cells, library, design, routes, waivers }: Update): void {
    const { name } = this.placement;
    if (cells || library || waivers || design?.name === name) this.checkAgain();
    if (routes?.design === name && this.key !== (this.key = wiringKey(routes.now))) this.stored.version++;
  }

  checkAgain(): void {
    for (const wiring of [this.stored, this.compared]) if (wiring) wiring.version++;
  }

  /** Without `nets`, all. */
  route(settings: RouteSettings, nets?: number[]): Promise<void> {
    return this.job.run((signal) => this.routeAndStore(settings, nets, signal));
  }

  /** Routes all nets by another method, and stores nothing of that. A design without wiring is first routed as `own`. */
  compare(own: RouteSettings, rival: RouteSettings): Promise<void> {
    return this.job.run(async (signal) => {
      if (!this.stored.current?.judgement) await this.routeAndStore(own, undefined, signal);
      const args = { design: this.placement.name, settings: { ...rival, keep: false }, compares: true };
      const { trial } = await this.library.job(`Routing with ${nameOf(rival)}`, 'route', args, signal);
      this.endComparison();
      this.compared = new CheckedWiring(this.placement, trial);
    });
  }

  async adoptCompared(): Promise<void> {
    const { trial, shown } = this.compared!;
    const label = `Route all nets with ${nameOf(shown!.settings)}`;
    if (await this.library.change('adoptRoutes', { trial: trial!, label })) this.endComparison();
  }

  endComparison(): void {
    this.compared?.job.cancel();
    this.compared = undefined;
  }

  ripUp(nets: number[]): Promise<unknown> {
    return this.library.change('ripUp', { design: this.placement.name, label: this.label('Rip up', nets), nets });
  }

  lock(nets: number[], locked: boolean): Promise<unknown> {
    const label = this.label(locked ? 'Lock' : 'Unlock', nets);
    return this.library.change('lockNets', { design: this.placement.name, label, nets, locked });
  }

  discard(): Promise<unknown> {
    return this.library.change('discardRoutes', { design: this.placement.name });
  }

  close(): void {
    for (const job of [this.job, this.stored.job, this.compared?.job]) job?.cancel();
  }

  private async routeAndStore(settings: RouteSettings, nets: number[] | undefined, signal: AbortSignal): Promise<void> {
    const { library, placement } = this;
    await library.saved();
    const args = { design: placement.name, settings, nets };
    const { trial } = await library.job(this.label('Routing', nets), 'route', args, signal);
    if (signal.aborted) return;
    await library.change('adoptRoutes', { trial, label: `${this.label('Route', nets)} with ${nameOf(settings)}` });
  }

  private label(verb: string, nets: number[] | undefined): string {
    const only = nets?.length === 1 && this.placement.netNames[nets[0]].slice(0, 200);
    return `${verb} ${nets ? only || plural(nets.length, 'net') : 'all nets'}`;
  }
}
