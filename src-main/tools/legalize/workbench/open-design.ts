// A design that is open: the DEF that the library keeps, and where its cells stand now.
import { remember } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Markers } from '../../../check/placement/markers.ts';
import type { Design, Nets } from '../../../db/design.ts';
import type { Library } from '../../../db/library.ts';
import type { Move, Place } from '../../../db/moves.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { Routes } from '../../../db/routes.ts';
import type { Rules } from '../../../db/rules.ts';
import type { Def } from '../../../formats/def/def.ts';
import { writeDef } from '../../../formats/def/write.ts';
import { masterCounts } from '../../../report/design/verdict.ts';
import type { MasterCounts } from '../../../report/design/verdict.ts';
import { runSteps } from '../../../runtime/jobs/checkpoint.ts';
import type { JobContext } from '../../../runtime/jobs/context.ts';
import { verifyLibrary } from '../../../runtime/library/verify.ts';
import type { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import type { Update } from '../../../runtime/workbench/views.ts';
import { readDesign, readPlaces, readRoutes } from '../../../store/designs.ts';
import type { Change } from '../../../store/edits.ts';
import { coloredLibrary, mayStitch, ofMastersInUse, requireColors } from '../../prepare/index.ts';
import type { PlacedDesign } from '../../route/index.ts';
import { orientRows } from '../engine/initial/orient-rows.ts';
import { engineInput } from '../engine/input.ts';
import type { LegalizeInput } from '../engine/input.ts';
import { refill } from '../engine/refill.ts';
import { readStoredDef } from '../inputs.ts';
import { writtenDesign } from '../outputs.ts';
import { designMarkers } from './design-markers.ts';

export interface DesignCheck extends Markers {
  masters: MasterCounts;
}

export interface DesignView {
  name: string;
  notes: string[];
  /** It has wiring or ports, which only the check of the whole design judges. */
  isWired: boolean;
  /** As in its file, but that the rows face as an export turns them. */
  design: Omit<Design, 'nets' | 'routing'> & { nets: Record<keyof Nets, number[]> };
  netNames: string[];
  moves: Move[];
  routes: Routes;
}

export class OpenDesign implements PlacedDesign {
  readonly name: string;
  readonly def: Def;
  private readonly library: OpenLibrary;
  /** With its rows oriented as an export would write them. */
  private readonly design: Design;
  private readonly unread: string[];
  private readonly masters = new WeakMap<Preparation, MasterCounts>();

  constructor(library: OpenLibrary, name: string) {
    this.library = library;
    this.name = name;
    const { imported, rules } = library.now;
    const { def, unread } = readStoredDef(readDesign(library.file, name).source, imported.library);
    this.def = def;
    this.unread = unread;
    this.design = { ...def.design, rows: orientRows(def.design, imported.library.cells).rows };
    // An export drops MASKSHIFT on the pin layer, whose masks the masters fix, so the workbench does not show it.
    for (const instance of this.def.design.instances)
      if (imported.library.cells[instance.master].inRows)
        instance.shifts &&= instance.shifts.filter(({ layer }) => layer !== rules.pins.layer);
  }

  places(): Map<number, Place> {
    return readPlaces(this.library.file, this.name);
  }

  view(): DesignView {
    const [{ notes, netNames }, { routing, ...design }] = [this.def, this.design];
    const isWired = !!routing?.nets.some(({ wires, vias, ports }) => wires.length + vias.length + ports.length > 0);
    const { first, instance, pin } = design.nets;
    const nets = { first: [...first], instance: [...instance], pin: [...pin] };
    return {
      name: this.name,
      notes,
      netNames,
      isWired,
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
    const isAsGiven = original || (places.size === 0 && this.design.rows === this.def.design.rows);
    const input = engineInput(this.def.design, preparation, library.technology);
    const { design, stripped } = isAsGiven
      ? { design: this.def.design, stripped: new Set() }
      : writtenDesign(this.def, await runSteps(refill(input, places), context), library, rules);
    const markers = await designMarkers({ design, library, rules }, this.library.whileOpen(context));
    return {
      ...markers,
      unrouted: Math.max(markers.unrouted, stripped.size),
      unchecked: [...this.unread, ...markers.unchecked],
      masters: remember(this.masters, preparation, () => this.checkMasters(library, rules)),
    };
  }

  async placedDef(places: ReadonlyMap<number, Place>, preparation: Preparation, context: JobContext): Promise<Buffer> {
    const { cells, technology } = this.coloredLibrary(preparation);
    const result = await runSteps(refill(engineInput(this.def.design, preparation, technology), places), context);
    return writeDef(this.def, { ...result, cells, stripped: new Set(), fixedLayer: preparation.deck.rules.pins.layer });
  }

  private checkMasters(library: Library, rules: Rules): MasterCounts {
    const used = new Set(this.design.instances.map(({ master }) => master));
    const inUse = { ...library, cells: library.cells.filter((_, i) => used.has(i)) };
    const verdict = verifyLibrary({ ...this.library.loaded(), library: inUse }, { edges: false, mayStitch });
    return masterCounts(ofMastersInUse(verdict, this.design, library.cells, rules).violations);
  }

  move(label: string, moves: readonly Move[]): Update {
    const places = this.places();
    const changes = [...new Map(moves)].map(([index, place]): Change => {
      const instance = this.def.design.instances.at(index);
      if (!instance) throw new InputError(this.name, `the design has no instance number ${index}.`);
      if (instance.fixed) throw new InputError(this.name, `${instance.name} is FIXED in the design's file.`);
      return [String(index), places.get(index) ?? null, place];
    });
    return this.library.commit({ label, subject: `design:${this.name}`, changes });
  }
}
