// Puts a DEF's shapes and vias on a sheet, if they are on the chosen layers.
import type { Shape } from '../../model/cell.ts';
import { remember } from '../../model/collections.ts';
import { flawOf, REDRAW } from '../../model/sheet.ts';
import type { SheetBuilder } from '../../model/sheet.ts';
import type { Layer, Technology, Via } from '../../model/technology.ts';
import { closestWord } from '../../model/text.ts';
import { applyToRect, IDENTITY } from '../../model/transform.ts';
import type { Transform } from '../../model/transform.ts';
import type { Scanner } from './scanner.ts';
import { maskedShapes } from './vias.ts';

export interface PlacedVia {
  /** Those on the chosen layers. */
  shapes: Shape[];
  /** The layers that it joins. */
  metals: string[];
}

export class Painter {
  readonly layers: Map<string, Layer>;
  readonly vias: Map<string, Via>;
  private readonly placed = new Map<string, PlacedVia>();
  private readonly scanner: Scanner;
  private readonly chosen: readonly (string | undefined)[];
  private readonly sheet: SheetBuilder;

  constructor(scanner: Scanner, technology: Technology, chosen: readonly (string | undefined)[], sheet: SheetBuilder) {
    this.layers = new Map(technology.layers.map((layer) => [layer.name, layer]));
    this.vias = new Map(technology.vias.map((via) => [via.name, via]));
    this.scanner = scanner;
    this.chosen = chosen;
    this.sheet = sheet;
  }

  wants(layer: string): boolean {
    return this.chosen.includes(layer);
  }

  readLayer(): string {
    const { start } = this.scanner;
    const name = this.scanner.name();
    return this.layers.get(name)?.name ?? this.unknown('layer', name, this.layers.keys(), start);
  }

  via(name: string, masks: string, position: number): PlacedVia {
    return remember(this.placed, masks ? `${name} ${masks}` : name, () => {
      const via = this.vias.get(name) ?? this.unknown('via', name, this.vias.keys(), position);
      return {
        shapes: maskedShapes(via, masks, this.layers).filter(({ layer }) => this.wants(layer)),
        metals: via.shapes.map(({ layer }) => layer).filter((layer) => this.layers.get(layer)!.type !== 'cut'),
      };
    });
  }

  paint(shape: Shape, position: number, transform: Transform = IDENTITY): void {
    const part = this.chosen.indexOf(shape.layer);
    if (part < 0) return;
    const rects = transform === IDENTITY ? shape.rects : shape.rects.map((rect) => applyToRect(transform, rect));
    if (shape.slanted || shape.crossed) this.scanner.fail(`there is ${flawOf({ ...shape, rects })}.`, REDRAW, position);
    for (const rect of rects) this.sheet.add(rect, shape.mask ?? 0, part);
  }

  /** A routed wire, which nothing holds in its place. */
  paintLoose(shape: Shape, position: number): void {
    this.paint(shape, position);
    for (const rect of shape.rects) this.sheet.loose.add(rect);
  }

  unknown(what: string, name: string, known: Iterable<string>, position: number): never {
    const meant = closestWord(name, known);
    const remedy = `Add the LEF that has it to --lef${meant ? `; the nearest name is ${meant}` : ''}.`;
    return this.scanner.fail(`neither the LEF nor the DEF defines ${what} "${name}".`, remedy, position);
  }
}
