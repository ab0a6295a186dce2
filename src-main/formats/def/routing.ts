// The wires and vias of NETS and SPECIALNETS.
import { count } from '../../base/text.ts';
import { rectOf } from '../../geometry/rect.ts';
import type { Point } from '../../geometry/rect.ts';
import { compose, ORIENTATIONS, shift } from '../../geometry/transform.ts';
import type { Orientation, Transform } from '../../geometry/transform.ts';
import type { Drawing, Stamp } from './drawing.ts';
import { readMask, readShapeOptions, shapeMask } from './masks.ts';
import type { MaskWord } from './masks.ts';
import { atWiring, passNetOption, passSpecialNetOption, WIRING_STATES } from './net-options.ts';
import { MAX_NUMBER } from './scanner.ts';
import type { Scanner } from './scanner.ts';
import { wireShapes } from './wire.ts';
import type { Pen, Stop } from './wire.ts';
import type { WireRule, WireRules } from './wire-rules.ts';

/** A wire as the file has it. Only a special net's has a width of its own. */
interface Run {
  layer: string;
  position: number;
  stops: Stop[];
  width?: number;
  taper?: WireRule;
  /** That of its subnet. */
  rule?: WireRule;
  pen?: Pen;
  mask: number;
}

const TURNS = Object.keys(ORIENTATIONS) as Orientation[];

export class RoutingReader {
  private readonly scanner: Scanner;
  private readonly drawing: Drawing;
  private readonly rules: WireRules;
  /** They wait for the end of their net, which may name its rule last. */
  private runs: Run[] = [];

  constructor(scanner: Scanner, drawing: Drawing, rules: WireRules) {
    this.scanner = scanner;
    this.drawing = drawing;
    this.rules = rules;
  }

  net(): void {
    const { scanner } = this;
    let rule: WireRule | undefined;
    let isLoose = true;
    this.passHead();
    while (scanner.accept('+')) {
      isLoose &&= !scanner.is('FIXED') && !scanner.is('COVER');
      if (this.acceptState()) this.paths(false);
      else if (scanner.accept('NONDEFAULTRULE')) rule = this.rule();
      else if (scanner.accept('SUBNET')) isLoose = this.subnet() && isLoose;
      else passNetOption(scanner);
    }
    this.finish(rule, isLoose);
  }

  specialNet(): void {
    const { scanner, drawing } = this;
    let mask: MaskWord;
    this.passHead();
    while (scanner.accept('+')) {
      const position = scanner.start;
      const isRect = scanner.accept('RECT');
      if (isRect || scanner.accept('POLYGON')) {
        drawing.add({ shapes: [drawing.readShape(isRect, mask)], position });
        mask = undefined;
      } else if (scanner.accept('VIA')) {
        this.viasAtPoints(mask);
        mask = undefined;
      } else if (scanner.accept('MASK')) mask = readMask(scanner);
      else if (this.acceptState() || (scanner.accept('SHIELD') && scanner.name())) {
        if (!scanner.atOptionEnd) this.paths(true);
      } else passSpecialNetOption(scanner);
    }
    this.finish();
  }

  /** A via's name, and then every point at which it stands. */
  viasAtPoints(mask?: MaskWord): void {
    const { scanner, drawing } = this;
    const position = scanner.start;
    const { shapes } = drawing.via(scanner.name(), readShapeOptions(scanner, mask)?.digits ?? '', position);
    const turn = this.turn();
    do drawing.add({ shapes, position, isVia: true, transform: compose(shift(...scanner.point()), turn) });
    while (scanner.is('('));
  }

  /** The name and the connections, which the first pass has read. */
  private passHead(): void {
    this.scanner.skip();
    while (this.scanner.accept('(')) this.scanner.skipPast(')');
  }

  private acceptState(): boolean {
    return WIRING_STATES.some((state) => this.scanner.accept(state));
  }

  private turn(): Transform {
    const { scanner } = this;
    return ORIENTATIONS[(scanner.end - scanner.start <= 2 && TURNS.find((word) => scanner.accept(word))) || 'N'];
  }

  private rule(): WireRule {
    const { start } = this.scanner;
    const name = this.scanner.name();
    const { named, standard } = this.rules;
    return named.get(name) ?? (name === 'DEFAULT' ? standard : this.drawing.unknown('rule', name, named.keys(), start));
  }

  /** Gives whether its wiring may move. */
  private subnet(): boolean {
    const { scanner } = this;
    const first = this.runs.length;
    let rule: WireRule | undefined;
    let isLoose = true;
    this.passHead();
    while (!scanner.atOptionEnd) {
      isLoose &&= !scanner.is('FIXED') && !scanner.is('COVER');
      if (scanner.accept('NONDEFAULTRULE')) rule = this.rule();
      else if (this.acceptState()) this.paths(false);
      else scanner.unexpected('wiring');
    }
    for (const run of this.runs.slice(first)) run.rule = rule;
    return isLoose;
  }

  private paths(isSpecial: boolean): void {
    const { scanner } = this;
    do {
      const run: Run = { position: scanner.start, layer: this.drawing.readLayer(), stops: [], mask: 0 };
      if (isSpecial) run.width = scanner.size();
      while (!scanner.is('(')) {
        scanner.accept('+');
        if (scanner.accept('TAPER')) run.taper = this.rules.standard;
        else if (scanner.accept('TAPERRULE')) run.taper = this.rule();
        else if (scanner.accept('SHAPE')) scanner.name();
        else if (scanner.accept('MASK')) run.mask = shapeMask(scanner, readMask(scanner));
        else if (scanner.accept('STYLE')) run.pen = this.pen();
        else scanner.unexpected('a point');
      }
      this.path(run);
    } while (scanner.accept('NEW'));
  }

  private pen(): Pen {
    const { scanner } = this;
    const { start } = scanner;
    const style = scanner.count();
    return this.rules.pens.get(style) ?? scanner.fail(`STYLE ${style} is not in STYLES.`, undefined, start);
  }

  private path(run: Run): void {
    const { scanner, drawing } = this;
    while (!scanner.atOptionEnd && !scanner.is('NEW') && !atWiring(scanner)) {
      const position = scanner.start;
      const mask = scanner.accept('MASK') ? readMask(scanner) : undefined;
      if (scanner.is('(')) extend(run.stops, this.stop(mask ? shapeMask(scanner, mask) : run.mask));
      else if (scanner.accept('VIRTUAL')) run = this.restart(run, { stops: [this.stop(0)] });
      else if (scanner.accept('RECT')) {
        scanner.expect('(');
        const rects = [rectOf([scanner.length(), scanner.length()], [scanner.length(), scanner.length()])];
        scanner.expect(')');
        const shapes = [{ layer: run.layer, mask: shapeMask(scanner, mask), rects }];
        drawing.add({ shapes, position, transform: shift(...scanner.last!) });
      } else {
        const { shapes, metals } = drawing.via(scanner.name(), mask?.digits ?? '', position);
        const [x, y] = scanner.last!;
        const transform = compose(shift(x, y), this.turn());
        drawing.add({ shapes, position, isVia: true, transform, array: this.array([x, y]) });
        // The path goes on from the via's other side. A taper or a mask was for the layer that it leaves.
        const layer = (metals.includes(run.layer) && metals.find((metal) => metal !== run.layer)) || run.layer;
        const stops = [{ x, y, mask: 0 }];
        run = this.restart(run, layer === run.layer ? { stops } : { stops, layer, taper: undefined, mask: 0 });
      }
    }
    this.keep(run);
  }

  private restart(run: Run, change: Partial<Run>): Run {
    this.keep(run);
    return { ...run, ...change };
  }

  private keep(run: Run): void {
    if (run.stops.length > 1 && this.drawing.wants(run.layer)) this.runs.push(run);
  }

  private stop(mask: number): Stop {
    const { scanner } = this;
    scanner.expect('(');
    const [x, y] = scanner.coordinates();
    const extension = scanner.is(')') ? undefined : scanner.size();
    scanner.expect(')');
    return { x, y, extension, mask };
  }

  private array([x, y]: Point): Stamp['array'] {
    const { scanner } = this;
    const { start } = scanner;
    if (!scanner.accept('DO')) return undefined;
    const columns = scanner.count(1);
    scanner.expect('BY');
    const rows = scanner.count(1);
    scanner.expect('STEP');
    const step: Point = [scanner.length(), scanner.length()];
    if (
      [x + (columns - 1) * step[0], y + (rows - 1) * step[1]].some((far) => Math.abs(far) > MAX_NUMBER * scanner.unit)
    )
      scanner.fail(`a via array reaches past DEF's limit of ${count(MAX_NUMBER)} for a coordinate.`, undefined, start);
    return { columns, rows, step };
  }

  private finish(netRule?: WireRule, loose = false): void {
    const { scanner, drawing } = this;
    scanner.expect(';');
    for (const { layer, stops, position, pen, taper, rule, width: own } of this.runs) {
      const sizes = (taper ?? rule ?? netRule)?.get(layer) ?? this.rules.standard.get(layer)!;
      const width =
        own ??
        (sizes.width ||
          scanner.fail(`neither its rule nor the LEF gives this wire on ${layer} a WIDTH.`, 'Add one.', position));
      const isSpecial = own !== undefined;
      const extension = isSpecial ? 0 : (sizes.extension ?? width / 2);
      const shapes = wireShapes({ layer: drawing.layers.get(layer)!, stops, width, extension, isSpecial, pen });
      drawing.add({ shapes, position, loose });
    }
    this.runs = [];
  }
}

/** A point that repeats the last one, as "( * * 30 )" after a via does, only gives it an extension. Alone, it is a dot. */
function extend(stops: Stop[], stop: Stop): void {
  const coincide = (a: Stop | undefined, b: Stop): boolean => a?.x === b.x && a.y === b.y;
  const last = stops.at(-1);
  if (coincide(last, stop)) stop.extension = last!.extension = stop.extension ?? last!.extension;
  if (stops.length > 1 && coincide(last, stop)) return;
  if (stops.length === 2 && coincide(stops[0], stops[1])) stops.shift();
  stops.push(stop);
}
