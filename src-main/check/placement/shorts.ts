// Where the metal of two nets touches in a design.
import { groupBy } from '../../base/collections.ts';
import { between } from '../../geometry/rect.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { touchingViolations } from '../layout/stack.ts';
import type { DesignBox, DesignLayer } from './flat-design.ts';
import type { DesignNets } from './nets.ts';

/** The shorts of one layer. */
export class Shorts {
  private readonly layout: DesignLayer;
  private readonly nets: DesignNets;
  private readonly found: BoxViolation<DesignBox>[] = [];

  constructor(layout: DesignLayer, nets: DesignNets) {
    [this.layout, this.nets] = [layout, nets];
    layout.features.forEach((members, feature) => {
      if (layout.netOfFeature[feature] === undefined) this.checkFeature(members);
    });
  }

  /** For a cut on a box of another net. If metal of its own net touches that box, the short is the metal layer's. */
  readonly checkCut = (cut: DesignBox, box: DesignBox, metal: DesignLayer): void => {
    if (metal.boxesNear(box.rect).some((i) => metal.boxes[i].net === cut.net)) return;
    this.checkContact(cut, box);
  };

  /** Shorts between the same two nets that touch each other are one group. */
  groups(): BoxViolation<DesignBox>[][] {
    const byNets = groupBy(this.found, ({ boxes }) => String(boxes.map(({ net }) => net).sort()));
    return [...byNets.values()].flatMap(touchingViolations);
  }

  /** A rail that the DEF does not connect may touch one net of its supply, but it must not join two. */
  private checkFeature(members: readonly number[]): void {
    const { layout } = this;
    const feeding: [rail: DesignBox, named: DesignBox][] = [];
    for (const i of members) {
      for (const j of layout.boxesNear(layout.boxes[i].rect)) {
        const [a, b] = [layout.boxes[i], layout.boxes[j]];
        if (j <= i || a.net === b.net) continue;
        const isAllowed = this.checkContact(a, b);
        if (isAllowed && a.instance !== b.instance) feeding.push(a.net < b.net ? [a, b] : [b, a]);
      }
    }
    const first = feeding.at(0)?.[1];
    for (const [rail, named] of feeding) if (named.net !== first!.net) this.add(rail, named, first!);
  }

  /** Adds a short unless the two may touch, and gives whether they may. One within an instance is its master's. */
  private checkContact(a: DesignBox, b: DesignBox): boolean {
    if (a.instance >= 0 && a.instance === b.instance) return true;
    this.nets.inferSupply(a.net, b.net);
    const isAllowed = this.nets.mayTouch(a.net, b.net);
    if (!isAllowed) this.add(a, b);
    return isAllowed;
  }

  private add(...boxes: DesignBox[]): void {
    const where = between(boxes[0].rect, boxes[1].rect);
    this.found.push(this.layout.violation('short', where, `Short on ${this.layout.layer.name}`, boxes));
  }
}
