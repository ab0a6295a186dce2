// A design while it is being routed: its tracks and its wiring with their masks, as the router takes them and as DEF.
import { range, remember } from '../../base/collections.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import { NO_WIRING } from '../../db/net-wiring.ts';
import type { NetWiring } from '../../db/net-wiring.ts';
import { hasLattice, kindsOfWire } from '../../db/patterning.ts';
import type { Patterning, RoutingProcess } from '../../db/patterning.ts';
import type { Tracks } from '../../db/routing.ts';
import { patternedLayers } from '../../db/rules.ts';
import type { PatternedLayer, Rules } from '../../db/rules.ts';
import type { Via } from '../../db/technology.ts';
import type { WiredDef } from '../../formats/def/stated-wiring.ts';
import { writeWiring } from '../../formats/def/write-wiring.ts';
import type { WiringChanges } from '../../formats/def/write-wiring.ts';
import { unusedName } from '../../formats/gds/write.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { fixedCutMasks, painter, withCutMasks, withoutAnyMask } from './masks/paint.ts';
import type { LayerMasks, Painter } from './masks/paint.ts';
import { lineMasks, TrackMasks } from './masks/track-masks.ts';
import type { RouteInput, RouteResult } from './model.ts';
import { missingCrossTracks, missingTracks } from './tracks.ts';

/** The layers whose wiring has two masks. */
export const maskedLayers = (rules: Rules, process: RoutingProcess): string[] =>
  process === 'none' ? [] : [rules.via, ...patternedLayers(rules)].map(({ layer }) => layer);

/** The library with those layers' masks in its technology. */
export function forProcess(loaded: LoadedLibrary, patterning: Patterning): LoadedLibrary {
  const { library, deck } = loaded;
  const masked = maskedLayers(deck.rules, patterning.process);
  const layers = library.technology.layers.map((layer) =>
    masked.includes(layer.name)
      ? { ...layer, masks: layer.type === 'cut' ? 2 : Math.max(2, kindsOfWire(patterning)) }
      : layer,
  );
  return { ...loaded, library: { ...library, technology: { ...library.technology, layers } } };
}

/** What the rounds of routing have made so far. */
export interface SignalWiring {
  /** By net: all but its fixed wiring. */
  nets: ReadonlyMap<number, NetWiring>;
  newVias: readonly Via[];
  cellVias: RouteResult['cellVias'];
}

export class RoutedDesign {
  /** The tracks that the DEF lacked. */
  readonly addedTracks: Tracks[];
  /** With all tracks, and with a blockage for each fixed wire that the router could not otherwise see. */
  readonly design: Design;
  /** By net: its FIXED and COVER wiring together. */
  readonly fixed = new Map<number, NetWiring>();
  private readonly def: WiredDef;
  private readonly library: Library;
  private readonly paint: Painter;
  private readonly changes: Pick<WiringChanges, 'tracks' | 'fixed' | 'patterning'>;

  constructor(def: WiredDef, library: Library, rules: Rules, patterning: Patterning, keep: boolean) {
    const { process, method } = patterning;
    this.def = def;
    this.library = library;
    const { wiring, irregular } = def.stated;
    this.addedTracks = missingTracks(def.design, library.technology, rules);
    const design = { ...def.design, tracks: [...def.design.tracks, ...this.addedTracks] };
    if (hasLattice(patterning)) design.tracks.push(...missingCrossTracks(design, library.technology, rules));
    const staying = [wiring.FIXED, wiring.COVER, ...(keep ? [wiring.ROUTED] : [])];
    const wires = staying.flatMap((nets) => [...nets.values()].flatMap(({ segments }) => segments));
    const patterned = process === 'none' ? [] : patternedLayers(rules);
    const byTrack = method === 'one-way' ? patterned : [];
    const masks = new Map(byTrack.map((own) => [own.layer, new TrackMasks(design, library.cells, rules, own, wires)]));
    const masksOf = (own: PatternedLayer): LayerMasks => {
      const [ofTracks, ofLines] = [masks.get(own.layer), lineMasks(design, own, method)];
      return (at, given) => ofTracks?.at(at) ?? (given > 0 && given <= kindsOfWire(patterning) ? given : ofLines(at));
    };
    const layerMasks = new Map(patterned.map((own) => [own.layer, masksOf(own)]));
    this.paint = process === 'none' ? withoutAnyMask : painter(design, library, rules, layerMasks);

    const tracks = design.tracks.map((own) =>
      masks.get(own.layer)?.owns(own) ? masks.get(own.layer)!.statementsFor(own) : [own],
    );
    this.changes = { patterning, tracks, fixed: this.paintFixed(rules, process) };
    const blockages = irregular.flatMap(({ state, shape: { layer, rects } }) =>
      state === 'ROUTED' ? [] : { layer, rects: [...rects], exceptSupplies: false },
    );
    const routing = { ...design.routing!, blockages: [...design.routing!.blockages, ...blockages] };
    this.design = { ...design, tracks: tracks.flat(), routing };
  }

  /** The wiring that came with the design, in this run's masks. */
  givenWiring(): SignalWiring {
    const nets = [...this.def.stated.wiring.ROUTED].map(([net, wiring]) => [net, this.paint(wiring, net)] as const);
    return { nets: new Map(nets), newVias: [], cellVias: [] };
  }

  /** The library as the router sees it: a via of the DEF takes the place of the LEF's of that name. */
  routerLibrary(): RouteInput['library'] {
    const { technology } = this.library;
    const vias = technology.vias.map((via) => this.def.stated.vias.find(({ name }) => name === via.name) ?? via);
    return { ...this.library, technology: { ...technology, vias } };
  }

  /** With the router's result painted, and its vias under names that are free. */
  merged(before: SignalWiring, result: RouteResult): SignalWiring {
    const newVias = [...before.newVias];
    const defined = [...this.library.technology.vias, ...this.def.stated.vias];
    const keyOf = ({ name, shapes }: Via): string => JSON.stringify([name, shapes]);
    const named = new Map<string, Via>();
    for (const via of result.newVias) {
      const same = [...defined, ...newVias].find((other) => keyOf({ ...other, name: via.name }) === keyOf(via));
      const name = unusedName(via.name, (own) => [...defined, ...newVias].some((other) => other.name === own));
      named.set(keyOf(via), same ?? { ...via, name });
      if (!same) newVias.push(named.get(keyOf(via))!);
    }
    const written = new Map<Via, Via>();
    const writtenAs = (via: Via): Via => remember(written, via, () => named.get(keyOf(via)) ?? via);
    const nets = new Map(before.nets);
    for (const [net, wiring] of result.wiring) {
      const vias = wiring.vias.map((use) =>
        writtenAs(use.via) === use.via ? use : { ...use, via: writtenAs(use.via) },
      );
      nets.set(net, this.paint({ ...wiring, vias }, net));
    }
    return { nets, newVias, cellVias: result.cellVias };
  }

  /** By net, the routed wiring that is not as the DEF states it. */
  changedNets({ nets }: SignalWiring): Map<number, NetWiring> {
    const { wiring, irregular } = this.def.stated;
    const lossy = new Set(irregular.flatMap(({ net, state }) => (state === 'ROUTED' ? net : [])));
    const isStillBare = (net: number): boolean =>
      !wiring.ROUTED.has(net) && Object.values(nets.get(net) ?? NO_WIRING).every((own: unknown[]) => own.length === 0);
    const changed = range(this.def.netNames.length).filter(
      (net) => lossy.has(net) || (nets.get(net) !== wiring.ROUTED.get(net) && !isStillBare(net)),
    );
    return new Map(changed.map((net) => [net, nets.get(net) ?? NO_WIRING]));
  }

  write(wiring: SignalWiring): Buffer {
    const changes = { ...this.changes, routed: this.changedNets(wiring), newVias: wiring.newVias };
    return writeWiring(this.def, this.library.technology, changes);
  }

  /** Fixed wiring keeps its shapes, but needs masks like any other. Gives that of the nets that get some. */
  private paintFixed(rules: Rules, process: RoutingProcess): WiringChanges['fixed'] {
    const {
      wiring: { FIXED, COVER },
      irregular,
    } = this.def.stated;
    const cuts = fixedCutMasks(process === 'none' ? [] : [...FIXED.values(), ...COVER.values()], rules);
    const repainted = new Map<number, Record<'FIXED' | 'COVER', NetWiring>>();
    for (const net of this.def.fixedNets) {
      const given = [FIXED.get(net) ?? NO_WIRING, COVER.get(net) ?? NO_WIRING];
      const isWhole = !irregular.some((wire) => wire.net === net && wire.state !== 'ROUTED');
      const [a, b] = isWhole ? given.map((own) => withCutMasks(this.paint(own, net, true), cuts)) : given;
      if (a !== given[0] || b !== given[1]) repainted.set(net, { FIXED: a, COVER: b });
      this.fixed.set(net, {
        segments: a.segments.concat(b.segments),
        vias: a.vias.concat(b.vias),
        patches: a.patches.concat(b.patches),
      });
    }
    return repainted;
  }
}
