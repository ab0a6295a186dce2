// A design that is open: the DEF that the library keeps, and where its cells stand now.
import { range, remember, unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Markers } from '../../../check/placement/markers.ts';
import type { Design, Instance, Nets } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import { placedAt, withRecord } from '../../../db/moves.ts';
import type { Move, Mover, Place } from '../../../db/moves.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { Routes } from '../../../db/routes.ts';
import type { Def } from '../../../formats/def/def.ts';
import { writeDef } from '../../../formats/def/write.ts';
import { Waivers } from '../../../formats/waivers.ts';
import { masterCounts, overInstances } from '../../../report/design/verdict.ts';
import type { MasterCounts } from '../../../report/design/verdict.ts';
import { runSteps } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { withEditViolations } from '../../../runtime/library/edited.ts';
import { verifyLibrary } from '../../../runtime/library/verify.ts';
import type { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { readDesign, readPlaces, readRoutes } from '../../../store/designs.ts';
import type { Change } from '../../../store/edits.ts';
import { coloredLibrary, mayStitch, ofMastersInUse, requireColors } from '../../prepare/index.ts';
import type { MasterVerdict } from '../../prepare/index.ts';
import type { PlacedDesign } from '../../route/index.ts';
import { causesOfMoves } from '../check/causes.ts';
import { orientRows } from '../engine/initial/orient-rows.ts';
import { engineInput } from '../engine/input.ts';
import type { LegalizeInput } from '../engine/input.ts';
import { refill } from '../engine/refill.ts';
import { readStoredDef } from '../inputs.ts';
import { writtenDesign } from '../outputs.ts';
import { losesShift } from '../report/moves.ts';
import { designMarkers } from './design-markers.ts';

export interface DesignCheck extends Markers {
  masters: MasterCounts;
}

export interface DesignView {
  name: string;
  notes: string[];
  /** As in its file, but that the rows face as an export turns them. */
  design: Omit<Design, 'nets' | 'routing'> & { nets: Record<keyof Nets, number[]> };
  netNames: string[];
  /** The nets whose wiring an export drops once a cell on them has moved. */
  routedNets: number[];
  /** The instances that an export recolours, by dropping their MASKSHIFT. */
  recolored: number[];
  /** An export changes it even if no cell is moved. */
  isAmended: boolean;
  moves: Move[];
  routes: Routes;
}

/** A design is checked as a whole to explain some moves if it is this small, or if one instance in this many moves. */
const [SMALL_DESIGN, ONE_IN] = [5000, 50];

export class OpenDesign implements PlacedDesign {
  readonly name: string;
  readonly def: Def;
  private readonly library: OpenLibrary;
  /** With its rows and its masks as an export would write them. */
  private readonly design: Design;
  private readonly unread: string[];
  private readonly recolored: number[];
  /** By the masters in use, which change with the fillers. */
  private readonly masters = new WeakMap<Preparation, Map<string, MasterVerdict>>();
  /** Reading the places of a large design takes too long to do at every move. */
  private stored: { state: string; places: ReadonlyMap<number, Place> } | undefined;
  /** The last check of the design as it stands. */
  private checked: { preparation: Preparation; state: string; result: DesignCheck } | undefined;

  constructor(library: OpenLibrary, name: string) {
    this.library = library;
    this.name = name;
    const { imported, rules } = library.now;
    const { def, unread } = readStoredDef(readDesign(library.file, name).source, imported.library);
    this.def = def;
    this.unread = unread;
    const { cells } = imported.library;
    const instances = def.design.instances.map((instance) =>
      losesShift(instance, cells, rules)
        ? { ...instance, shifts: instance.shifts!.filter(({ layer }) => layer !== rules.pins.layer) }
        : instance,
    );
    this.design = { ...def.design, instances, rows: orientRows(def.design, cells).rows };
    this.recolored = range(instances.length).filter((i) => instances[i] !== def.design.instances[i]);
  }

  private get isAmended(): boolean {
    return this.recolored.length > 0 || this.design.rows.some((row, i) => row !== this.def.design.rows[i]);
  }

  private get isWired(): boolean {
    return !!this.design.routing?.nets.some(({ wires, vias, ports }) => wires.length + vias.length + ports.length > 0);
  }

  places(): ReadonlyMap<number, Place> {
    const { file } = this.library;
    if (this.stored?.state !== file.state) this.stored = { state: file.state, places: readPlaces(file, this.name) };
    return this.stored.places;
  }

  view(): DesignView {
    const { notes, netNames, wiring, fixedNets } = this.def;
    const design = { ...this.design, routing: undefined };
    const { first, instance, pin } = design.nets;
    const nets = { first: [...first], instance: [...instance], pin: [...pin] };
    return {
      name: this.name,
      notes,
      netNames,
      routedNets: unique(wiring.filter((net, i) => i % 3 === 0 && !fixedNets.has(net))),
      recolored: this.recolored,
      isAmended: this.isAmended,
      design: { ...design, nets },
      moves: [...this.places()],
      routes: readRoutes(this.library.file, this.name),
    };
  }

  engineInput(preparation: Preparation): LegalizeInput {
    return engineInput(this.design, preparation, this.coloredLibrary(preparation).technology);
  }

  private coloredLibrary(preparation: Preparation): Library {
    requireColors(preparation, this.def);
    return coloredLibrary(this.library.now.imported.library, preparation);
  }

  /** Checks the design as an export would write it, or with `original`, as its DEF has it. */
  async markers(preparation: Preparation, original: boolean, context: JobContext): Promise<DesignCheck> {
    const [library, { rules }] = [this.coloredLibrary(preparation), preparation.deck];
    const places = this.places();
    // A report counts what the design came with in full.
    const waivers = original ? [] : this.library.waivers;
    const { state } = this.library.file;
    if (!original && this.checked?.preparation === preparation && this.checked.state === state)
      return this.checked.result;
    const { design, stripped } =
      original || (places.size === 0 && !this.isAmended)
        ? { design: this.def.design, stripped: [] }
        : await this.written(places, preparation, context);
    const placed = { design, library, rules, waivers, stripped: [...stripped].map((net) => this.def.netNames[net]) };
    const markers = await designMarkers(placed, this.library.whileOpen(context));
    const [own, waiving] = [this.checkMasters(design, library, preparation), new Waivers(waivers)];
    const waived = own.nativeConflicts.filter((conflict) => waiving.matches(conflict));
    const result = {
      ...markers,
      nativeConflicts: markers.nativeConflicts - overInstances(design, library.cells, waived),
      unchecked: [...this.unread, ...markers.unchecked],
      masters: masterCounts(waiving.remaining(own.violations)),
    };
    if (!original) this.checked = { preparation, state, result };
    return result;
  }

  /** As an export would write it. */
  async written(
    places: ReadonlyMap<number, Place>,
    preparation: Preparation,
    context: JobContext,
  ): Promise<ReturnType<typeof writtenDesign>> {
    const library = this.coloredLibrary(preparation);
    const input = engineInput(this.def.design, preparation, library.technology);
    return writtenDesign(this.def, await runSteps(refill(input, places), context), library, preparation.deck.rules);
  }

  /** The legaliser's moves, each with its causes. */
  async explained(moves: readonly Move[], preparation: Preparation, context: JobContext): Promise<Move[]> {
    if (moves.length === 0) return [];
    const places = this.places();
    const next = new Map([...places, ...moves]);
    const standing = (all: ReadonlyMap<number, Place | null>): Instance[] =>
      this.design.instances.map((instance, i) =>
        all.get(i)?.lifted ? { ...instance, unplaced: true } : placedAt(instance, all.get(i) ?? undefined),
      );
    // Only the whole check sees what a cell breaks with the wiring, and that is too slow for a few cells of many.
    const isWorthChecking = this.isWired && this.design.instances.length < SMALL_DESIGN + ONE_IN * moves.length;
    const violations = isWorthChecking ? (await this.markers(preparation, false, context)).listed : [];
    const moved = {
      before: { ...this.design, instances: standing(places) },
      after: standing(next),
      library: this.coloredLibrary(preparation),
      rules: preparation.deck.rules,
      known: { violations, isComplete: false },
    };
    const causes = await runSteps(causesOfMoves(moved), context);
    return moves.map(([index, place]) => [index, place && { ...place, causes: causes.get(index) }]);
  }

  async placedDef(places: ReadonlyMap<number, Place>, preparation: Preparation, context: JobContext): Promise<Buffer> {
    const { cells, technology } = this.coloredLibrary(preparation);
    const result = await runSteps(refill(engineInput(this.def.design, preparation, technology), places), context);
    return writeDef(this.def, { ...result, cells, stripped: new Set(), fixedLayer: preparation.deck.rules.pins.layer });
  }

  private checkMasters(design: Design, library: Library, preparation: Preparation): MasterVerdict {
    const used = unique(design.instances.map(({ master }) => master)).sort((a, b) => a - b);
    const known = remember(this.masters, preparation, () => new Map<string, MasterVerdict>());
    return remember(known, used.join(), () => {
      const loaded = this.library.loaded();
      const inUse = { ...library, cells: used.map((master) => library.cells[master]) };
      const verdict = withEditViolations(
        verifyLibrary({ ...loaded, library: inUse }, { edges: false, mayStitch }),
        loaded,
      );
      return ofMastersInUse(verdict, design, library.cells, preparation.deck.rules);
    });
  }

  move(label: string, moves: readonly Move[], mover: Mover): Update {
    const places = this.places();
    const changes = [...new Map(moves)].map(([index, place]): Change => {
      const instance = this.def.design.instances.at(index);
      if (!instance) throw new InputError(this.name, `the design has no instance number ${index}.`);
      if (instance.fixed) throw new InputError(this.name, `${instance.name} is FIXED in the design's file.`);
      const before = places.get(index);
      return [String(index), before ?? null, place && withRecord(place, before, instance, mover)];
    });
    const update = this.library.commit({ label, subject: `design:${this.name}`, changes });
    const now = new Map(places);
    for (const [index, place] of update.design?.moves ?? [])
      if (place) now.set(index, place);
      else now.delete(index);
    this.stored = { state: this.library.file.state, places: now };
    return update;
  }
}
