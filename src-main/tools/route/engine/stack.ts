// The layers that the router uses, with their rules and vias. Layer 0 is the access layer, and -1 the pin layer.
import { minBy } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { count } from '../../../base/text.ts';
import { ceilTo, gcd } from '../../../base/units.ts';
import { onLayer, rectsOf } from '../../../db/cell.ts';
import { hasLattice } from '../../../db/patterning.ts';
import { patternedLayers } from '../../../db/rules.ts';
import type { Technology, Via } from '../../../db/technology.ts';
import { around, boundsOf, contains, grow, totalArea } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import type { RouteInput } from '../model.ts';
import { isCrossTrack, trackPlaces } from '../tracks.ts';
import { weightsFor } from '../weights.ts';
import { switchesOf } from './lattice.ts';
import type { Lattice } from './lattice.ts';
import { layerRules } from './layer.ts';
import type { RoutingLayer } from './layer.ts';

export const PIN_LAYER = -1;
/** In pitches of the access layer, unless the method has its own. */
export const VIA_COST = 4.5;
const WRONG_WAY = 2;
/** Such a die is one tile. */
const MAX_PLANAR_POINTS = 9_000_000;
/** The spacer's reward is for each cell that it protects, and a cell is as long as a wire is wide. */
const CELLS_PER_PITCH = 2;

/** A via about its origin. `layer` is its upper metal. */
export interface ViaShape {
  layer: number;
  lower: Rect;
  cut: Rect;
  upper: Rect;
}

/** Plain data, which goes to the workers with each tile. */
export interface Stack {
  layers: RoutingLayer[];
  vias: ViaShape[];
  clearance: Technology['clearance'];
  /** In pitches of the access layer. */
  viaCost: number;
  /** Every length that is written is a multiple of it. */
  grid: number;
  /** The deck's distances between the centres of vias under the access layer, if they are coloured. */
  viaRules?: { minDistance: number; sameMaskDistance: number };
}

export const lengthAlong = (rect: readonly number[], axis: number): number => rect[axis + 2] - rect[axis];

/** No wire can pass another. */
export const isPlanar = ({ layers }: Stack): boolean => layers.length === 1;

/** The stack, with what only the main thread needs of it. */
export class RoutingStack {
  readonly stack: Stack;
  /** By layer, ascending. */
  readonly tracks: number[][] = [];
  /** The definition of each of the stack's vias. */
  readonly definitions: Via[] = [];
  /** Those from the pin layer, the best first. */
  readonly pinVias: number[];
  readonly newVias = new Set<Via>();
  readonly notes: string[] = [];
  private readonly names: string[];
  private readonly technology: Technology;

  constructor(input: RouteInput) {
    const { design, library, rules, process, method } = input;
    const { technology } = library;
    const grid = (technology.grid / gcd(technology.grid, design.unit)) * design.unit;
    const viaRules = { minDistance: rules.via.minDistance, sameMaskDistance: rules.via.sameMaskDistance };
    this.technology = technology;
    this.stack = {
      layers: [],
      vias: [],
      clearance: technology.clearance,
      viaCost: weightsFor(input).via ?? VIA_COST,
      grid,
      ...(process !== 'none' && { viaRules }),
    };
    this.names = [rules.pins.layer];
    this.addLayers(input);
    this.stack.layers.forEach(
      (layer, i) => (layer.via = i > 0 ? this.indexOf(this.viasTo(i).at(0) ?? this.plainVia(i)) : -1),
    );
    this.pinVias = this.viasFromPins(input).map((via) => this.indexOf(via));
    this.stack.layers[0].via = this.pinVias[0];
    // The vias are known only once the layers are.
    this.stack.layers.forEach((layer, i) => {
      if (!layer.hasOwnMasks || isPlanar(this.stack) || !this.hasBroadPads(i)) return;
      const terms = { process, method, rules, pattern: layer.pattern, tracks: this.tracks[i], grid, isAlone: false };
      Object.assign(layer, layerRules(layer.lef, { ...terms, hasBroadPads: true }));
    });
  }

  /** -1 for the pin layer, and undefined for one that the router does not use. */
  layerOf(name: string): number | undefined {
    const index = this.names.indexOf(name);
    return index < 0 ? undefined : index + PIN_LAYER;
  }

  nameOf(layer: number): string {
    return this.names[layer - PIN_LAYER];
  }

  /** The index of a via in the stack, which it joins if need be. -1 unless it leads from one of the layers to the next. */
  indexOf(via: Via): number {
    const known = this.definitions.indexOf(via);
    if (known >= 0) return known;
    const layer = this.stack.layers.findIndex(({ cut }) => via.shapes.some((shape) => shape.layer === cut.name));
    if (layer < 0) return -1;
    const names = [this.nameOf(layer - 1), this.stack.layers[layer].cut.name, this.nameOf(layer)];
    const [lower, cut, upper] = names.map((name) => boundsOf(rectsOf(onLayer(via.shapes, name))));
    this.definitions.push(via);
    return this.stack.vias.push({ layer, lower, cut, upper }) - 1;
  }

  private hasBroadPads(layer: number): boolean {
    const { layers, vias } = this.stack;
    const pads = [
      vias[layers[layer].via].upper,
      ...(layer + 1 < layers.length ? [vias[layers[layer + 1].via].lower] : []),
    ];
    return pads.some((pad) => lengthAlong(pad, 1 - layers[layer].along) > layers[layer].width);
  }

  private addLayers(input: RouteInput): void {
    const { design, rules, process, method, layers: wanted } = input;
    const all = this.technology.layers.filter(({ type }) => type !== 'other');
    const placeOf = (name: string): number => all.findIndex((layer) => layer.name === name);
    const [first, last] = [placeOf(rules.access.layer), wanted ? placeOf(wanted[1]) : all.length - 1];
    const tooFew = new InputError('--layers', `routing needs ${rules.access.layer} and the layer above it.`);
    if (last < first) throw tooFew;
    const isAlone = !all.slice(first + 1, last + 1).some(({ type }) => type === 'routing');
    for (let place = first; place <= last; place++) {
      const lef = all[place];
      if (lef.type !== 'routing') continue;
      const pattern = process === 'none' ? undefined : patternedLayers(rules).find(({ layer }) => layer === lef.name);
      const along =
        (place === first ? rules.access.direction : (pattern?.direction ?? lef.direction)) === 'vertical' ? 1 : 0;
      const given = design.tracks.filter(({ layer }) => layer === lef.name);
      const tracks = trackPlaces(given.filter(({ across }) => across !== along));
      const isCrossing = this.stack.layers.at(-1)?.along !== along;
      if (tracks.length < 2 || !isCrossing || !lef.width || all[place - 1].type !== 'cut') {
        const cause = isCrossing ? 'has no tracks, width or cut layer' : 'runs the same way as the layer below';
        if (this.tracks.length < 2)
          throw new InputError(undefined, `Nothing can be routed, since ${lef.name} ${cause}.`);
        if (wanted) this.notes.push(`No wire is on ${lef.name} or above, since it ${cause}.`);
        return;
      }
      const layer: RoutingLayer = {
        ...layerRules(lef, { process, method, rules, pattern, tracks, grid: this.stack.grid, isAlone }),
        cut: all[place - 1],
        along,
        wrongWay: pattern && method === 'panels' ? 1 + weightsFor(input).wrongWay : isAlone ? 1 : WRONG_WAY,
        sideReward: pattern ? CELLS_PER_PITCH * (weightsFor(input).spacer ?? 0) : 0,
        isAvoided: wanted !== undefined && place < placeOf(wanted[0]),
        via: -1,
      };
      if (pattern && hasLattice(input)) {
        layer.crossTracks = trackPlaces(given.filter((own) => isCrossTrack(own, pattern)));
        const lines: Lattice['lines'] = along === 0 ? [layer.crossTracks, tracks] : [tracks, layer.crossTracks];
        layer.lattice = { lines, switches: switchesOf(input) };
      } else if (isAlone) layer.crossTracks = trackPlaces(given.filter(({ across }) => across === along));
      if (isAlone && !(layer.mayBend && layer.crossTracks?.length)) throw tooFew;
      if (isAlone && tracks.length * layer.crossTracks!.length > MAX_PLANAR_POINTS) {
        const cause = `${lef.name} has more than ${count(MAX_PLANAR_POINTS)} points, which is the limit for a single routing layer.`;
        throw new InputError(undefined, cause, 'Route a part of the design.');
      }
      this.tracks.push(tracks);
      this.names.push(lef.name);
      this.stack.layers.push(layer);
    }
  }

  /** The LEF's vias of one cut, those first whose metal is least broader than the wires. */
  private viasTo(layer: number): Via[] {
    const { layers } = this.stack;
    const names = [this.nameOf(layer - 1), layers[layer].cut.name, this.nameOf(layer)];
    const rects = (via: Via, i: number): Rect[] => rectsOf(onLayer(via.shapes, names[i]));
    const breadth = (via: Via, i: number, on: number): number =>
      on < 0 ? 0 : lengthAlong(rects(via, i)[0], 1 - layers[on].along);
    const area = (via: Via): number => totalArea(rectsOf(via.shapes));
    return this.technology.vias
      .filter((via) => names.every((_, i) => rects(via, i).length === 1) && rectsOf(via.shapes).length === names.length)
      .map((via) => ({ via, breadths: breadth(via, 0, layer - 1) + breadth(via, 2, layer) }))
      .sort((a, b) => a.breadths - b.breadths || area(a.via) - area(b.via))
      .map(({ via }) => via);
  }

  /** Those that suit the access layer best, and last the deck's own, which fits every hit point. */
  private viasFromPins({ rules }: RouteInput): Via[] {
    const { along } = this.stack.layers[0];
    const padOn = (via: Via, layer: number): Rect => rectsOf(onLayer(via.shapes, this.nameOf(layer)))[0];
    const cut = around([0, 0], rules.via.size[0] / 2, rules.via.size[1] / 2);
    const pad = grow(cut, ...rules.via.pinEnclosure);
    const all = this.viasTo(0).filter((via) => rectsOf(onLayer(via.shapes, rules.via.layer))[0].join() === cut.join());
    const best = all.filter((via) => padOn(via, 0).join() === padOn(all[0], 0).join());
    const needed = best.filter(
      (via, i) => !best.slice(0, i).some((other) => contains(padOn(via, PIN_LAYER), padOn(other, PIN_LAYER))),
    );
    if (needed.some((via) => contains(pad, padOn(via, PIN_LAYER)))) return needed;
    const breadth = Math.max(0, rules.access.width - rules.via.size[1 - along]) / 2;
    const wire =
      along === 0 ? grow(cut, rules.via.wireEnclosure, breadth) : grow(cut, breadth, rules.via.wireEnclosure);
    return [...needed, this.newVia(0, [pad, cut, all.length > 0 ? padOn(all[0], 0) : wire])];
  }

  /** For a LEF that has only rules for a via. */
  private plainVia(layer: number): Via {
    const { layers, grid } = this.stack;
    const { width = Math.min(layers[layer - 1].width, layers[layer].width), rules } = layers[layer].cut;
    const half = ceilTo(width / 2, grid);
    const padOn = ({ along, width: wire }: RoutingLayer, side: string): Rect => {
      const fitting = rules.enclosures.filter((rule) => (rule.side ?? side) === side && rule.width <= wire);
      const overhangs = minBy(fitting, (rule) => Math.min(...rule.overhangs))?.overhangs ?? [0, 0];
      const [long, short] = [Math.max(...overhangs), Math.min(...overhangs)].map((length) =>
        Math.max(half + length, wire / 2),
      );
      return along === 0 ? around([0, 0], long, short) : around([0, 0], short, long);
    };
    return this.newVia(layer, [padOn(layers[layer - 1], 'below'), around([0, 0], half), padOn(layers[layer], 'above')]);
  }

  private newVia(layer: number, rects: Rect[]): Via {
    const names = [this.nameOf(layer - 1), this.stack.layers[layer].cut.name, this.nameOf(layer)];
    const via = { name: `SW_${names[1]}`, shapes: rects.map((rect, i) => ({ layer: names[i], rects: [rect] })) };
    this.newVias.add(via);
    return via;
  }
}
