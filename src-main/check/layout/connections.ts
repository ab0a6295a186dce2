// Which features are joined, through cuts or through the pins that they lie on.
import { overlaps } from '../../geometry/rect.ts';
import type { LayerLayout, NetBox } from './layer.ts';
import type { CheckedLayer } from './stack.ts';

/** Its nodes are numbers: first those that the caller reserves, and then the features of each layer that is added. */
export class Connections {
  private readonly parent: number[] = [];
  private readonly firstNode = new Map<string, number>();

  constructor(reserved = 0) {
    this.grow(reserved);
  }

  /** Joins each cut of a level to the metal that it overlaps. `visit` sees each such pair of boxes. */
  add<Box extends NetBox>(
    { layout, below, above }: CheckedLayer<Box>,
    visit?: (cut: Box, metal: Box, metals: LayerLayout<Box>) => void,
  ): void {
    for (const metal of [below, above]) {
      for (let i = 0; metal && i < layout.boxes.length; i++) {
        const cut = layout.boxes[i];
        for (const j of metal.boxesNear(cut.rect)) {
          if (!overlaps(cut.rect, metal.boxes[j].rect)) continue;
          this.join(this.nodeOf(layout, layout.featureOfBox[i]), this.nodeOf(metal, metal.featureOfBox[j]));
          visit?.(cut, metal.boxes[j], metal);
        }
      }
    }
  }

  nodeOf({ layer, features }: LayerLayout, feature: number): number {
    if (!this.firstNode.has(layer.name)) this.firstNode.set(layer.name, this.grow(features.length));
    return this.firstNode.get(layer.name)! + feature;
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
