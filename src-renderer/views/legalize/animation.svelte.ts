import { prefersReducedMotion, Tween } from 'svelte/motion';
import { isMirrored } from '../../../src-main/db/design.ts';
import type { Pose } from '../../../src-main/report/design/placed.ts';

const FEW = 3;
const [ONE_MS, MANY_MS] = [240, 1100];

/** Cells on their way to new places: they turn over where they flip, and slide. */
export class MoveAnimation {
  private readonly tween = new Tween(1);
  private from = new Map<number, Pose>();

  /** From 0 to 1. */
  get progress(): number {
    return this.tween.current;
  }

  /** Many cells are on their way, so their violations would not lie where they are drawn. */
  get isLong(): boolean {
    return this.progress < 1 && this.from.size > FEW;
  }

  start(from: Map<number, Pose>): void {
    this.from = from;
    if (prefersReducedMotion.current) return;
    void this.tween.set(0, { duration: 0 });
    void this.tween.set(1, { duration: from.size > FEW ? MANY_MS : ONE_MS });
  }

  /** A function from an instance's pose at the end to the one for this frame. */
  interpolator(): (index: number, to: Pose) => Pose {
    const { progress } = this;
    const t = progress * progress * (3 - 2 * progress);
    return (index, to) => {
      const from = progress < 1 && this.from.get(index);
      if (!from) return to;
      const squeeze = isMirrored(from.orientation) === isMirrored(to.orientation) ? 1 : Math.abs(Math.cos(Math.PI * t));
      const [x, y] = [from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)];
      return { ...to, x, y, squeeze, orientation: (t < 0.5 ? from : to).orientation };
    };
  }
}
