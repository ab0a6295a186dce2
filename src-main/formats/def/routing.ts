// The wires and vias of NETS and SPECIALNETS.
import { around, boundsOf, rectOf } from '../../model/geometry.ts';
import type { Point, Rect } from '../../model/geometry.ts';
import type { Shape } from '../../model/cell.ts';
import { compose, ORIENTATIONS, shift } from '../../model/transform.ts';
import type { Orientation, Transform } from '../../model/transform.ts';
import type { Painter } from './painter.ts';
import type { Scanner } from './scanner.ts';
import { readArea, readMask, readShapeOptions } from './vias.ts';

/** By layer. */
export type WireRule = Map<string, { width?: number; extension?: number }>;

export interface Wiring {
  standard: WireRule;
  rules: Map<string, WireRule>;
  styles: Map<number, Shape>;
}

/** `mask` is that of the segment which ends here. */
type Stop = { x: number; y: number; extension?: number; mask: number };

/** Points in a row on one layer. Only a special net's has a width of its own. */
interface Run {
  layer: string;
  position: number;
  stops: Stop[];
  width?: number;
  rule?: WireRule;
  style?: Shape;
  mask: number;
}

const STATES = ['ROUTED', 'FIXED', 'COVER', 'NOSHIELD'];
const TURNS = Object.keys(ORIENTATIONS) as Orientation[];
const MAX_COPIES = 10_000_000;

export class RoutingReader {
  private readonly scanner: Scanner;
  private readonly painter: Painter;
  private readonly wiring: Wiring;
  /** They wait for the end of their net, which may name its rule last. */
  private runs: Run[] = [];
  private last: Point = [0, 0];

  constructor(scanner: Scanner, painter: Painter, wiring: Wiring) {
    this.scanner = scanner;
    this.painter = painter;
    this.wiring = wiring;
  }

  net(): void {
    const { scanner } = this;
    let rule: WireRule | undefined;
    let isLoose = true;
    scanner.skipOption();
    while (scanner.accept('+')) {
      isLoose &&= !scanner.is('FIXED') && !scanner.is('COVER');
      if (this.acceptState()) this.paths(false);
      else if (scanner.accept('NONDEFAULTRULE')) rule = this.rule();
      else if (scanner.accept('SUBNET')) this.subnet();
      else scanner.skipOption();
    }
    this.finish(rule, isLoose);
  }

  specialNet(): void {
    const { scanner, painter } = this;
    let mask = '';
    scanner.skipOption();
    while (scanner.accept('+')) {
      const { start } = scanner;
      if (this.acceptState() || (scanner.accept('SHIELD') && scanner.name())) {
        if (!scanner.atOptionEnd) this.paths(true);
      } else if (scanner.accept('MASK')) mask = readMask(scanner);
      else if (scanner.accept('RECT') || scanner.accept('POLYGON')) {
        painter.paint(readArea(scanner, painter.readLayer(), Number(readShapeOptions(scanner, mask))), start);
        mask = '';
      } else if (scanner.accept('VIA')) {
        this.viasAtPoints(mask);
        mask = '';
      } else scanner.skipOption();
    }
    this.finish();
  }

  /** A via's name, and then every point at which it stands. */
  viasAtPoints(mask = ''): void {
    const { scanner, painter } = this;
    const { start } = scanner;
    const { shapes } = painter.via(scanner.name(), readShapeOptions(scanner, mask), start);
    const turn = this.turn();
    for (const point of scanner.points())
      for (const shape of shapes) painter.paint(shape, start, compose(shift(...point), turn));
  }

  private acceptState(): boolean {
    return STATES.some((state) => this.scanner.accept(state));
  }

  private turn(): Transform {
    const { scanner } = this;
    return ORIENTATIONS[(scanner.end - scanner.start <= 2 && TURNS.find((word) => scanner.accept(word))) || 'N'];
  }

  private rule(): WireRule {
    const { start } = this.scanner;
    const name = this.scanner.name();
    const { rules, standard } = this.wiring;
    return rules.get(name) ?? (name === 'DEFAULT' ? standard : this.painter.unknown('rule', name, rules.keys(), start));
  }

  private subnet(): void {
    const { scanner } = this;
    const first = this.runs.length;
    let rule: WireRule | undefined;
    scanner.name();
    while (!scanner.atOptionEnd) {
      if (scanner.accept('(')) while (!scanner.accept(')')) scanner.skip();
      else if (scanner.accept('NONDEFAULTRULE')) rule = this.rule();
      else if (this.acceptState()) this.paths(false);
      else scanner.unexpected('wiring');
    }
    for (const run of this.runs.slice(first)) run.rule ??= rule;
  }

  private paths(isSpecial: boolean): void {
    const { scanner } = this;
    do {
      const run: Run = { position: scanner.start, layer: this.painter.readLayer(), stops: [], mask: 0 };
      if (isSpecial) run.width = scanner.length();
      while (!scanner.is('(')) {
        scanner.accept('+');
        if (scanner.accept('TAPER')) run.rule = this.wiring.standard;
        else if (scanner.accept('TAPERRULE')) run.rule = this.rule();
        else if (scanner.accept('SHAPE')) scanner.skip();
        else if (scanner.accept('MASK')) run.mask = Number(readMask(scanner));
        else if (scanner.accept('STYLE'))
          run.style = this.wiring.styles.get(scanner.number()) ?? scanner.fail('this STYLE is not in STYLES.');
        else scanner.unexpected('a point');
      }
      this.path(run);
    } while (scanner.accept('NEW'));
  }

  private path(run: Run): void {
    const { scanner, painter } = this;
    const restart = (layer: string, stop: Stop): void => {
      this.keep(run);
      run = { ...run, layer, stops: [stop] };
    };
    while (!scanner.atOptionEnd && !scanner.is('NEW') && !STATES.some((state) => scanner.is(state))) {
      const { start } = scanner;
      const mask = scanner.accept('MASK') ? readMask(scanner) : '';
      if (scanner.is('(')) run.stops.push(this.stop(Number(mask) || run.mask));
      else if (scanner.accept('VIRTUAL')) restart(run.layer, this.stop(0));
      else if (scanner.accept('RECT')) {
        scanner.expect('(');
        const rect = rectOf([scanner.length(), scanner.length()], [scanner.length(), scanner.length()]);
        scanner.expect(')');
        painter.paint({ layer: run.layer, mask: Number(mask), rects: [rect] }, start, shift(...this.last));
      } else {
        const { shapes, metals } = painter.via(scanner.name(), mask, start);
        this.viaArray(shapes, start);
        // The path goes on from the via's other side.
        const other = metals.includes(run.layer) && metals.find((layer) => layer !== run.layer);
        restart(other || run.layer, { x: this.last[0], y: this.last[1], mask: 0 });
      }
    }
    this.keep(run);
  }

  private keep(run: Run): void {
    if (run.stops.length > 1 && this.painter.wants(run.layer)) this.runs.push(run);
  }

  private stop(mask: number): Stop {
    const { scanner } = this;
    scanner.expect('(');
    const x = scanner.accept('*') ? this.last[0] : scanner.length();
    const y = scanner.accept('*') ? this.last[1] : scanner.length();
    const extension = scanner.is(')') ? undefined : scanner.length();
    scanner.expect(')');
    this.last = [x, y];
    return { x, y, extension, mask };
  }

  private viaArray(shapes: readonly Shape[], position: number): void {
    const { scanner } = this;
    const turn = this.turn();
    let [columns, rows, dx, dy] = [1, 1, 0, 0];
    if (scanner.accept('DO')) {
      columns = scanner.number();
      scanner.expect('BY');
      rows = scanner.number();
      scanner.expect('STEP');
      [dx, dy] = [scanner.length(), scanner.length()];
      if (!(columns >= 1 && rows >= 1 && columns * rows <= MAX_COPIES))
        scanner.fail('the size of this via array is out of range.', undefined, position);
    }
    const [x, y] = this.last;
    for (const shape of shapes)
      for (let i = 0; i < columns * rows; i++) {
        const place = shift(x + (i % columns) * dx, y + Math.floor(i / columns) * dy);
        this.painter.paint(shape, position, compose(place, turn));
      }
  }

  private finish(netRule?: WireRule, isLoose = false): void {
    this.scanner.expect(';');
    for (const run of this.runs) {
      const { layer, stops, position, style } = run;
      const wire = (run.rule ?? netRule)?.get(layer) ?? this.wiring.standard.get(layer)!;
      const width =
        run.width ?? wire.width ?? this.scanner.fail(`the LEF gives ${layer} no WIDTH.`, 'Add one.', position);
      // A special wire ends flush with its last point.
      const atEnds = run.width === undefined ? (wire.extension ?? width / 2) : 0;
      const reach = (i: number): number => stops[i].extension ?? (i % (stops.length - 1) === 0 ? atEnds : width / 2);
      const { direction, wrongWayWidth = 0 } = this.painter.layers.get(layer)!;
      for (let i = 1; i < stops.length; i++) {
        const [a, b] = [stops[i - 1], stops[i]];
        const isSlanted = (a.x !== b.x && a.y !== b.y) || (style && (style.slanted || style.rects.length > 1));
        const isWrongWay = run.width === undefined && direction === (a.y === b.y ? 'vertical' : 'horizontal');
        const half = Math.max(width, isWrongWay ? wrongWayWidth : 0) / 2;
        const rect = style ? swept(a, b, style) : segment(a, b, half, reach(i - 1), reach(i));
        const shape: Shape = { layer, mask: b.mask, rects: [rect], ...(isSlanted && { slanted: true }) };
        if (isLoose) this.painter.paintLoose(shape, position);
        else this.painter.paint(shape, position);
      }
    }
    this.runs = [];
  }
}

function segment(a: Stop, b: Stop, half: number, atA: number, atB: number): Rect {
  if (a.x > b.x || (a.x === b.x && a.y > b.y)) return segment(b, a, half, atB, atA);
  if (a.y === b.y) return [a.x - atA, a.y - half, b.x + atB, a.y + half];
  return a.x === b.x ? [a.x - half, a.y - atA, a.x + half, b.y + atB] : rectOf([a.x, a.y], [b.x, b.y]);
}

/** What a rectangular style covers on its way from one point to the other. */
function swept(a: Stop, b: Stop, style: Shape): Rect {
  const [x0, y0, x1, y1] = boundsOf([a, b].map(({ x, y }) => around([x, y], 0)));
  const pen = boundsOf(style.rects);
  return [x0 + pen[0], y0 + pen[1], x1 + pen[2], y1 + pen[3]];
}
