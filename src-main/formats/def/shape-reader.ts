// What the second pass over a DEF works with: the layers, vias, rules and styles that it may name.
import { remember } from '../../base/collections.ts';
import { closestWord, count } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import type { NetWiring } from '../../db/net-wiring.ts';
import { layersByName } from '../../db/technology.ts';
import type { Layer, Layers, Technology, Via, ViaArray } from '../../db/technology.ts';
import { boundsAround, hasArea } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { applyToRect, ORIENTATIONS } from '../../geometry/transform.ts';
import type { Orientation, Transform } from '../../geometry/transform.ts';
import type { Repetition } from '../repetition.ts';
import { ARRAY_DEFAULTS, arrayError, arrayShapes, stackOf, withViaMasks } from '../via.ts';
import { polygonArea, readCorners, readRect } from './area.ts';
import { passOption, PROPERTIES, readShapeOptions, shapeMask } from './options.ts';
import type { Carried, MaskWord } from './options.ts';
import type { Scanner } from './scanner.ts';

/** What one wire, via or shape of the file draws. */
export interface PlacedShapes {
  shapes: readonly Shape[];
  /** In the file. */
  position: number;
  /** Of a via that wiring places: where its words end. */
  end?: number;
  /** A via's shapes are turned already, so its transform only moves them. */
  transform?: Transform;
  repetition?: Repetition;
  /** A wire of a regular net that has no FIXED or COVER wiring. */
  movable?: boolean;
  /** It is itself FIXED or COVER wiring of a regular net. */
  fixed?: true;
  isVia?: boolean;
}

/** The sizes of wires, by layer. */
export type WireSizes = Map<string, { width?: number; extension?: number }>;

export type WiringState = 'ROUTED' | 'FIXED' | 'COVER';

/** It is told of the parts of each net in turn, and then of that net's end. */
export interface WiringCollector {
  wiring(state: WiringState): NetWiring;
  viaOf(chosen: ChosenVia): Via;
  /** A wire that has no rectangle for its shape, by its bounds. */
  addIrregular(state: WiringState, shape: Shape): void;
  endNet(rule: WireSizes | undefined): void;
  /** `ownVias` are the names in VIAS. */
  finish(reader: ShapeReader, ownVias: string[]): void;
}

/** The polygon of a STYLE, which is swept along a wire. */
export interface Style {
  bounds: Rect;
  isRect: boolean;
}

/** A generated via's cuts are made only if they are wanted. */
type ViaDefinition = Pick<Via, 'shapes' | 'array'> | ViaArray;

/** A via's shapes on the chosen layers, and all of its layers from the bottom metal up. */
export type ChosenVia = Via & { stack: Layer[] };

/** Over all kinds of via that are placed, each with each of its masks. */
const MAX_VIA_SHAPES = 500_000;
const CARRIED_IN_RULES: Carried = { ...PROPERTIES, HARDSPACING: 0, VIA: 1, VIARULE: 1, MINCUTS: 2 };

export class ShapeReader {
  readonly scanner: Scanner;
  readonly layers: Layers;
  readonly viaDefinitions: Map<string, ViaDefinition>;
  readonly defaultRule: WireSizes;
  readonly rules: Map<string, WireSizes>;
  readonly styles = new Map<number, Style>();
  /** If given, it takes the wiring of NETS as that is stated. */
  stated?: WiringCollector;
  /** By name, and then by name and masks. */
  private readonly plainVias = new Map<string, ChosenVia>();
  private readonly maskedVias = new Map<string, Partial<Record<Orientation, ChosenVia>>>();
  private viaShapes = 0;
  private readonly chosen: readonly string[];
  private readonly take: (placed: PlacedShapes) => void;

  constructor(scanner: Scanner, technology: Technology, chosen: readonly string[], take: ShapeReader['take']) {
    const { layers, vias, wireRules } = technology;
    this.scanner = scanner;
    this.layers = layersByName(technology);
    this.viaDefinitions = new Map(vias.map((via) => [via.name, via]));
    this.defaultRule = new Map(layers.map(({ name, width, wireExtension: extension }) => [name, { width, extension }]));
    this.rules = new Map(wireRules.map((rule) => [rule.name, new Map(rule.layers.map((own) => [own.layer, own]))]));
    this.chosen = chosen;
    this.take = take;
  }

  wants(layer: string): boolean {
    return this.chosen.includes(layer);
  }

  /** Its shapes are all on the chosen layers, or none is. */
  add(placed: PlacedShapes): void {
    if (placed.shapes.length > 0 && this.wants(placed.shapes[0].layer)) this.take(placed);
  }

  readLayer(): string {
    const { start } = this.scanner;
    return this.lookUp('layer', this.layers, this.scanner.name(), start).name;
  }

  readRule(): WireSizes {
    const { start } = this.scanner;
    const name = this.scanner.name();
    return name === 'DEFAULT' && !this.rules.has(name)
      ? this.defaultRule
      : this.lookUp('rule', this.rules, name, start);
  }

  /** What follows a RECT or a POLYGON that names its layer. `given` is a MASK that came before. */
  readShape(isRect: boolean, given?: MaskWord): Shape {
    const { scanner } = this;
    const layer = this.readLayer();
    const mask = shapeMask(scanner, readShapeOptions(scanner, given));
    return { layer, mask, ...(isRect ? { rects: [readRect(scanner)] } : polygonArea(readCorners(scanner, 3))) };
  }

  /** Vias of one name, masks and orientation share their shapes. */
  via(name: string, masks: MaskWord, position: number, orientation: Orientation = 'N'): ChosenVia {
    const turns = remember(this.maskedVias, masks ? `${name} ${masks.digits}` : name, () => {
      const via = remember(this.plainVias, name, () => this.plainVia(name, position));
      if ((this.viaShapes += via.shapes.length) > MAX_VIA_SHAPES) {
        const cause = `the kinds of via that are used have more than ${count(MAX_VIA_SHAPES)} shapes, which is the limit.`;
        this.scanner.fail(cause, undefined, position);
      }
      return { N: { ...via, shapes: withViaMasks(via, masks?.digits ?? '', this.layers, via.stack) } };
    });
    return (turns[orientation] ??= turned(turns.N!, ORIENTATIONS[orientation]));
  }

  private plainVia(name: string, position: number): ChosenVia {
    const via = this.lookUp('via', this.viaDefinitions, name, position);
    const { shapes, array } =
      'shapes' in via ? via : { shapes: arrayShapes(via, this.wants(via.layers[1])), array: via };
    const chosen = shapes.filter(({ layer, rects }) => this.wants(layer) && rects.length > 0);
    return { name, shapes: chosen, array, stack: stackOf(shapes, this.layers) };
  }

  private lookUp<T>(what: string, known: ReadonlyMap<string, T>, name: string, position: number): T {
    const found = known.get(name);
    if (found) return found;
    const meant = closestWord(name.slice(0, 200), known.keys());
    const remedy = `Add the LEF that has it to --lef${meant ? `; the nearest name is ${meant}` : ''}.`;
    return this.scanner.fail(`neither the LEF nor the DEF defines ${what} "${name}".`, remedy, position);
  }
}

const turned = (via: ChosenVia, turn: Transform): ChosenVia => ({
  ...via,
  shapes: via.shapes.map((shape) => ({ ...shape, rects: shape.rects.map((rect) => applyToRect(turn, rect)) })),
});

/** What follows the name of one of the VIAS. */
export function readViaDefinition(reader: ShapeReader, refuse: (cause: string) => never): ViaDefinition {
  const { scanner } = reader;
  const shapes: Shape[] = [];
  const sizes = (): Point => [scanner.size(), scanner.size()];
  const given: Partial<ViaArray> = {};
  const readers: Record<string, () => unknown> = {
    RECT: () => shapes.push(reader.readShape(true)),
    POLYGON: () => shapes.push(reader.readShape(false)),
    LAYERS: () => (given.layers = [reader.readLayer(), reader.readLayer(), reader.readLayer()]),
    CUTSIZE: () => (given.size = sizes()),
    CUTSPACING: () => (given.spacing = sizes()),
    ENCLOSURE: () => (given.enclosures = [scanner.pair(), scanner.pair()]),
    OFFSET: () => (given.offsets = [scanner.pair(), scanner.pair()]),
    ORIGIN: () => (given.origin = scanner.pair()),
    ROWCOL: () => ([given.rows, given.columns] = [scanner.count(1), scanner.count(1)]),
    PATTERN: () => (given.pattern = scanner.name()),
  };
  const options = Object.keys(readers);
  while (scanner.accept('+')) {
    const option = scanner.acceptAny(options);
    if (option) readers[option]();
    else passOption(scanner, { ...PROPERTIES, VIARULE: 1, PATTERNNAME: 1 }, options);
  }
  scanner.expect(';');

  if (Object.keys(given).length === 0) return shapes.length > 0 ? { shapes } : refuse('has no shapes');
  const { layers, size, spacing, enclosures } = given;
  if (!(layers && size && spacing && enclosures) || shapes.length > 0)
    return refuse('is generated, so it needs CUTSIZE, LAYERS, CUTSPACING and ENCLOSURE, and no RECT or POLYGON');
  const array = { ...ARRAY_DEFAULTS, ...given, layers, size, spacing, enclosures };
  const error = arrayError(array);
  return error ? refuse(error) : array;
}

/** What follows the name of one of the NONDEFAULTRULES. */
export function readWireRule(reader: ShapeReader): WireSizes {
  const { scanner } = reader;
  const rule: WireSizes = new Map();
  while (scanner.accept('+')) {
    if (!scanner.accept('LAYER')) passOption(scanner, CARRIED_IN_RULES, ['LAYER']);
    else {
      const layer = reader.readLayer();
      const values: Record<string, number | undefined> = {};
      while (!scanner.atOptionEnd) {
        const word = scanner.acceptAny(['WIDTH', 'DIAGWIDTH', 'SPACING', 'WIREEXT']);
        values[word ?? scanner.unexpected('WIDTH, DIAGWIDTH, SPACING or WIREEXT')] = scanner.size();
      }
      rule.set(layer, { width: values.WIDTH ?? scanner.unexpected('WIDTH'), extension: values.WIREEXT });
    }
  }
  scanner.expect(';');
  return rule;
}

/** A style may be a mere line. */
export function styleOf(points: readonly Point[]): Style {
  const bounds = boundsAround(points);
  const { rects, slanted, crossed } = polygonArea(points);
  const fillsBounds = !slanted && !crossed && rects.length === 1 && rects[0].join() === bounds.join();
  return { bounds, isRect: fillsBounds || !hasArea(bounds) };
}
