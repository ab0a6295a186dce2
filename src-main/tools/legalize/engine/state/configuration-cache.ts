// Every way in which a master can stand, each made once.
import { range, remember } from '../../../../base/collections.ts';
import type { CellAccess } from '../../../../db/access.ts';
import type { Cell } from '../../../../db/cell.ts';
import type { AbutmentTable, CellColoring } from '../../../../db/coloring.ts';
import { placing } from '../../../../db/design.ts';
import type { Design, Padding } from '../../../../db/design.ts';
import type { Rules } from '../../../../db/rules.ts';
import type { EdgeSpacing, Site } from '../../../../db/technology.ts';
import type { Part, Wiring } from '../../../../db/wiring.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Orientation } from '../../../../geometry/transform.ts';
import { EVERY_SIDE, metalOf } from '../../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import { Spacing } from '../../../../solve/clearance/spacing.ts';
import type { SpacingTerms } from '../../../../solve/clearance/spacing.ts';
import { patternWiring, placeWiring, promotedWiring } from './access-wiring.ts';
import { configurationOf } from './configuration.ts';
import type { Configuration } from './configuration.ts';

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

export class ConfigurationCache {
  readonly spacing: Spacing;
  private readonly input: LegalizeInput;
  private readonly plain: Partial<Record<Orientation, Configuration[]>>[];
  private readonly wired = new Map<number, Configuration[]>();
  private readonly metals = new Map<number, CellMetal[]>();
  private count = 0;

  constructor(input: LegalizeInput) {
    this.input = input;
    this.spacing = new Spacing(input.technology);
    this.plain = input.masters.map(() => ({}));
  }

  /** None for a macro, whose shapes are among the die's. */
  metalOf(master: number): CellMetal[] {
    const { cell } = this.input.masters[master];
    return remember(this.metals, master, () =>
      cell.inRows ? metalOf(cell, this.spacing.names, this.input.rules.pins.layer) : [],
    );
  }

  /** With no wiring but what the master's LEF has on masks. */
  get(master: number, orientation: Orientation, candidate = -1): Configuration {
    return ((this.plain[master][orientation] ??= [])[candidate + 1] ??= this.make(master, orientation, candidate));
  }

  /** The master's other candidates. */
  variantsOf({ master, orientation }: Configuration): Configuration[] {
    const { coloring } = this.input.masters[master];
    return range(coloring?.candidates.length ?? 0).flatMap((candidate) =>
      candidate === coloring!.chosen ? [] : [this.get(master, orientation, candidate)],
    );
  }

  /** The body with each of its stored patterns, the vias either way round unless the LEF fixes them. */
  withAccess(config: Configuration): Configuration[] {
    return remember(this.wired, config.id, () => {
      const { cell, access } = this.input.masters[config.master];
      const given = promotedWiring(cell, this.input.rules);
      const configs = (access?.patterns ?? []).flatMap((pattern, index) =>
        (given?.vias.length || pattern.vias.length === 0 ? [false] : [false, true]).map((swap) =>
          this.withWiring(config, index, patternWiring(pattern, access!.obstacles, swap, Boolean(given?.wires.length))),
        ),
      );
      return configs.length > 0 ? configs : [this.get(config.master, config.orientation, config.candidate)];
    });
  }

  private make(master: number, orientation: Orientation, candidate: number): Configuration {
    const { cell, coloring } = this.input.masters[master];
    const config = configurationOf(
      { id: this.count++, master, orientation, candidate },
      { cell, coloring, metal: this.metalOf(master) },
      this.input.site.height,
      this.input.rules.pins.layer,
      this.spacing,
    );
    return this.withWiring(config, -1, cell.inRows ? promotedWiring(cell, this.input.rules) : undefined);
  }

  private withWiring(config: Configuration, pattern: number, wiring: Wiring | undefined): Configuration {
    const { cell } = this.input.masters[config.master];
    const { access, via } = this.input.rules;
    const turned = wiring && placeWiring(wiring, placing(cell, config.orientation));
    const rects = turned ? [...turned.wires, ...turned.vias].map(({ rect }) => rect).concat(turned.obstacles) : [];
    const metal = (layer: string, all: readonly Part[]): CellMetal[] =>
      all.map(({ rect, pin: name }) => {
        const pin = cell.pins.findIndex((other) => other.name === name);
        return { layer, rect, ends: EVERY_SIDE, pin: pin < 0 ? undefined : pin, strap: false };
      });
    const accessMetal = pattern < 0 ? [] : [...metal(access.layer, turned!.wires), ...metal(via.layer, turned!.vias)];
    return {
      ...config,
      pattern,
      accessMetal,
      wiring: rects.length > 0 ? { ...turned!, bounds: boundsOf(rects) } : undefined,
    };
  }
}
