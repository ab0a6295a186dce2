// The minimum width and spacing of implants along a row. Instances of one flavour (threshold voltage) form one run of
// implant if they abut, or if fillers of that flavour can close the gap between them.
import { maxOf, range, remember } from '../../../../base/collections.ts';
import { floorTo } from '../../../../base/units.ts';
import { lefShapes, onLayer, rectsOf } from '../../../../db/cell.ts';
import { isFiller } from '../../../../db/design.ts';
import type { Layer } from '../../../../db/technology.ts';
import type { Interval } from '../../../../geometry/rect.ts';
import { union } from '../../../../geometry/region.ts';
import { isRuledImplant } from '../../../../solve/clearance/spacing.ts';
import type { LegalizeInput } from '../input.ts';
import type { Configuration } from '../state/configuration.ts';
import type { PlacedInstance } from '../state/instance.ts';

/** The implant layers that run through a cell from side to side. */
interface Flavour {
  layers: Layer[];
  /** The widths of the fillers of this flavour. */
  widths: number[];
  widest: number;
  /** By the flavour that follows it, if any. */
  rules: Map<Flavour | undefined, Record<'width' | 'spacing', number>>;
  fillable: Map<number, boolean>;
}

/** The last run of a row so far, and the number of violations up to it. */
export interface ImplantRun {
  flavour: Flavour;
  end: number;
  length: number;
  violations: number;
  before?: Pick<ImplantRun, 'flavour' | 'end'>;
}

/** How much of the gap from `from` to `to` fillers may take. */
export type FillableLength = (from: number, to: number) => number;

type RowCell = Pick<PlacedInstance, 'config' | 'x'>;

/** The strictest width and spacing of the layers that end where the flavour `next` begins. */
function rulesOf({ layers, rules }: Flavour, next: Flavour | undefined): Record<'width' | 'spacing', number> {
  return remember(rules, next, () => {
    const ending = layers.filter((layer) => !next?.layers.includes(layer));
    const largest = (rule: 'width' | 'spacing'): number => maxOf(ending, (layer) => layer[rule] ?? 0);
    return { width: largest('width'), spacing: largest('spacing') };
  });
}

export class Implants {
  /** Instances this far apart do not affect each other. It is 0 if no implant layer has a rule. */
  readonly reach: number;
  private readonly flavours: Flavour[];
  private readonly step: number;

  constructor({ masters, technology, site }: LegalizeInput) {
    const ruled = technology.layers.filter(isRuledImplant);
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

  /** The part of a row whose implants affect those from `x0` to `x1`. */
  spanAround(x0: number, x1: number): Interval {
    return [x0 - this.reach, x1 + this.reach];
  }

  /** Whether an instance is near enough to a violation at `place` to be a cause of it. */
  isNear({ x, config }: RowCell, place: number): boolean {
    return x < place + this.reach && x + config.width > place - this.reach;
  }

  /** The last run, once another instance is added on the right. */
  advance(run: ImplantRun | undefined, config: Configuration, x: number, roomIn: FillableLength): ImplantRun {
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

  /** The last run of these instances. A run that begins at or before `from` is taken to be long enough. */
  runOf(instances: readonly RowCell[], from: number, roomIn: FillableLength): ImplantRun | undefined {
    return instances.reduce<ImplantRun | undefined>((run, { config, x }) => {
      const next = this.advance(run, config, x, roomIn);
      return x <= from ? { ...next, length: Infinity, violations: 0 } : next;
    }, undefined);
  }

  /** The violations with these instances added. A run that ends at or after `to` is taken to be long enough. */
  violationsWith(start: ImplantRun | undefined, instances: RowCell[], to: number, roomIn: FillableLength): number {
    const run = instances.reduce((last, { config, x }) => this.advance(last, config, x, roomIn), start);
    if (!run || run.end >= to) return run?.violations ?? 0;
    const fill = this.fillFor(run, undefined, roomIn(run.end, run.end + 2 * this.reach));
    return run.violations + Number(fill === undefined);
  }

  /** The x of each violation among the instances from `from` to `to`, which is the end of a run. */
  violationsIn(instances: readonly RowCell[], [from, to]: Interval, roomIn: FillableLength): number[] {
    const places: number[] = [];
    let run: ImplantRun | undefined;
    for (const { config, x } of instances) {
      const next = this.advance(run, config, x, roomIn);
      if (run && x > from) places.push(...range(next.violations - run.violations).map(() => run!.end));
      run = x <= from ? { ...next, length: Infinity } : next;
    }
    return run && this.violationsWith(run, [], to, roomIn) > run.violations ? [...places, run.end] : places;
  }

  /** The least length of fillers that makes a run wide enough, if there is room for it. */
  private fillFor({ flavour, length }: ImplantRun, next: Flavour | undefined, room: number): number | undefined {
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
