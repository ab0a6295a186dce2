// Two masks for the vias under the access layer. A new via takes a mask that is free, or that swapping the masks of a
// chain of its neighbours makes free. If there is none it closes an odd cycle, which is a violation.
import { boundsOf, centreOf, holdsPoint } from '../../../../geometry/rect.ts';
import { isDenseRow, squaredCentres } from '../detail/rules.ts';
import type { Shape, Violation } from '../detail/shape.ts';
import type { Tile } from '../detail/tile.ts';
import type { Policy } from './policy.ts';

/** As a share of a violation: a via beside one that is still to come may well leave that one no mask. */
const CROWDING = 0.04;
/** A via beside such a row is the last resort of a pin that has no other hit point free. */
const BESIDE_ROW = 60;

export function viaColoring({ index, job }: Tile): Policy {
  const { sameMaskDistance } = job.stack.viaRules!;
  const isVia = ({ isCut, layer, kind }: Shape): boolean => isCut && layer === 0 && kind !== 'supplyCut';
  /** Where the cells' own vias hold an odd cycle, there is a conflict whatever is routed. */
  const isNative = ({ fixed: a }: Shape, { fixed: b }: Shape): boolean => a !== undefined && a.native === b?.native;
  const closeAmong = (via: Shape, near: readonly Shape[]): Shape[] =>
    near.filter(
      (other) =>
        other !== via && isVia(other) && squaredCentres(via, other) < sameMaskDistance ** 2 && !isNative(via, other),
    );
  const closeTo = (via: Shape): Shape[] =>
    closeAmong(via, index.near(0, true, via.base)).filter(({ isReserved, mask }) => !isReserved && mask > 0);
  const maySwap = ({ subnet, fixed: own, base }: Shape): boolean =>
    subnet >= 0 || (own !== undefined && !own.isMaskFixed && holdsPoint([job.window], centreOf(base)));

  /** The vias that must swap their masks for this one to take `mask`. Undefined if that cannot be. */
  function chainFor(via: Shape, close: readonly Shape[], mask: number): Set<Shape> | undefined {
    const chain = new Set(close.filter((other) => other.mask === mask));
    for (const link of chain) {
      if (!maySwap(link) || (link.mask !== mask && close.includes(link))) return undefined;
      for (const other of closeTo(link)) if (other !== via && other.mask !== link.mask) chain.add(other);
    }
    return chain;
  }

  /** The vias that it then shares its mask with. */
  function color(via: Shape): Shape[] {
    const close = closeTo(via);
    const sharing = (mask: number): Shape[] => close.filter((other) => other.mask === mask);
    if (via.mask > 0 && sharing(via.mask).length === 0) return [];
    const masks = sharing(1).length <= sharing(2).length ? [1, 2] : [2, 1];
    for (const mask of masks) {
      const chain = chainFor(via, close, mask);
      if (!chain) continue;
      for (const other of chain) other.mask = 3 - other.mask;
      via.mask = mask;
      return [];
    }
    via.mask = masks[0];
    return sharing(via.mask);
  }

  const viasOf = (shapes: readonly Shape[]): Shape[] => shapes.filter((shape) => isVia(shape) && !shape.isReserved);
  return {
    commit: ({ shapes }) => viasOf(shapes).forEach(color),
    violationsOf: ({ shapes }) =>
      viasOf(shapes).flatMap((a) =>
        color(a).map((b): Violation => ({ rule: 'viaMask', a, b, where: boundsOf([a.base, b.base]) })),
      ),
    shapeCost: (shape, near) => {
      if (!isVia(shape)) return 0;
      const close = closeAmong(shape, near);
      const colored = close.filter(({ isReserved, mask }) => !isReserved && mask > 0);
      const hasMask = colored.length < 2 || [1, 2].some((mask) => chainFor(shape, colored, mask));
      const isBesideRow = near.some(
        (other) => isDenseRow(other, sameMaskDistance) && squaredCentres(shape, other) < sameMaskDistance ** 2,
      );
      return Number(!hasMask) + BESIDE_ROW * Number(isBesideRow) + CROWDING * close.length;
    },
  };
}
