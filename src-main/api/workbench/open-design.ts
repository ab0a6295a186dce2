// A design that is open: the DEF that the library keeps, and where its cells stand now.
import { checkPlacement } from '../../check/placement/index.ts';
import { markersOf } from '../../check/placement/markers.ts';
import type { Markers } from '../../check/placement/markers.ts';
import type { LegalizeInput } from '../../engines/legalize/catalog.ts';
import type { Def } from '../../formats/def/def.ts';
import { readDef } from '../../formats/def/read.ts';
import { InputError } from '../../model/errors.ts';
import type { Library } from '../../model/library.ts';
import { placedAt } from '../../model/moves.ts';
import type { Move, Place } from '../../model/moves.ts';
import type { Preparation } from '../../model/preparation.ts';
import { readDesign, readPlaces } from '../../store/designs.ts';
import type { Change } from '../../store/edit-log.ts';
import { requireColors } from '../deliver.ts';
import { engineInput } from '../legalize.ts';
import type { OpenLibrary } from './open-library.ts';
import type { DesignView, Update } from './views.ts';

const MAX_MARKERS = 100_000;

export class OpenDesign {
  readonly name: string;
  readonly def: Def;
  private readonly library: OpenLibrary;

  constructor(library: OpenLibrary, name: string) {
    this.library = library;
    this.name = name;
    this.def = readDef(readDesign(library.file, name).source, library.now.imported.library);
    // An export drops the shifts of the masks that the masters fix, so the workbench shows none.
    for (const instance of this.def.design.instances)
      if (library.now.imported.library.cells[instance.master].inRows) {
        instance.shifts &&= instance.shifts.filter(({ layer }) => layer !== library.now.rules.pins.layer);
        instance.shifted &&= instance.shifts!.map(({ layer }) => layer);
      }
  }

  places(): Map<number, Place> {
    return readPlaces(this.library.file, this.name);
  }

  view(): DesignView {
    const { design, notes, netNames } = this.def;
    const { first, instance, pin } = design.nets;
    const nets = { first: [...first], instance: [...instance], pin: [...pin] };
    return { name: this.name, notes, netNames, design: { ...design, nets }, moves: [...this.places()] };
  }

  engineInput(preparation: Preparation): LegalizeInput {
    return engineInput(this.def.design, preparation, this.coloredLibrary(preparation), undefined);
  }

  private coloredLibrary(preparation: Preparation): Library {
    requireColors(preparation, this.def);
    const { cells } = preparation;
    return { technology: this.library.now.imported.library.technology, cells: cells.map(({ exported }) => exported) };
  }

  /** The faults of the placement as it stands, or as its file has it. */
  markers(preparation: Preparation, original: boolean): Markers {
    const places = original ? new Map<number, Place>() : this.places();
    const instances = this.def.design.instances.flatMap((instance, i) =>
      places.get(i)?.lifted ? [] : [placedAt(instance, places.get(i))],
    );
    const design = { ...this.def.design, instances };
    const terms = { maxListed: MAX_MARKERS };
    return markersOf(checkPlacement(design, this.coloredLibrary(preparation), preparation.deck.rules, terms));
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
