// From a tree of nodes to the wires, vias and patches that draw it.
import { maxOf, remember } from '../../../../base/collections.ts';
import { ceilTo } from '../../../../base/units.ts';
import { transpose } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { isCut, pointAt } from '../items.ts';
import type { Item } from '../items.ts';
import { placeOn } from '../pins.ts';
import type { HitPoint } from '../pins.ts';
import type { Stack } from '../stack.ts';
import type { TileGrid } from './grid.ts';
import type { Ending } from './subnets.ts';
import type { NodeMasks, Tree } from './tree.ts';

/** A place that a wire must reach, with the metal about it, from that place and in the frame of its track. */
interface Stop {
  at: number;
  metal: Rect;
  isBend?: boolean;
  isStitch?: boolean;
}

/** At a via, or at a plain end if that is -1. */
function stopOn(layer: number, at: number, via: number, { layers, vias }: Stack): Stop {
  const { width, along } = layers[layer];
  if (via < 0) return { at, metal: [-width / 2, -width / 2, width / 2, width / 2] };
  const { lower, upper, layer: top } = vias[via];
  const pad = top === layer ? upper : lower;
  return { at, metal: along === 0 ? pad : transpose(pad) };
}

export function stopAt({ node, at, hitPoint }: Ending, grid: TileGrid, stack: Stack): Stop {
  const layer = grid.layerOf[node];
  const { width } = stack.layers[layer];
  if (hitPoint?.cover) return { at, metal: [hitPoint.cover[0] - at, -width / 2, hitPoint.cover[1] - at, width / 2] };
  return hitPoint ? stopOn(layer, at, hitPoint.via, stack) : { at, metal: [0, -width / 2, 0, width / 2] };
}

/** The two ends of an escape, in order. */
export const escapeStops = ({ pinLayer, track, via, escape = 0 }: HitPoint, stack: Stack): Stop[] =>
  [stopOn(pinLayer, track, via, stack), stopOn(pinLayer, track + escape, -1, stack)].sort((a, b) => a.at - b.at);

export class TreeDrawing {
  readonly items: Item[] = [];
  private readonly stops = new Map<number, Stop[]>();
  /** The nodes that are joined to the next along their track, and to that on the next track. */
  private readonly along = new Set<number>();
  private readonly across = new Set<number>();
  /** The wrong-way wires that go on to the border, by their nodes. */
  private readonly crossings = new Map<number, number[]>();
  private readonly grid: TileGrid;
  private readonly stack: Stack;
  private readonly widths: number[];
  private readonly masks: NodeMasks;

  constructor({ paths, endings }: Tree, grid: TileGrid, stack: Stack, widths?: number[], masks: NodeMasks = new Map()) {
    this.masks = masks;
    [this.grid, this.stack, this.widths] = [grid, stack, widths ?? stack.layers.map(({ width }) => width)];
    for (const path of paths)
      for (let i = 1; i < path.length; i++)
        this.addEdge(Math.min(path[i - 1], path[i]), Math.max(path[i - 1], path[i]));
    for (const [{ pin }, ending] of endings) this.addEnding(ending, pin?.id);
    const nodes = [...new Set(paths.flat())].sort((a, b) => a - b);
    this.drawAlong(nodes);
    this.drawAcross(nodes);
  }

  private positionOf(node: number): number {
    return this.stack.layers[this.grid.layerOf[node]].along === 0 ? this.grid.x[node] : this.grid.y[node];
  }

  private trackOf(node: number): number {
    return this.stack.layers[this.grid.layerOf[node]].along === 0 ? this.grid.y[node] : this.grid.x[node];
  }

  private addStop(node: number, stop: Stop): void {
    remember(this.stops, node, () => []).push(stop);
  }

  private addBend(node: number): void {
    const half = this.widths[this.grid.layerOf[node]] / 2;
    this.addStop(node, { at: this.positionOf(node), metal: [-half, -half, half, half], isBend: true });
  }

  /** The wires of the two nodes meet halfway, and overlap there. */
  private addStitch(low: number, high: number): void {
    const { layers, grid } = this.stack;
    const { width, distances } = layers[this.grid.layerOf[low]];
    const at = ceilTo((this.positionOf(low) + this.positionOf(high)) / 2, grid);
    const half = ceilTo(distances!.stitchOverlap / 2, grid);
    for (const node of [low, high])
      this.addStop(node, { at, metal: [-half, -width / 2, half, width / 2], isStitch: true });
  }

  private addEdge(low: number, high: number): void {
    const { grid, stack } = this;
    const layer = grid.layerOf[high];
    if (grid.layerOf[low] === layer && this.trackOf(low) === this.trackOf(high))
      return this.masks.get(low) === this.masks.get(high) || !stack.layers[layer].distances
        ? void this.along.add(low)
        : this.addStitch(low, high);
    if (grid.layerOf[low] === layer) {
      this.across.add(low);
      return [low, high].forEach((node) => this.addBend(node));
    }
    const { via } = stack.layers[layer];
    const pads = [stack.vias[via].lower, stack.vias[via].upper];
    this.items.push({ kind: 'via', layer, line: pointAt(grid.x[low], grid.y[low]), via, mask: 0 });
    [low, high].forEach((node, i) =>
      this.addStop(node, {
        at: this.positionOf(node),
        metal: stack.layers[grid.layerOf[node]].along === 0 ? pads[i] : transpose(pads[i]),
      }),
    );
  }

  private addEnding(ending: Ending, id: number | undefined): void {
    const { node, at, hitPoint, isWrongWay } = ending;
    if (isWrongWay) {
      remember(this.crossings, node, () => []).push(at);
      return this.addBend(node);
    }
    this.addStop(node, stopAt(ending, this.grid, this.stack));
    if (!hitPoint) return;
    const { via, pinLayer, track, escape = 0 } = hitPoint;
    const [line, onPin] = [track, track + escape].map((own) =>
      pointAt(...placeOn({ ...hitPoint, track: own }, at, this.stack)),
    );
    if (via >= 0) this.items.push({ kind: 'via', layer: this.stack.vias[via].layer, line, via, mask: 0 });
    if (escape) this.drawWire(pinLayer, at, escapeStops(hitPoint, this.stack));
    this.items.push({ kind: 'pin', id: id!, layer: pinLayer, line: onPin });
  }

  /** Runs of one track that come too near each other are drawn as one. */
  private drawAlong(nodes: readonly number[]): void {
    const runs: { node: number; stops: Stop[] }[] = [];
    for (const node of nodes) {
      if (!this.along.has(node - 1)) runs.push({ node, stops: [] });
      runs.at(-1)!.stops.push(...(this.stops.get(node) ?? []));
    }
    const drawn = runs.filter(({ stops }) => stops.some(({ at, isBend }) => !isBend || at !== stops[0].at));
    drawn.forEach(({ node, stops }, i) => {
      const next = drawn.at(i + 1);
      const layer = this.grid.layerOf[node];
      const mask = this.masks.get(node);
      const isInLine =
        next &&
        this.grid.layerOf[next.node] === layer &&
        this.trackOf(next.node) === this.trackOf(node) &&
        this.masks.get(next.node) === mask;
      if (isInLine && lowOf(next.stops) - highOf(stops) < this.stack.layers[layer].trackGap) next.stops.push(...stops);
      else
        this.drawWire(
          layer,
          this.trackOf(node),
          stops.sort((a, b) => a.at - b.at),
          mask,
        );
    });
  }

  private drawWire(layer: number, track: number, stops: readonly Stop[], mask?: number): void {
    const { along, notch, pitch, lef, minLength, hasOwnMasks } = this.stack.layers[layer];
    const width = this.widths[layer];
    const turn = (rect: Rect): Rect => (along === 0 ? rect : transpose(rect));
    const [from, to] = [stops[0].at, stops.at(-1)!.at];
    const reachAt = (place: number, reach: number): number => (isCut(place) ? 0 : Math.max(reach, width / 2));
    const reaches: [number, number] = [reachAt(from, from - lowOf(stops)), reachAt(to, highOf(stops) - to)];
    const pads = stops.filter(({ metal }) => metal[3] - metal[1] > width);
    // A broad pad, or a bend, gives a short wire some of its area.
    const spare = maxOf(pads, ({ metal }) => (metal[2] - metal[0]) * (metal[3] - metal[1] - width));
    const bent = stops.some(({ isBend, isStitch }) => isBend ?? isStitch) ? pitch : 0;
    const least = Math.max(
      minLength - (hasOwnMasks ? bent : 0),
      ceilTo(((lef.minArea ?? 0) - spare) / width, this.stack.grid) - bent,
    );
    this.items.push({
      kind: 'wire',
      layer,
      line: turn([from, track, to, track]),
      width,
      extensions: [...reaches],
      reaches,
      minLength: least,
      mask,
    });

    // The notch between two broad pads, or between a pad and a bend, is filled.
    const broad = stops.filter((stop) => stop.isBend ?? pads.includes(stop));
    broad.slice(1).forEach((high, i) => {
      const low = broad[i];
      const [lo, hi] = [low.at + low.metal[2], high.at + high.metal[0]];
      const [own] = [low, high].filter(({ isBend }) => !isBend).sort((a, b) => a.metal[3] - b.metal[3]);
      if (!own || hi <= lo || hi - lo >= notch) return;
      this.items.push({
        kind: 'patch',
        layer,
        line: turn(pointAt(own.at, track)),
        rect: turn([lo, track + own.metal[1], hi, track + own.metal[3]]),
      });
    });
  }

  private drawAcross(nodes: readonly number[]): void {
    const { grid } = this;
    for (const start of nodes) {
      const layer = grid.layerOf[start];
      const step = grid.layers[layer].positions.length;
      if (
        (this.across.has(start - step) && grid.layerOf[start - step] === layer) ||
        !(this.across.has(start) || this.crossings.has(start))
      )
        continue;
      let end = start;
      while (this.across.has(end)) end += step;
      const places = [start, end].flatMap((node) => [this.trackOf(node), ...(this.crossings.get(node) ?? [])]);
      const [from, to, position, width] = [
        Math.min(...places),
        Math.max(...places),
        this.positionOf(start),
        this.widths[layer],
      ];
      const line: Rect =
        this.stack.layers[layer].along === 0 ? [position, from, position, to] : [from, position, to, position];
      const reaches: [number, number] = [isCut(from) ? 0 : width / 2, isCut(to) ? 0 : width / 2];
      this.items.push({
        kind: 'wire',
        layer,
        line,
        width,
        extensions: reaches,
        reaches,
        minLength: 0,
        mask: this.masks.get(start),
      });
    }
  }
}

const lowOf = (stops: readonly Stop[]): number => Math.min(...stops.map(({ at, metal }) => at + metal[0]));
const highOf = (stops: readonly Stop[]): number => Math.max(...stops.map(({ at, metal }) => at + metal[2]));
