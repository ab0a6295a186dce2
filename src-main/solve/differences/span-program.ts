// The LP "minimise the total length of some spans, subject to difference constraints", solved one constraint at a
// time. Its dual is a flow of one unit from each span's low end to a high end, along constraints that are tight.

export type Span = readonly [lo: number, hi: number];

interface Arc {
  /** x[to] - x[from] >= weight. */
  to: number;
  from: number;
  weight: number;
}

export interface Snapshot {
  x: Int32Array;
  flow: number[];
}

export class SpanProgram {
  /** An optimal solution, up to a shift of all variables together. */
  readonly x: Int32Array;
  private readonly spans: readonly Span[];
  private readonly arcs: Arc[];
  private flow: number[];
  private readonly lift: Int32Array;
  private readonly liftedBy: Int32Array;

  constructor(variables: number, spans: readonly Span[]) {
    this.x = new Int32Array(variables);
    this.lift = new Int32Array(variables);
    this.liftedBy = new Int32Array(variables);
    this.spans = spans;
    this.arcs = spans.map(([from, to]) => ({ to, from, weight: 0 }));
    this.flow = spans.map(() => 1);
  }

  get length(): number {
    let total = 0;
    for (const [lo, hi] of this.spans) total += this.x[hi] - this.x[lo];
    return total;
  }

  save(): Snapshot {
    return { x: this.x.slice(), flow: this.flow.slice() };
  }

  restore({ x, flow }: Snapshot): void {
    this.x.set(x);
    this.flow = flow.slice();
    this.arcs.length = flow.length;
  }

  /** Adds x[to] - x[from] >= weight. After false, for no solution, only `restore` is of use. */
  add(to: number, from: number, weight: number): boolean {
    const { x, lift } = this;
    let flow = 0;
    for (let miss; (miss = x[from] + weight - x[to]) > 0;) {
      this.spread(to, miss);
      const dragged = lift[from];
      for (let i = 0; i < x.length; i++) if (lift[i] > dragged) x[i] += lift[i] - dragged;
      if (dragged === 0) break;
      if (!this.reroute(to, from)) return false;
      flow++;
    }
    this.arcs.push({ to, from, weight });
    this.flow.push(flow);
    return true;
  }

  /** How far each variable must rise with `start`, for constraints to hold and those with flow to stay tight. */
  private spread(start: number, amount: number): void {
    const { x, lift, liftedBy, arcs, flow } = this;
    lift.fill(0);
    lift[start] = amount;
    for (let changed = true; changed;) {
      changed = false;
      for (let e = 0; e < arcs.length; e++) {
        const { to, from, weight } = arcs[e];
        const pushed = lift[from] - (x[to] - x[from] - weight);
        if (pushed > lift[to]) {
          lift[to] = pushed;
          liftedBy[to] = e;
          changed = true;
        } else if (flow[e] > 0 && lift[to] > lift[from]) {
          lift[from] = lift[to];
          liftedBy[from] = e;
          changed = true;
        }
      }
    }
  }

  /** Sends one unit along the path by which `start` drags `end`. A path that takes no flow back is a contradiction. */
  private reroute(start: number, end: number): boolean {
    let takenBack = false;
    for (let at = end; at !== start;) {
      const e = this.liftedBy[at];
      const { to, from } = this.arcs[e];
      this.flow[e] += at === to ? 1 : -1;
      takenBack ||= at === from;
      at = at === to ? from : to;
    }
    return takenBack;
  }
}
