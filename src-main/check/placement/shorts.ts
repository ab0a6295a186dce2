// Where the metal of two nets touches in a design.
import { groupBy, unique } from '../../base/collections.ts';
import type { Violation } from '../../db/violation.ts';
import { between } from '../../geometry/rect.ts';
import type { LayerLayout } from '../layout/layer.ts';
import { touchingViolations } from '../layout/stack.ts';
import type { DesignBox } from './flat-design.ts';
import type { DesignNets } from './nets.ts';

type Short = Violation & { boxes: DesignBox[] };

/** The shorts of one layer. */
export class Shorts {
  private readonly layout: LayerLayout<DesignBox>;
  private readonly nets: DesignNets;
  private readonly found: Short[] = [];

  constructor(layout: LayerLayout<DesignBox>, nets: DesignNets) {
    [this.layout, this.nets] = [layout, nets];
    for (const members of layout.features) {
      const { net } = layout.boxes[members[0]];
      if (members.some((i) => layout.boxes[i].net !== net)) this.judgeFeature(members);
    }
  }

  /** A cut on the metal of another net is a short here only if it has no metal of its own there. */
  readonly judgeCut = (cut: DesignBox, metal: DesignBox, metals: LayerLayout<DesignBox>): void => {
    if (cut.net !== metal.net && !metals.boxesNear(metal.rect).some((i) => metals.boxes[i].net === cut.net))
      this.isAllowed(cut, metal);
  };

  /** Those of two nets that touch each other are one group. */
  groups(): Short[][] {
    const pairOf = ({ boxes }: Short): string =>
      boxes
        .map(({ net }) => net)
        .sort()
        .join();
    return [...groupBy(this.found, pairOf).values()].flatMap(touchingViolations);
  }

  /** A rail that no net names may take one net of its supply, but it must not join two. */
  private judgeFeature(members: readonly number[]): void {
    const { layout } = this;
    const feeding: [rail: DesignBox, named: DesignBox][] = [];
    for (const i of members) {
      for (const j of layout.boxesNear(layout.boxes[i].rect)) {
        const [a, b] = [layout.boxes[i], layout.boxes[j]];
        if (j > i && a.net !== b.net && this.isAllowed(a, b) && a.instance !== b.instance)
          feeding.push(a.net < b.net ? [a, b] : [b, a]);
      }
    }
    if (unique(feeding.map(([, named]) => named.net)).length < 2) return;
    const [[, first]] = feeding;
    for (const [rail, named] of feeding) if (named.net !== first.net) this.add(rail, named, first);
  }

  /** If they may not touch, that is a short. One within a cell is its master's. */
  private isAllowed(a: DesignBox, b: DesignBox): boolean {
    const isAllowed = (a.instance >= 0 && a.instance === b.instance) || this.nets.mayTouch(a.net, b.net);
    if (!isAllowed) this.add(a, b);
    return isAllowed;
  }

  private add(...boxes: DesignBox[]): void {
    const where = between(boxes[0].rect, boxes[1].rect);
    this.found.push({ ...this.layout.violation('short', where, `Short on ${this.layout.layer.name}`), boxes });
  }
}
