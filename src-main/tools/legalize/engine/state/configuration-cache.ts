// Makes each configuration of each master once, so that they can be compared by identity.
import { range, remember } from '../../../../base/collections.ts';
import { placing } from '../../../../db/design.ts';
import type { Instance } from '../../../../db/design.ts';
import type { AccessShape, Wiring } from '../../../../db/wiring.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Orientation } from '../../../../geometry/transform.ts';
import { EVERY_SIDE, metalOf } from '../../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import { Spacing } from '../../../../solve/clearance/spacing.ts';
import type { LegalizeInput } from '../input.ts';
import { placeWiring, promotedWiring } from './access-wiring.ts';
import { configurationOf } from './configuration.ts';
import type { Configuration } from './configuration.ts';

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

  /** A macro has none here, since its shapes are among the die's. */
  metalOf(master: number): CellMetal[] {
    const { cell } = this.input.masters[master];
    return remember(this.metals, master, () =>
      cell.inRows ? metalOf(cell, this.spacing.names, this.input.rules.pins.layer) : [],
    );
  }

  /** A configuration without an access pattern. */
  get(master: number, orientation: Orientation, candidate = -1): Configuration {
    return ((this.plain[master][orientation] ??= [])[candidate + 1] ??= this.make(master, orientation, candidate));
  }

  of({ master, orientation }: Instance): Configuration {
    return this.get(master, orientation);
  }

  /** The exported colouring first, and then the master's other candidates. */
  inEveryColoring({ master, orientation }: Configuration): Configuration[] {
    const { coloring } = this.input.masters[master];
    const others = range(coloring?.candidates.length ?? 0).filter((candidate) => candidate !== coloring!.chosen);
    return [-1, ...others].map((candidate) => this.get(master, orientation, candidate));
  }

  /** A configuration with each stored access pattern, and with its vias' masks swapped too, unless the LEF fixes them. */
  withAccess(config: Configuration): Configuration[] {
    return remember(this.wired, config.id, () => {
      const { cell, access } = this.input.masters[config.master];
      const given = promotedWiring(cell, this.input.rules);
      const fixedMasks = Boolean(given?.wires.length);
      const configs = (access?.patterns ?? []).flatMap(({ wires, vias: stored }, index) => {
        const swapped = stored.map((via) => ({ ...via, mask: 3 - via.mask }));
        return (given?.vias.length || stored.length === 0 ? [stored] : [stored, swapped]).map((vias) =>
          this.withWiring(config, index, { wires, vias, obstacles: access!.obstacles, fixedMasks }),
        );
      });
      return configs.length > 0 ? configs : [this.get(config.master, config.orientation, config.candidate)];
    });
  }

  private make(master: number, orientation: Orientation, candidate: number): Configuration {
    const { cell } = this.input.masters[master];
    const identity = { id: this.count++, master, orientation, candidate };
    const config = configurationOf(identity, this.input, this.metalOf(master), this.spacing);
    const wiring = cell.inRows && promotedWiring(cell, this.input.rules);
    return wiring ? this.withWiring(config, -1, wiring) : config;
  }

  private withWiring(config: Configuration, pattern: number, wiring: Wiring): Configuration {
    const { cell } = this.input.masters[config.master];
    const { access, via } = this.input.rules;
    const oriented = placeWiring(wiring, placing(cell, config.orientation));
    const rects = [...oriented.wires, ...oriented.vias].map(({ rect }) => rect).concat(oriented.obstacles);
    const metal = (layer: string, all: readonly AccessShape[]): CellMetal[] =>
      all.map(({ rect, pin: name }) => {
        const pin = cell.pins.findIndex((other) => other.name === name);
        return { layer, rect, ends: EVERY_SIDE, pin: pin < 0 ? undefined : pin, strap: false };
      });
    const accessMetal = pattern < 0 ? [] : [...metal(access.layer, oriented.wires), ...metal(via.layer, oriented.vias)];
    const bounded = rects.length > 0 ? { ...oriented, bounds: boundsOf(rects) } : undefined;
    return { ...config, pattern, accessMetal, wiring: bounded };
  }
}
