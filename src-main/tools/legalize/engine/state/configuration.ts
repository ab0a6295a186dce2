// A configuration is a master in one orientation and one colouring, and perhaps with one access pattern.
import { range, remember, unique } from '../../../../base/collections.ts';
import { isUntyped, lefShapes, onLayer } from '../../../../db/cell.ts';
import type { Cell, Supply } from '../../../../db/cell.ts';
import type { CellColoring, CellEdges } from '../../../../db/coloring.ts';
import { isMirrored, isSideways, isUpright, outlineOf, placing } from '../../../../db/design.ts';
import type { Instance } from '../../../../db/design.ts';
import { pinCentres } from '../../../../db/wirelength.ts';
import type { AccessShape, Wiring } from '../../../../db/wiring.ts';
import { boundsOf } from '../../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../../geometry/rect.ts';
import { applyToRect } from '../../../../geometry/transform.ts';
import type { Orientation, Transform } from '../../../../geometry/transform.ts';
import { EVERY_SIDE, metalOf, placeMetal } from '../../../../solve/clearance/metal.ts';
import type { CellMetal } from '../../../../solve/clearance/metal.ts';
import { Spacing } from '../../../../solve/clearance/spacing.ts';
import { stubsOf } from '../../../coloring/index.ts';
import type { LegalizeInput } from '../input.ts';
import { placeWiring, promotedWiring } from './access-wiring.ts';

/** Touching shapes of the pin layer, which take one mask. */
export interface Feature {
  rects: Rect[];
  /** Its shapes other than the straps of a rail. */
  stubs: Rect[];
  bounds: Rect;
  mask: number;
  /** If it is a rail: its supply and the bounds of its straps. */
  rail?: { supply: Supply; band: Rect };
  /** The indices of the rails that it has a native conflict with. */
  nativeWith: number[];
}

/** Coordinates are from the lower left corner of the oriented cell. */
export interface Configuration {
  /** Shared by the configurations that differ only in their access pattern. */
  id: number;
  master: number;
  orientation: Orientation;
  /** An index into the master's candidates; -1 for the exported one. */
  candidate: number;
  width: number;
  height: number;
  /** The centre of each pin. */
  pins: Point[];
  features: Feature[];
  /** Its shapes on all layers that have spacing rules. */
  metal: CellMetal[];
  /** Of its outline and its metal. */
  bounds: Rect;
  /** The layers on which other shapes must keep clear of its metal. */
  layers: string[];
  /** The user's edge types on its left and its right. */
  edgeTypes: [TypedEdge[], TypedEdge[]];
  /** Its edge profiles on the left and on the right, from its lowest row up. */
  profiles?: [number[], number[]];
  /** An index into the master's stored access patterns; -1 for none. */
  pattern: number;
  /** The wires and vias of that pattern, or else those that the master's LEF has on masks. */
  wiring?: Wiring & { bounds: Rect };
  /** The pattern's wires and vias, in the form that the LEF's spacing rules take. */
  accessMetal: CellMetal[];
}

interface TypedEdge {
  name: string;
  span: Interval;
}

/** Makes each configuration of each master once, so that they can be compared by identity. */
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
    const { masters, site, rules } = this.input;
    const { cell, coloring } = masters[master];
    const transform = placing(cell, orientation);
    const [, , width, height] = outlineOf({ x: 0, y: 0, orientation }, cell);
    const chosen = candidate < 0 ? (coloring?.chosen ?? 0) : candidate;
    const [left, right] = isMirrored(orientation) ? (['right', 'left'] as const) : (['left', 'right'] as const);
    const edges = isSideways(orientation) ? undefined : coloring?.edges[chosen];
    const upward = (profiles: number[]): number[] => (isUpright(orientation) ? profiles : profiles.toReversed());
    const metal = this.metalOf(master).map((one) => placeMetal(one, transform));
    const config: Configuration = {
      id: this.count++,
      master,
      orientation,
      candidate,
      width,
      height,
      pins: pinCentres(cell, orientation),
      features: [
        ...(coloring ? coloredFeatures(coloring, chosen, transform) : []),
        ...(cell.inRows ? [] : macroFeatures(cell, rules.pins.layer, transform)),
      ],
      metal,
      bounds: boundsOf([[0, 0, width, height], ...metal.map(({ rect }) => rect)]),
      layers: unique(metal.flatMap((one) => this.spacing.partnersOf(one.layer))),
      edgeTypes: [typedEdges(cell, left, orientation, site.height), typedEdges(cell, right, orientation, site.height)],
      profiles: edges && [upward(edges[left]), upward(edges[right])],
      pattern: -1,
      wiring: undefined,
      accessMetal: [],
    };
    const wiring = cell.inRows && promotedWiring(cell, rules);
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

function coloredFeatures(coloring: CellColoring, candidate: number, transform: Transform): Feature[] {
  const orient = (rect: Rect): Rect => applyToRect(transform, rect);
  return coloring.features.map((feature, i) => {
    const rects = feature.rects.map(orient);
    const others = coloring.conflicts[candidate].flatMap(({ a, b }) => (a === i ? [b] : b === i ? [a] : []));
    return {
      rects,
      stubs: stubsOf(feature).map(orient),
      bounds: boundsOf(rects),
      mask: coloring.candidates[candidate][i],
      rail: feature.rail && { supply: feature.rail, band: orient(boundsOf(feature.straps)) },
      nativeWith: others.filter((other) => coloring.features[other].rail),
    };
  });
}

/** Sidewall does not colour a macro, but its LEF may have masks. */
function macroFeatures(cell: Cell, layer: string, transform: Transform): Feature[] {
  return onLayer(lefShapes(cell), layer).flatMap(({ rects: drawn, mask }) => {
    const rects = drawn.map((rect) => applyToRect(transform, rect));
    return mask && rects.length > 0 ? [{ rects, stubs: rects, bounds: boundsOf(rects), mask, nativeWith: [] }] : [];
  });
}

/** The edge types on one side of a master. A row of it that has none is of the type DEFAULT. */
function typedEdges(cell: Cell, side: keyof CellEdges, orientation: Orientation, rowHeight: number): TypedEdge[] {
  const height = isSideways(orientation) ? cell.width : cell.height;
  const typed = cell.edgeTypes.filter((type) => type.side === side && !isSideways(orientation));
  const rows = range(cell.inRows ? Math.ceil(height / rowHeight) : 1).map((row) => row + 1);
  const untyped = rows.flatMap((row) =>
    isUntyped(typed, side, row) ? { name: 'DEFAULT', row: cell.inRows ? row : 0 } : [],
  );
  return [...typed, ...untyped].map(({ name, row }) => {
    const [lo, hi] = row ? [(row - 1) * rowHeight, row * rowHeight] : [0, height];
    return { name, span: isUpright(orientation) ? [lo, hi] : [height - hi, height - lo] };
  });
}
