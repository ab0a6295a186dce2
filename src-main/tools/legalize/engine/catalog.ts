// Every way in which a master can stand, each made once.
import { range, remember } from '../../../base/collections.ts';
import type { CellAccess } from '../../../db/access.ts';
import type { Cell } from '../../../db/cell.ts';
import type { AbutmentTable, CellColoring } from '../../../db/coloring.ts';
import { placing } from '../../../db/design.ts';
import type { Design, Padding } from '../../../db/design.ts';
import type { Rules } from '../../../db/rules.ts';
import type { EdgeSpacing, Site } from '../../../db/technology.ts';
import type { Part, Wiring } from '../../../db/wiring.ts';
import { boundsOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { Orientation } from '../../../geometry/transform.ts';
import { EVERY_SIDE, metalOf } from '../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../solve/clearance/metal.ts';
import { Spacing } from '../../../solve/clearance/spacing.ts';
import type { SpacingTerms } from '../../../solve/clearance/spacing.ts';
import { bodyOf } from './body.ts';
import type { Body } from './body.ts';
import { patternWiring, placeWiring, promotedWiring } from './cell-wiring.ts';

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
  technology: SpacingTerms;
  abutment: AbutmentTable;
  /** The user's own table. */
  edgeSpacing: EdgeSpacing[];
}

/** A body, and the access wiring on it, if any. */
export interface Look {
  body: Body;
  /** An index into the master's stored patterns; -1 for none. */
  pattern: number;
  wiring?: Wiring & { bounds: Rect };
  /** The pattern's wires and vias. */
  parts: CellMetal[];
}

export class Catalog {
  readonly spacing: Spacing;
  private readonly input: LegalizeInput;
  private readonly plainLooks: Partial<Record<Orientation, Look[]>>[];
  private readonly wiredLooks = new Map<Body, Look[]>();
  private readonly metals = new Map<number, CellMetal[]>();
  private bodies = 0;

  constructor(input: LegalizeInput) {
    this.input = input;
    this.spacing = new Spacing(input.technology);
    this.plainLooks = input.masters.map(() => ({}));
  }

  /** None for a macro, whose shapes are among the die's. */
  metalOf(master: number): CellMetal[] {
    const { cell } = this.input.masters[master];
    return remember(this.metals, master, () =>
      cell.inRows ? metalOf(cell, this.spacing.names, this.input.rules.pins.layer) : [],
    );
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
      { cell, coloring, metal: this.metalOf(master) },
      this.input.site.height,
      this.input.rules.pins.layer,
      this.spacing,
    );
    return this.look(body, -1, cell.inRows ? promotedWiring(cell, this.input.rules) : undefined);
  }

  private look(body: Body, pattern: number, wiring: Wiring | undefined): Look {
    const { cell } = this.input.masters[body.master];
    const { access, via } = this.input.rules;
    const turned = wiring && placeWiring(wiring, placing(cell, body.orientation));
    const rects = turned ? [...turned.wires, ...turned.vias].map(({ rect }) => rect).concat(turned.obstacles) : [];
    const metal = (layer: string, all: readonly Part[]): CellMetal[] =>
      all.map(({ rect, pin: name }) => {
        const pin = cell.pins.findIndex((other) => other.name === name);
        return { layer, rect, ends: EVERY_SIDE, pin: pin < 0 ? undefined : pin, strap: false };
      });
    const parts = pattern < 0 ? [] : [...metal(access.layer, turned!.wires), ...metal(via.layer, turned!.vias)];
    return { body, pattern, parts, wiring: rects.length > 0 ? { ...turned!, bounds: boundsOf(rects) } : undefined };
  }
}
