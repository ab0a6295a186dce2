// The width and the spacing of implants along a row. Cells of one flavour that abut make one run, and so do those with
// a gap between them that fillers of that flavour can close.
import { range, remember } from '../../../../base/collections.ts';
import { floorTo } from '../../../../base/units.ts';
import { lefShapes, onLayer, rectsOf } from '../../../../db/cell.ts';
import { isFiller } from '../../../../db/design.ts';
import type { Layer } from '../../../../db/technology.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { union } from '../../../../geometry/region.ts';
import type { Configuration } from '../state/configuration.ts';
import type { LegalizeInput } from '../state/configuration-cache.ts';

/** The implant layers that run through a cell from side to side. */
interface Flavour {
  layers: Layer[];
  /** Those of its fillers. */
  widths: number[];
  widest: number;
  /** By the flavour that follows it, if any. */
  rules: Map<Flavour | undefined, Record<'width' | 'spacing', number>>;
  fillable: Map<number, boolean>;
}

/** The last run of a row so far, and the violations up to it. */
export interface Run {
  flavour: Flavour;
  end: number;
  length: number;
  violations: number;
  before?: Pick<Run, 'flavour' | 'end'>;
}

/** How much of the gap from `from` to `to` fillers may take. */
export type FillableLength = (from: number, to: number) => number;

export interface RowCell {
  config: Configuration;
  x: number;
}

/** The largest rules of the layers that end where `next` begins. */
function rulesOf({ layers, rules }: Flavour, next: Flavour | undefined): Record<'width' | 'spacing', number> {
  if (!rules.has(next)) {
    const ending = layers.filter((layer) => !next?.layers.includes(layer));
    const [width, spacing] = (['width', 'spacing'] as const).map((rule) =>
      Math.max(0, ...ending.map((layer) => layer[rule] ?? 0)),
    );
    rules.set(next, { width, spacing });
  }
  return rules.get(next)!;
}

export class Implants {
  /** Cells this far apart are nothing to each other. It is 0 if the library has no rule. */
  readonly reach: number;
  private readonly flavours: Flavour[];
  private readonly step: number;

  constructor({ masters, technology, site }: LegalizeInput) {
    const ruled = technology.layers.filter(
      ({ purpose, width, spacing }) => purpose === 'implant' && (width ?? spacing),
    );
    const known = new Map<string, Flavour>();
    this.step = site.width;
    this.flavours = masters.map(({ cell }) => {
      const layers = (cell.inRows ? ruled : []).filter(({ name }) =>
        union(rectsOf(onLayer(lefShapes(cell), name))).some((rect) => rect[0] <= 0 && rect[2] >= cell.width),
      );
      const flavour = remember(known, layers.map(({ name }) => name).join(), () => ({
        layers,
        widths: [],
        widest: 0,
        rules: new Map(),
        fillable: new Map(),
      }));
      if (isFiller(cell) && cell.height === site.height && cell.width > 0) flavour.widths.push(cell.width);
      flavour.widest = Math.max(0, ...flavour.widths);
      return flavour;
    });
    const used = [...known.values()].flatMap(({ layers }) => layers);
    this.reach = Math.max(0, ...used.flatMap(({ width = 0, spacing = 0 }) => [width, spacing]));
  }

  /** With one more cell on its right. */
  advance(run: Run | undefined, config: Configuration, x: number, roomIn: FillableLength): Run {
    const [flavour, end] = [this.flavours[config.master], x + config.width];
    const room = roomIn(run?.end ?? x - this.reach, x);
    if (!run) return { flavour, end, length: config.width + this.mostFill(flavour, room), violations: 0 };
    const gap = x - run.end;
    if (flavour === run.flavour && (gap <= 0 || (room >= gap && this.canFill(flavour, gap))))
      return { ...run, end, length: run.length + end - run.end };

    const taken = this.fillFor(run, gap > 0 ? undefined : flavour, room);
    const last = run.flavour === flavour ? run : run.before?.flavour === flavour ? run.before : undefined;
    const isNear =
      last !== undefined && x - last.end < rulesOf(flavour, last === run ? undefined : run.flavour).spacing;
    return {
      flavour,
      end,
      length: config.width + this.mostFill(flavour, room - (taken ?? 0)),
      violations: run.violations + Number(taken === undefined) + Number(isNear),
      before: { flavour: run.flavour, end: run.end },
    };
  }

  /** The run of these cells, from left to right. One that begins at `from` or before it is taken to be long enough. */
  follow(instances: readonly RowCell[], from: number, roomIn: FillableLength): Run | undefined {
    return instances.reduce<Run | undefined>((run, { config, x }) => {
      const next = this.advance(run, config, x, roomIn);
      return x <= from ? { ...next, length: Infinity, violations: 0 } : next;
    }, undefined);
  }

  /** All the violations, with these cells after the run. One that ends at `to` or beyond it is taken to be long enough. */
  finish(start: Run | undefined, instances: readonly RowCell[], to: number, roomIn: FillableLength): number {
    const run = instances.reduce((last, { config, x }) => this.advance(last, config, x, roomIn), start);
    if (!run) return 0;
    return (
      run.violations +
      Number(run.end < to && this.fillFor(run, undefined, roomIn(run.end, run.end + 2 * this.reach)) === undefined)
    );
  }

  /** Where the violations among the cells from `from` to `to` are: at the end of a run each. */
  violationsIn(instances: readonly RowCell[], [from, to]: Interval, roomIn: FillableLength): number[] {
    const places: number[] = [];
    let run: Run | undefined;
    for (const { config, x } of instances) {
      const next = this.advance(run, config, x, roomIn);
      if (run && x > from) places.push(...range(next.violations - run.violations).map(() => run!.end));
      run = x <= from ? { ...next, length: Infinity } : next;
    }
    return run && this.finish(run, [], to, roomIn) > run.violations ? [...places, run.end] : places;
  }

  /** The least fill that makes a run wide enough, if that fits. */
  private fillFor({ flavour, length }: Run, next: Flavour | undefined, room: number): number | undefined {
    const need = rulesOf(flavour, next).width - length;
    for (let fill = 0; fill <= Math.min(room, Math.max(0, need) + flavour.widest); fill += this.step)
      if (fill >= need && this.canFill(flavour, fill)) return fill;
    return undefined;
  }

  private mostFill(flavour: Flavour, room: number): number {
    let fill = floorTo(Math.min(room, this.reach + flavour.widest), this.step);
    while (fill > 0 && !this.canFill(flavour, fill)) fill -= this.step;
    return fill;
  }

  private canFill(flavour: Flavour, length: number): boolean {
    const { widths, fillable } = flavour;
    for (let at = fillable.size * this.step; at <= length; at += this.step)
      fillable.set(at, at === 0 || widths.some((width) => fillable.get(at - width)));
    return fillable.get(length) ?? false;
  }
}
