// What each net has to reach, and the places at which a wire on the die's tracks can reach it.
import { firstFrom, groupBy, remember } from '../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../base/units.ts';
import type { CellAccess } from '../../../db/access.ts';
import { marksOf, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell, Pin } from '../../../db/cell.ts';
import { outlineOf, placing } from '../../../db/design.ts';
import type { Instance } from '../../../db/design.ts';
import { drawnBy } from '../../../db/routing.ts';
import { boundsOf, grow, meets, translate, transpose } from '../../../geometry/rect.ts';
import type { Interval, Point, Rect } from '../../../geometry/rect.ts';
import { featuresOf, spansCovering, subtract } from '../../../geometry/region.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import type { RouteInput } from '../model.ts';
import { PIN_LAYER } from './stack.ts';
import type { RoutingStack, Stack } from './stack.ts';

/** A stretch of a track at which a wire may end on a pin, directly or through a via. */
export interface HitPoint {
  layer: number;
  track: number;
  lo: number;
  hi: number;
  /** The pin's layer there, and the via to it, or -1. */
  pinLayer: number;
  via: number;
  /** From the via to the pin, if a wire off the tracks of the pin's layer has to join them. */
  escape?: number;
  /** Along the track, the port that the wire must cover, to give it its mask. */
  cover?: Interval;
  /** In track pitches. */
  cost: number;
}

export interface LayerRect {
  layer: number;
  rect: Rect;
}

/** A pin of an instance, a port, or wiring that is fixed. */
export interface Terminal {
  name: string;
  shapes: LayerRect[];
  hitPoints: HitPoint[];
  /** Its metal is one piece, so a net may enter it at one hit point and leave it at another. */
  isWhole: boolean;
  /** The hit point and the place on it that the router tries first. */
  chosen?: { hitPoint: number; at: number };
  instance?: number;
  pin?: string;
}

/** What a hit point costs that is in no valid combination, and one whose via is not the LEF's or sticks out. */
const WORST_SCORE = 1.5;
const INVALID = 6;
const MAKESHIFT = 1;
/** What an escape costs beyond its length, and how many tracks it may pass. */
const ESCAPE = { cost: 3, tracks: 4 };

export class Terminals {
  private readonly input: RouteInput;
  private readonly stack: RoutingStack;
  /** By pin, orientation and place among the tracks: the hit points, from the instance's corner. */
  private readonly known = new Map<Pin, Map<string, Omit<Terminal, 'name'>>>();

  constructor(input: RouteInput, stack: RoutingStack) {
    [this.input, this.stack] = [input, stack];
  }

  /** `fixed` has the shapes of each piece of the net's wiring that may not move. */
  of(net: number, fixed: readonly LayerRect[][]): Terminal[] {
    const { design, library } = this.input;
    const { nets, routing } = design;
    const own: Terminal[] = [];
    const seen = new Set<string>();
    for (let i = nets.first[net]; i < nets.first[net + 1]; i++) {
      const instance = nets.instance[i];
      if (instance < 0) continue;
      const { pins } = library.cells[design.instances[instance].master];
      const pin = pins[nets.pin[i]];
      for (const one of pins.filter(
        (other) => other === pin || other.mustJoin === pin.name || pin.mustJoin === other.name,
      )) {
        if (one.use !== 'signal' || seen.has(`${instance} ${one.name}`)) continue;
        seen.add(`${instance} ${one.name}`);
        own.push(this.ofPin(instance, one));
      }
    }
    for (const [name, ports] of groupBy(routing!.nets[net].ports, (port) => port.name)) {
      const shapes = this.onLayers(ports.flatMap((port) => [...drawnBy(port)]));
      if (ports.some((port) => port.wires.length + port.vias.length > 0)) own.push(this.ofPort(name, shapes));
    }
    return this.withFixed(own, fixed);
  }

  onLayers(shapes: readonly { layer: string; rect: Rect }[]): LayerRect[] {
    return shapes.flatMap(({ layer: name, rect }) => {
      const layer = this.stack.layerOf(name);
      return layer === undefined ? [] : { layer, rect };
    });
  }

  /** Fixed wiring stands for the pins that it reaches already. */
  private withFixed(terminals: Terminal[], fixed: readonly LayerRect[][]): Terminal[] {
    const touch = (a: readonly LayerRect[], b: readonly LayerRect[]): boolean =>
      a.some((p) => b.some((q) => p.layer === q.layer && meets([p.rect], [q.rect])));
    return fixed.reduce((all, shapes) => {
      const reached = all.filter((terminal) => touch(terminal.shapes, shapes));
      const wiring = this.ofShapes('its fixed wiring', [...shapes, ...reached.flatMap((terminal) => terminal.shapes)]);
      return [...all.filter((terminal) => !reached.includes(terminal)), wiring];
    }, terminals);
  }

  private ofPort(name: string, shapes: LayerRect[]): Terminal {
    const port = this.ofShapes(`port ${name}`, shapes);
    for (const hitPoint of port.hitPoints) {
      const { along, width, hasOwnMasks } = this.stack.stack.layers[hitPoint.layer];
      const isWire = ({ layer, rect }: LayerRect): boolean =>
        layer === hitPoint.layer &&
        rect[1 - along] === hitPoint.track - width / 2 &&
        rect[3 - along] === hitPoint.track + width / 2 &&
        rect[along] <= hitPoint.lo &&
        hitPoint.hi <= rect[along + 2];
      const rect = hasOwnMasks && hitPoint.via < 0 ? shapes.find(isWire)?.rect : undefined;
      if (rect) hitPoint.cover = [rect[along], rect[along + 2]];
    }
    return port;
  }

  private ofShapes(name: string, shapes: LayerRect[]): Terminal {
    return { name, shapes, hitPoints: this.hitPointsOn(shapes), isWhole: false };
  }

  private ofPin(index: number, pin: Pin): Terminal {
    const { design, library, access } = this.input;
    const instance = design.instances[index];
    const cell = library.cells[instance.master];
    const { x, y, orientation } = instance;
    const outline = outlineOf(instance, cell);
    const { layers } = this.stack.stack;
    const top = Math.min(
      layers.length - 1,
      Math.max(PIN_LAYER, ...pin.shapes.map(({ layer }) => this.stack.layerOf(layer) ?? PIN_LAYER)) + 1,
    );
    const phases = layers.slice(0, top + 1).map(({ along }, layer) => {
      const tracks = this.stack.tracks[layer];
      const [first, end] = [outline[1 - along], outline[3 - along]].map((position) => firstFrom(tracks, position));
      return tracks.slice(first, end + 1).map((track) => track - outline[1 - along]);
    });
    const own = remember(this.known, pin, () => new Map<string, Omit<Terminal, 'name'>>());
    const local = remember(own, `${orientation} ${phases.join('|')}`, () =>
      this.moved(this.onDie(instance, cell, pin, access[instance.master]), -x, -y),
    );
    return { ...this.moved(local, x, y), name: `pin ${pin.name} of ${instance.name}`, instance: index, pin: pin.name };
  }

  private moved(
    { shapes, hitPoints, isWhole }: Omit<Terminal, 'name'>,
    dx: number,
    dy: number,
  ): Omit<Terminal, 'name'> {
    return {
      isWhole,
      shapes: shapes.map(({ layer, rect }) => ({ layer, rect: translate(rect, dx, dy) })),
      hitPoints: hitPoints.map((own) => {
        const [along, across] = this.stack.stack.layers[own.layer].along === 0 ? [dx, dy] : [dy, dx];
        return { ...own, track: own.track + across, lo: own.lo + along, hi: own.hi + along };
      }),
    };
  }

  private onDie(instance: Instance, cell: Cell, pin: Pin, access: CellAccess | undefined): Omit<Terminal, 'name'> {
    const toDie = placing(cell, instance.orientation, instance.x, instance.y);
    const shapes = this.onLayers(
      pin.shapes.flatMap(({ layer, rects }) => rects.map((rect) => ({ layer, rect: applyToRect(toDie, rect) }))),
    );
    const { along } = this.stack.stack.layers[0];
    const turn = (rect: Rect): Rect => (along === 0 ? rect : transpose(rect));
    const analysed = access?.pins.find(({ name }) => name === pin.name)?.hitPoints ?? [];
    const scored = analysed.map(({ track, lo, hi, score }) => ({
      span: turn(applyToRect(toDie, turn([lo, track, hi, track]))),
      score,
    }));
    const best = Math.max(0, ...scored.map(({ score }) => score));
    // A via keeps off a stitch if it can, since the two masks there may shift against each other.
    const stitches = marksOf(cell, 'stitch').map((rect) => grow(applyToRect(toDie, rect), this.stack.stack.grid));
    const offStitches = shapes.flatMap(({ layer, rect }) =>
      subtract([rect], layer === PIN_LAYER ? stitches : []).map((own) => ({ layer, rect: own })),
    );
    const found = this.hitPointsOn(offStitches);
    const hitPoints = (found.length > 0 ? found : this.hitPointsOn(shapes)).flatMap((own) => {
      const known = scored.find(
        ({ span }) => own.pinLayer === PIN_LAYER && span[1] === own.track && span[0] <= own.hi && own.lo <= span[2],
      );
      const penalty = !known || best === 0 ? 0 : known.score === 0 ? INVALID : WORST_SCORE * (1 - known.score / best);
      if (!this.input.isConventional || !known) return { ...own, cost: own.cost + penalty };
      const middle = floorTo((known.span[0] + known.span[2]) / 2, this.stack.stack.grid);
      return own.lo <= middle && middle <= own.hi ? { ...own, lo: middle, hi: middle, cost: own.cost + penalty } : [];
    });
    const pinMetal = rectsOf(onLayer(pin.shapes, this.stack.nameOf(PIN_LAYER)));
    return { shapes, hitPoints, isWhole: pinMetal.length === shapes.length && featuresOf(pinMetal).length === 1 };
  }

  /** A pin on a routing layer is reached there if it can be, and only else through a via. */
  private hitPointsOn(shapes: readonly LayerRect[]): HitPoint[] {
    const { stack, pinVias } = this.stack;
    const byLayer = [...groupBy(shapes, ({ layer }) => layer)].map(([layer, own]) => ({
      layer,
      rects: own.map(({ rect }) => rect),
    }));
    const direct = byLayer.flatMap(({ layer, rects }) => (layer > PIN_LAYER ? this.direct(layer, rects, false) : []));
    if (direct.length > 0) return direct;
    const throughVias = (mayStickOut: boolean): HitPoint[] =>
      byLayer.flatMap(({ layer, rects }) => {
        if (layer === PIN_LAYER)
          return mayStickOut ? [] : pinVias.flatMap((via) => this.through(via, layer, rects, false));
        const vias = [stack.layers.at(layer + 1)?.via, layer > 0 ? stack.layers[layer].via : undefined];
        return vias.flatMap((via) => (via === undefined ? [] : this.through(via, layer, rects, mayStickOut)));
      });
    const choices = [
      () => throughVias(false),
      () => throughVias(true),
      () => byLayer.flatMap(({ layer, rects }) => (layer > PIN_LAYER ? this.direct(layer, rects, true) : [])),
    ];
    const near = choices.reduce<HitPoint[]>((found, next) => (found.length > 0 ? found : next()), []);
    return [...near, ...shapes.flatMap((shape) => this.escapesFrom(shape))];
  }

  /** A pin off the tracks is prolonged to a via on a track of the layer above or below. */
  private escapesFrom({ layer: pinLayer, rect }: LayerRect): HitPoint[] {
    const { layers, grid } = this.stack.stack;
    if (pinLayer === PIN_LAYER || layers[pinLayer].isOnGridOnly) return [];
    const { along } = layers[pinLayer];
    const [from, at] = [along, 1 - along].map((axis) => floorTo((rect[axis] + rect[axis + 2]) / 2, grid));
    return [pinLayer - 1, pinLayer + 1].flatMap((layer) => {
      if (layers[layer]?.along !== 1 - along) return [];
      const { via } = layers[Math.max(layer, pinLayer)];
      const tracks = this.stack.tracks[layer];
      const next = firstFrom(tracks, from);
      return tracks.slice(Math.max(0, next - ESCAPE.tracks), next + ESCAPE.tracks).map((track) => {
        const cost = ESCAPE.cost + Math.abs(from - track) / layers[0].pitch;
        return { layer, track, lo: at, hi: at, pinLayer, via, escape: from - track, cost };
      });
    });
  }

  /** For each track of a layer near the rectangles, the spans that `spansOn` gives in the frame of that layer. */
  private onTracks(
    layer: number,
    rects: readonly Rect[],
    spansOn: (turned: Rect[], track: number) => Interval[],
  ): Pick<HitPoint, 'layer' | 'track' | 'lo' | 'hi'>[] {
    const { layers, grid } = this.stack.stack;
    const { along, width } = layers[layer];
    const turned = rects.map((rect) => (along === 0 ? rect : transpose(rect)));
    const [, lowest, , highest] = boundsOf(turned);
    const tracks = this.stack.tracks[layer];
    return tracks
      .slice(firstFrom(tracks, lowest - width / 2), firstFrom(tracks, highest + width / 2))
      .flatMap((track) =>
        spansOn(turned, track)
          .map(([lo, hi]) => ({ layer, track, lo: ceilTo(lo, grid), hi: floorTo(hi, grid) }))
          .filter(({ lo, hi }) => lo <= hi),
      );
  }

  /** The wire lies within the pin's breadth, or if `isLoose`, its centre line does. */
  private direct(layer: number, rects: readonly Rect[], isLoose: boolean): HitPoint[] {
    const { width } = this.stack.stack.layers[layer];
    const half = isLoose ? 0 : width / 2;
    const inset = ([lo, hi]: Interval): Interval => [
      Math.min(lo + width / 2, floorTo((lo + hi) / 2, this.stack.stack.grid)),
      Math.max(hi - width / 2, (lo + hi) / 2),
    ];
    const spansOn = (turned: Rect[], track: number): Interval[] =>
      spansCovering(turned, [track - half, track + half]).map(inset);
    return this.onTracks(layer, rects, spansOn).map((own) => ({ ...own, pinLayer: layer, via: -1, cost: 0 }));
  }

  /** The via's metal on the pin's layer stays inside the pin, or if it `mayStickOut`, its cut does. */
  private through(via: number, pinLayer: number, rects: readonly Rect[], mayStickOut: boolean): HitPoint[] {
    const shape = this.stack.stack.vias[via];
    const layer = shape.layer === pinLayer ? pinLayer - 1 : shape.layer;
    const inside = mayStickOut ? shape.cut : layer > pinLayer ? shape.lower : shape.upper;
    const pad = this.stack.stack.layers[layer].along === 0 ? inside : transpose(inside);
    const spansOn = (turned: Rect[], track: number): Interval[] =>
      spansCovering(turned, [track + pad[1], track + pad[3]]).map(([lo, hi]) => [lo - pad[0], hi - pad[2]]);
    const cost = mayStickOut || this.stack.newVias.has(this.stack.definitions[via]) ? MAKESHIFT : 0;
    return this.onTracks(layer, rects, spansOn).map((own) => ({ ...own, pinLayer, via, cost }));
  }
}

/** The place on a hit point, in die coordinates. */
export const placeOn = ({ layer, track }: Pick<HitPoint, 'layer' | 'track'>, at: number, { layers }: Stack): Point =>
  layers[layer].along === 0 ? [at, track] : [track, at];
