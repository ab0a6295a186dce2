// The signal wiring of a DEF as it is stated, for a router: centre lines, vias and patches, and the rules that they follow.
import { remember } from '../../base/collections.ts';
import type { Shape } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import type { NetWiring } from '../../db/net-wiring.ts';
import type { Via, WireRule } from '../../db/technology.ts';
import type { Def } from './def.ts';
import { withRouting } from './routing.ts';
import { ShapeReader } from './shape-reader.ts';
import type { ChosenVia, WireSizes, WiringCollector, WiringState } from './shape-reader.ts';

/** The maps are by net. */
export interface StatedWiring {
  wiring: Record<WiringState, Map<number, NetWiring>>;
  /** The bounds of slanted and styled wires, which `wiring` lacks. */
  irregular: { net: number; state: WiringState; shape: Shape }[];
  netRules: Map<number, WireRule>;
  /** Those of the LEF and of the DEF. */
  rules: WireRule[];
  /** Those of VIAS. */
  vias: Via[];
}

export type WiredDef = Def & { stated: StatedWiring };

/** As `withRouting`, in the same pass. */
export function withStatedWiring(def: Def, library: Pick<Library, 'technology'>): WiredDef {
  const collector = new Collector();
  return { ...withRouting(def, library, collector), stated: collector.stated };
}

class Collector implements WiringCollector {
  readonly stated: StatedWiring = {
    wiring: { ROUTED: new Map(), FIXED: new Map(), COVER: new Map() },
    irregular: [],
    netRules: new Map(),
    rules: [],
    vias: [],
  };
  private net = 0;
  private readonly vias = new Map<ChosenVia, Via>();
  private readonly sizes = new Map<number, WireSizes>();

  wiring(state: WiringState): NetWiring {
    return remember(this.stated.wiring[state], this.net, () => ({ segments: [], vias: [], patches: [] }));
  }

  viaOf(chosen: ChosenVia): Via {
    return remember(this.vias, chosen, () => ({ name: chosen.name, shapes: chosen.shapes, array: chosen.array }));
  }

  addIrregular(state: WiringState, shape: Shape): void {
    this.stated.irregular.push({ net: this.net, state, shape });
  }

  endNet(rule: WireSizes | undefined): void {
    if (rule) this.sizes.set(this.net, rule);
    this.net++;
  }

  finish(reader: ShapeReader, ownVias: string[]): void {
    const rules = new Map<WireSizes, WireRule>();
    for (const [name, sizes] of reader.rules)
      rules.set(sizes, { name, layers: [...sizes].map(([layer, own]) => ({ ...own, layer })) });
    for (const [net, sizes] of this.sizes) if (rules.has(sizes)) this.stated.netRules.set(net, rules.get(sizes)!);
    this.stated.rules = [...rules.values()];
    this.stated.vias = ownVias.map((name) => this.viaOf(reader.via(name, undefined, 0)));
  }
}
