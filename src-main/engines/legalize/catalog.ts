// Every way in which a master can stand, each made once.
import type { CellAccess } from '../../model/access.ts';
import type { Cell } from '../../model/cell.ts';
import { range, remember } from '../../model/collections.ts';
import type { CellColoring, Profile } from '../../model/coloring.ts';
import { placing } from '../../model/design.ts';
import type { Design, Padding } from '../../model/design.ts';
import { boundsOf } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import type { Rules } from '../../model/rules.ts';
import type { EdgeSpacing, Site } from '../../model/technology.ts';
import type { Orientation } from '../../model/transform.ts';
import { patternWiring, placeWiring, promotedWiring } from '../../model/wiring.ts';
import type { Wiring } from '../../model/wiring.ts';
import { bodyOf } from './body.ts';
import type { Body } from './body.ts';

export interface Master {
  /** With the user's edge types only. */
  cell: Cell;
  coloring?: CellColoring;
  access?: CellAccess;
  padding: Padding;
}

export interface LegalizeInput {
  design: Design;
  masters: Master[];
  rules: Rules;
  site: Site;
  profiles: Profile[];
  /** The user's own table. */
  edgeSpacing: EdgeSpacing[];
}

/** A body, and the access wiring on it, if any. */
export interface Look {
  body: Body;
  /** An index into the master's stored patterns; -1 for none. */
  pattern: number;
  wiring?: Wiring & { bounds: Rect };
}

export class Catalog {
  private readonly input: LegalizeInput;
  private readonly plainLooks: Partial<Record<Orientation, Look[]>>[];
  private readonly wiredLooks = new Map<Body, Look[]>();
  private bodies = 0;

  constructor(input: LegalizeInput) {
    this.input = input;
    this.plainLooks = input.masters.map(() => ({}));
  }

  /** With no wiring but what the master's LEF has on masks. */
  plain(master: number, orientation: Orientation, candidate = -1): Look {
    return ((this.plainLooks[master][orientation] ??= [])[candidate + 1] ??= this.makePlain(
      master,
      orientation,
      candidate,
    ));
  }

  /** The master's other candidates. */
  variantsOf({ master, orientation }: Body): Look[] {
    const { coloring } = this.input.masters[master];
    return range(coloring?.candidates.length ?? 0).flatMap((candidate) =>
      candidate === coloring!.chosen ? [] : [this.plain(master, orientation, candidate)],
    );
  }

  /** The body with each of its stored patterns, the vias either way round unless the LEF fixes them. */
  wired(body: Body): Look[] {
    return remember(this.wiredLooks, body, () => {
      const { cell, access } = this.input.masters[body.master];
      const given = promotedWiring(cell, this.input.rules);
      const looks = (access?.patterns ?? []).flatMap((pattern, index) =>
        (given?.vias.length || pattern.vias.length === 0 ? [false] : [false, true]).map((swap) =>
          this.look(body, index, patternWiring(pattern, access!.obstacles, swap, Boolean(given?.wires.length))),
        ),
      );
      return looks.length > 0 ? looks : [this.plain(body.master, body.orientation, body.candidate)];
    });
  }

  private makePlain(master: number, orientation: Orientation, candidate: number): Look {
    const { cell, coloring } = this.input.masters[master];
    const body = bodyOf(
      { id: this.bodies++, master, orientation, candidate },
      cell,
      coloring,
      this.input.site.height,
      this.input.rules.pins.layer,
    );
    return this.look(body, -1, cell.inRows ? promotedWiring(cell, this.input.rules) : undefined);
  }

  private look(body: Body, pattern: number, wiring: Wiring | undefined): Look {
    const turned = wiring && placeWiring(wiring, placing(this.input.masters[body.master].cell, body.orientation));
    const rects = turned ? [...turned.wires, ...turned.vias].map(({ rect }) => rect).concat(turned.obstacles) : [];
    return { body, pattern, wiring: rects.length > 0 ? { ...turned!, bounds: boundsOf(rects) } : undefined };
  }
}
