// A perfect matching of least weight, by Edmonds' primal-dual method. One alternating tree grows at a time, and its duals
// change with a clock, so that each next event comes from a heap.
import FlatQueue from 'flatqueue';
import { range } from '../../base/collections.ts';

export type WeightedEdge = readonly [a: number, b: number, weight: number];

const NONE = -1;
const [INNER, APART, OUTER] = [-1, 0, 1];

/** A vertex or a blossom. Edge `e` has the arcs `2e` and `2e + 1`; a node's `mate` and `up` start inside it. */
interface Node {
  id: number;
  parent?: Node;
  children: Node[];
  /** The arc from each child to the next. */
  ring: number[];
  mate: number;
  /** Of an inner node, towards the root. */
  up: number;
  /** Its dual is `dual + rate * clock`. */
  dual: number;
  rate: number;
  size: number;
  /** Shared by the vertices of an outermost node. */
  group: { top: Node };
}

/** The indices of the matched edges. Weights are whole and not negative, and a perfect matching must exist. */
export function leastPerfectMatching(size: number, edges: readonly WeightedEdge[]): number[] {
  return new Matcher(size, edges).solve();
}

class Matcher {
  private readonly edges: readonly WeightedEdge[];
  private readonly nodes: Node[] = [];
  private readonly arcs: number[][];
  /** For each vertex, as `dual` and `rate`: the sum over all the nodes that hold it. */
  private readonly sums: Float64Array;
  private readonly rates: Int8Array;
  private clock = 0;
  private events = new FlatQueue();
  private tree: Node[] = [];

  constructor(size: number, edges: readonly WeightedEdge[]) {
    this.edges = edges;
    this.arcs = range(size).map(() => []);
    [this.sums, this.rates] = [new Float64Array(size), new Int8Array(size)];
    for (let vertex = 0; vertex < size; vertex++) this.add([], []);
    for (let arc = 0; arc < 2 * edges.length; arc++) this.arcs[this.start(arc)].push(arc);
  }

  solve(): number[] {
    const vertices = [...this.nodes];
    this.edges.forEach(([a, b, weight], edge) => {
      if (weight === 0 && vertices[a].mate === NONE && vertices[b].mate === NONE) this.match(2 * edge);
    });
    for (const { group } of vertices) if (group.top.mate === NONE) this.grow(group.top);
    const left = new Set(vertices.map(({ group }) => group.top));
    for (const node of left) if (node.size > 1) for (const child of this.pairUp(node).children) left.add(child);
    return vertices.flatMap(({ mate }) => (mate & 1 ? [] : [mate >> 1]));
  }

  private start(arc: number): number {
    return this.edges[arc >> 1][arc & 1];
  }

  private tail(arc: number): Node {
    return this.nodes[this.start(arc)].group.top;
  }

  private match(arc: number): void {
    [this.tail(arc).mate, this.tail(arc ^ 1).mate] = [arc, arc ^ 1];
  }

  private add(children: Node[], ring: number[]): Node {
    const size = children.reduce((total, child) => total + child.size, 0) || 1;
    const node = { id: this.nodes.length, children, ring, mate: NONE, up: NONE, dual: 0, rate: APART, size } as Node;
    node.group = { top: node };
    this.nodes.push(node);
    return node;
  }

  private verticesOf(node: Node): Node[] {
    const all = [node];
    for (const { children } of all) for (const child of children) all.push(child);
    return all.filter(({ size }) => size === 1);
  }

  /** When the arc's slack will be used up. */
  private due(arc: number): number {
    const [a, b, weight] = this.edges[arc >> 1];
    const rate = this.rates[a] + this.rates[b];
    return rate > 0 && this.tail(arc) !== this.tail(arc ^ 1) ? (weight - this.sums[a] - this.sums[b]) / rate : Infinity;
  }

  private setRate(node: Node, rate: number): void {
    node.dual += (node.rate - rate) * this.clock;
    node.rate = rate;
  }

  private label(node: Node, rate: number): void {
    this.setRate(node, rate);
    this.tree.push(node);
    if (rate === INNER && node.size > 1) this.events.push(~node.id, node.dual);
    for (const { id } of this.verticesOf(node)) {
      this.sums[id] += (this.rates[id] - rate) * this.clock;
      this.rates[id] = rate;
      for (const arc of this.arcs[id]) if (this.due(arc) < Infinity) this.events.push(arc, this.due(arc));
    }
  }

  private grow(root: Node): void {
    [this.clock, this.events, this.tree] = [0, new FlatQueue(), []];
    this.label(root, OUTER);
    for (let done = false; !done;) {
      if (this.events.length === 0) throw new Error('the graph has no perfect matching');
      const [time, event] = [this.events.peekValue()!, this.events.pop()!];
      const blossom = event < 0 ? this.nodes[~event] : undefined;
      if (blossom ? blossom.rate !== INNER || blossom.dual !== time : this.due(event) !== time) continue;
      this.clock = time;
      if (blossom) this.expand(blossom);
      else done = this.follow(this.tail(event).rate === OUTER ? event : event ^ 1);
    }
    for (const node of this.tree) {
      if (node.rate === APART) continue;
      this.setRate(node, APART);
      for (const { id } of this.verticesOf(node)) {
        this.sums[id] += this.rates[id] * this.clock;
        this.rates[id] = APART;
      }
    }
  }

  /** Takes a tight arc from an outer node. True if the matching has grown. */
  private follow(arc: number): boolean {
    const head = this.tail(arc ^ 1);
    if (head.rate === OUTER) this.shrink(arc);
    else if (head.mate !== NONE) {
      head.up = arc ^ 1;
      this.label(head, INNER);
      this.label(this.tail(head.mate ^ 1), OUTER);
    } else {
      for (let old = this.tail(arc).mate; old !== NONE; old = this.tail(arc).mate) {
        this.match(arc);
        arc = this.tail(old ^ 1).up ^ 1;
      }
      this.match(arc);
      return true;
    }
    return false;
  }

  /** The arcs of the odd cycle that an arc between outer nodes closes, from the node nearest to the root. */
  private cycleOf(arc: number): number[] {
    const paths: number[][] = [[], []];
    const ends = [this.tail(arc), this.tail(arc ^ 1)];
    const depths = new Map(ends.map((node) => [node, 0]));
    for (let side = 0; ; side ^= 1) {
      const { mate } = ends[side];
      if (mate === NONE) continue;
      const { up } = this.tail(mate ^ 1);
      paths[side].push(mate, up);
      ends[side] = this.tail(up ^ 1);
      const depth = depths.get(ends[side]);
      if (depth !== undefined) {
        paths[side ^ 1].length = depth;
        return [...paths[0].reverse().map((step) => step ^ 1), arc, ...paths[1]];
      }
      depths.set(ends[side], paths[side].length);
    }
  }

  private shrink(arc: number): void {
    const ring = this.cycleOf(arc);
    const children = ring.map((step) => this.tail(step));
    const blossom = this.add(children, ring);
    const largest = children.reduce((a, b) => (b.size > a.size ? b : a));
    blossom.mate = children[0].mate;
    blossom.group = largest.group;
    for (const child of children) {
      if (child.rate === INNER) this.label(child, OUTER);
      this.setRate(child, APART);
      child.parent = blossom;
      if (child !== largest) for (const vertex of this.verticesOf(child)) vertex.group = blossom.group;
    }
    blossom.group.top = blossom;
    this.setRate(blossom, OUTER);
    this.tree.push(blossom);
  }

  private placeOf(blossom: Node, arc: number): number {
    let node = this.nodes[this.start(arc)];
    while (node.parent !== blossom) node = node.parent!;
    return blossom.children.indexOf(node);
  }

  /** Turns the ring so that the child with the blossom's mate is first, and matches the others in pairs. */
  private pairUp(blossom: Node): Node {
    const base = this.placeOf(blossom, blossom.mate);
    const turned = <T>(items: T[]): T[] => [...items.slice(base), ...items.slice(0, base)];
    const children = (blossom.children = turned(blossom.children));
    const ring = (blossom.ring = turned(blossom.ring));
    children.forEach((child, i) => (child.mate = i === 0 ? blossom.mate : i % 2 ? ring[i] : ring[i - 1] ^ 1));
    return blossom;
  }

  /** Of an inner blossom, the even way round from its entry to its base stays in the tree. */
  private expand(blossom: Node): void {
    const { children, ring } = this.pairUp(blossom);
    const entry = this.placeOf(blossom, blossom.up);
    const rates = children.map(() => APART);
    const step = entry % 2 ? 1 : -1;
    for (let i = entry, rate = INNER; ; i = (i + step) % children.length, rate = -rate) {
      rates[i] = rate;
      children[i].up = i === entry ? blossom.up : step > 0 ? ring.at(i - 1)! ^ 1 : ring[i];
      if (i === 0) break;
    }
    blossom.rate = APART;
    for (const child of children) {
      [child.parent, child.group] = [undefined, { top: child }];
      for (const vertex of this.verticesOf(child)) vertex.group = child.group;
    }
    children.forEach((child, i) => this.label(child, rates[i]));
  }
}
