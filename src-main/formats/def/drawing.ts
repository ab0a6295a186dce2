// What the readers of a DEF's shapes share: the layers and vias that it may name, and where their shapes go.
import { remember, unique } from '../../base/collections.ts';
import { closestWord, count } from '../../base/text.ts';
import type { Shape } from '../../db/cell.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import { arrayShapes } from '../../db/via-array.ts';
import type { ViaArray } from '../../db/via-array.ts';
import { withViaMasks } from '../../db/via-masks.ts';
import type { Point } from '../../geometry/rect.ts';
import type { Transform } from '../../geometry/transform.ts';
import { readArea } from './area.ts';
import { readShapeOptions, shapeMask } from './masks.ts';
import type { MaskWord } from './masks.ts';
import type { Scanner } from './scanner.ts';

/** Shapes at one place, or at each of an array of places. */
export interface Stamp {
  shapes: readonly Shape[];
  /** Its place in the file. */
  position: number;
  transform?: Transform;
  array?: { columns: number; rows: number; step: Point };
  /** A routed wire, which nothing holds in its place. */
  loose?: boolean;
  isVia?: boolean;
}

/** The item that draws a stamp, and its place among those of its section. */
export interface Owner {
  section: string;
  index: number;
  name: string;
}

/** A generated via's cuts are made only if they are wanted. */
export type ViaDefinition = { shapes: readonly Shape[]; array?: ViaArray } | ViaArray;

interface Via {
  /** Those on the chosen layers. */
  shapes: Shape[];
  /** The layers that it joins. */
  metals: string[];
  /** Its lowest layer. */
  bottom: string;
}

/** Over all kinds of via that are placed, each with each of its masks. */
const MAX_VIA_SHAPES = 500_000;

export class Drawing {
  readonly layers: Map<string, Layer>;
  readonly viaDefinitions: Map<string, ViaDefinition>;
  /** As they are defined, and under each of the masks that they are placed with. */
  private readonly masters = new Map<string, Via>();
  private readonly vias = new Map<string, Via>();
  private viaShapes = 0;
  private readonly scanner: Scanner;
  private readonly chosen: readonly string[];
  private readonly take: (stamp: Stamp) => void;

  constructor(scanner: Scanner, technology: Technology, chosen: readonly string[], take: (stamp: Stamp) => void) {
    this.layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
    this.viaDefinitions = new Map(technology.vias.map((via) => [via.name, via]));
    this.scanner = scanner;
    this.chosen = chosen;
    this.take = take;
  }

  wants(layer: string): boolean {
    return this.chosen.includes(layer);
  }

  /** Its shapes are all on the chosen layers, or none is. */
  add(stamp: Stamp): void {
    if (stamp.shapes.length > 0 && this.wants(stamp.shapes[0].layer)) this.take(stamp);
  }

  readLayer(): string {
    const { start } = this.scanner;
    const name = this.scanner.name();
    return this.layers.get(name)?.name ?? this.unknown('layer', name, this.layers.keys(), start);
  }

  /** What follows a RECT or a POLYGON that names its layer. `given` is a MASK that came before. */
  readShape(isRect: boolean, given?: MaskWord): Shape {
    const { scanner } = this;
    const layer = this.readLayer();
    const mask = shapeMask(scanner, readShapeOptions(scanner, given));
    return { layer, mask, ...readArea(scanner, isRect) };
  }

  via(name: string, masks: string, position: number): Via {
    return remember(this.vias, masks ? `${name} ${masks}` : name, () => {
      const via = remember(this.masters, name, () => this.plainVia(name, position));
      if ((this.viaShapes += via.shapes.length) > MAX_VIA_SHAPES) {
        const cause = `the kinds of via that are used have more than ${count(MAX_VIA_SHAPES)} shapes, which is the limit.`;
        this.scanner.fail(cause, undefined, position);
      }
      const definition = this.viaDefinitions.get(name)!;
      const array = 'shapes' in definition ? definition.array : definition;
      return { ...via, shapes: withViaMasks(via.shapes, masks, via.bottom, this.layers, array) };
    });
  }

  unknown(what: string, name: string, known: Iterable<string>, position: number): never {
    const meant = closestWord(name.slice(0, 200), known);
    const remedy = `Add the LEF that has it to --lef${meant ? `; the nearest name is ${meant}` : ''}.`;
    return this.scanner.fail(`neither the LEF nor the DEF defines ${what} "${name}".`, remedy, position);
  }

  private plainVia(name: string, position: number): Via {
    const via = this.viaDefinitions.get(name) ?? this.unknown('via', name, this.viaDefinitions.keys(), position);
    const shapes = 'shapes' in via ? via.shapes : arrayShapes(via, this.wants(via.layers[1]));
    const used = unique(shapes.map(({ layer }) => layer));
    const stack = [...this.layers.values()].filter((layer) => used.includes(layer.name));
    return {
      shapes: shapes.filter(({ layer, rects }) => this.wants(layer) && rects.length > 0),
      metals: stack.filter(({ type }) => type !== 'cut').map((layer) => layer.name),
      bottom: stack[0]?.name,
    };
  }
}
