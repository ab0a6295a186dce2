// The cuts of a design's routed wiring, and which of them are parts of one via, from geometry alone.
import { once, remember, uniqueBy } from '../../base/collections.ts';
import { clustersBy } from '../../base/disjoint-sets.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { Rules } from '../../db/rules.ts';
import type { Layer } from '../../db/technology.ts';
import { boundsOf, contains, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { finder, RectIndex } from '../../geometry/rect-index.ts';
import { covers } from '../../geometry/region.ts';
import { metalsOf } from '../layout/stack.ts';
import { FlatDesign } from '../placement/flat-design.ts';
import type { DesignBox } from '../placement/flat-design.ts';

/** The cuts that join the same two wires. */
export interface ViaCuts {
  layer: Layer;
  cuts: DesignBox[];
}

export interface DoubledFigures {
  /** The vias of the routed wiring that have a second cut, and their share of all. */
  doubled: number;
  doubledShare: number;
}

export class SignalCuts {
  readonly flat: FlatDesign;
  readonly library: Library;
  readonly rules: Rules;
  readonly vias = once(() =>
    this.library.technology.layers.flatMap((layer) => (layer.type === 'cut' ? this.viasOn(layer) : [])),
  );
  private readonly finders = new Map<Layer, (window: Rect) => DesignBox[]>();

  constructor(design: Design, library: Library, rules: Rules) {
    [this.flat, this.library, this.rules] = [new FlatDesign(design, library, rules), library, rules];
  }

  figures(): DoubledFigures {
    const doubled = this.vias().filter(({ cuts }) => cuts.length > 1).length;
    return { doubled, doubledShare: doubled / Math.max(1, this.vias().length) };
  }

  near(layer: Layer, window: Rect): DesignBox[] {
    return remember(this.finders, layer, () => finder(this.flat.boxesOn(layer), ({ rect }) => rect))(window);
  }

  isUnderNet(metal: Layer, net: number, rect: Rect): boolean {
    const own = this.near(metal, rect).filter((box) => box.net === net);
    return covers(
      own.map((box) => box.rect),
      rect,
    );
  }

  /** The least distance along an axis between the centres of two cuts like this, by the LEF. */
  pitchOf({ spacing, centreToCentre }: Layer, cut: Rect, axis: number): number {
    const size = cut[axis + 2] - cut[axis];
    return Math.max(size + 1, (spacing ?? size) + (centreToCentre ? 0 : size));
  }

  /**
   * Two cuts are of one via if they are in line, too near for a third between them, and their net covers both and the
   * strip between them, above and below.
   */
  private viasOn(layer: Layer): ViaCuts[] {
    const routed = this.flat.boxesOn(layer).filter(({ movable }) => movable);
    const cuts = uniqueBy(routed, ({ rect }) => rect.join());
    const index = new RectIndex(cuts.map(({ rect }) => rect));
    const metals = metalsOf(this.library.technology, layer);
    const least = Math.max(
      layer.name === this.rules.via.layer ? this.rules.via.minDistance : 0,
      ...layer.rules.cutSpacings.map((rule) => (rule.layer ? 0 : rule.spacing)),
    );
    const besideOf = (i: number): number[] =>
      [0, 1].flatMap((axis) => {
        const { rect, net } = cuts[i];
        const reach = 2 * Math.max(least, this.pitchOf(layer, rect, axis)) - 1;
        const line = axis === 0 ? grow(rect, reach, 0) : grow(rect, 0, reach);
        const isJoined = (other: DesignBox): boolean =>
          other.net === net &&
          contains(line, other.rect) &&
          metals.every((metal) => metal && this.isUnderNet(metal, net, boundsOf([rect, other.rect])));
        return index.touching(line).filter((j) => j < i && isJoined(cuts[j]));
      });
    return clustersBy(cuts, besideOf).map((own) => ({ layer, cuts: own }));
  }
}
