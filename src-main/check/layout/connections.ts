// Which features are joined, through cuts or through the pins that they lie on.
import { remember } from '../../base/collections.ts';
import { hasArea, overlaps } from '../../geometry/rect.ts';
import type { LayerLayout, NetBox } from './layer.ts';
import type { CheckedLayer } from './stack.ts';

/** A union-find that grows. Its nodes are first those that the caller reserves, and then the features of each layer. */
export class Connections {
  private readonly parent: number[] = [];
  private readonly firstNode = new Map<string, number>();

  constructor(reserved = 0) {
    this.grow(reserved);
  }

  /** Joins each cut to the metal that it overlaps. `onOtherNet` is told of each such box that is not of the cut's net. */
  add<Box extends NetBox>(
    { layout, landings }: CheckedLayer<Box>,
    onOtherNet?: (cut: Box, box: Box, metal: LayerLayout<Box>) => void,
  ): void {
    for (const { metal, coveringFeature } of landings) {
      const [firstCut, firstMetal] = [this.firstNodeOf(layout), this.firstNodeOf(metal)];
      layout.boxes.forEach((cut, i) => {
        const feature = layout.featureOfBox[i];
        const covering = coveringFeature[feature];
        // Any metal on a covered cut touches the covering shape, and so is of the same feature.
        if (covering >= 0 && metal.netOfFeature[covering] === cut.net && hasArea(cut.rect))
          return this.join(firstCut + feature, firstMetal + covering);
        for (const j of metal.boxesNear(cut.rect)) {
          const box = metal.boxes[j];
          if (!overlaps(cut.rect, box.rect)) continue;
          this.join(firstCut + feature, firstMetal + metal.featureOfBox[j]);
          if (box.net !== cut.net) onOtherNet?.(cut, box, metal);
        }
      });
    }
  }

  /** The nodes of the layer's features follow on from it. */
  firstNodeOf({ layer, features }: LayerLayout): number {
    return remember(this.firstNode, layer.name, () => this.grow(features.length));
  }

  join(a: number, b: number): void {
    this.parent[this.rootOf(a)] = this.rootOf(b);
  }

  /** The same for all nodes that are joined. */
  rootOf(node: number): number {
    const { parent } = this;
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  }

  private grow(count: number): number {
    const first = this.parent.length;
    for (let node = first; node < first + count; node++) this.parent.push(node);
    return first;
  }
}
