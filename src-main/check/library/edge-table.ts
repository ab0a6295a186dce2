// The checker's reading of the edge spacing table.
import { groupBy, maxOf, remember } from '../../base/collections.ts';
import type { Cell, Side } from '../../db/cell.ts';
import type { EdgeSpacing } from '../../db/technology.ts';

export class EdgeTable {
  /** The greatest distance that any entry speaks of. */
  readonly reach: number;
  private readonly entries: Map<string, EdgeSpacing[]>;
  private readonly named: Set<string>;
  private readonly least = new Map<string, number>();
  private readonly step: number;

  /** A placer moves cells by whole multiples of `step`. */
  constructor(table: readonly EdgeSpacing[], step = 1) {
    this.step = step;
    this.entries = groupBy(table, ({ a, b }) => keyOf(a, b));
    this.named = new Set(table.flatMap(({ a, b }) => [a, b]));
    this.reach = maxOf(table, ({ spacing }) => spacing);
  }

  /** The same for all edges that the table cannot tell apart. */
  kindOf(types: readonly string[]): string {
    return types
      .filter((type) => this.named.has(type))
      .sort()
      .join(' ');
  }

  /** The entry that keeps two edges from lying this far apart, if any. */
  brokenBy(left: readonly string[], right: readonly string[], distance: number): EdgeSpacing | undefined {
    const isBroken = ({ spacing, exact, exceptAbutted }: EdgeSpacing): boolean => {
      if (exact) return distance === spacing;
      return distance === 0 ? spacing > 0 && !exceptAbutted : distance < spacing;
    };
    for (const a of left) {
      for (const b of right) {
        const broken = this.entries.get(keyOf(a, b))?.find(isBroken);
        if (broken) return broken;
      }
    }
    return undefined;
  }

  /** How near a placer may put two edges. */
  leastDistance(left: readonly string[], right: readonly string[]): number {
    const { step } = this;
    return remember(this.least, `${left.join(' ')}\n${right.join(' ')}`, () => {
      let distance = 0;
      for (let broken; (broken = this.brokenBy(left, right, distance));)
        distance = Math.max(distance + step, broken.exact ? 0 : Math.ceil(broken.spacing / step) * step);
      return distance;
    });
  }
}

const keyOf = (a: string, b: string): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

/** The types that hold all along one row of a side, counted from 0. An edge without any is of type DEFAULT. */
export function typesOf({ edgeTypes }: Pick<Cell, 'edgeTypes'>, side: Side, row: number): string[] {
  const whole = edgeTypes.filter((type) => type.side === side && !type.partial && (type.row ?? row + 1) === row + 1);
  return whole.length > 0 ? whole.map(({ name }) => name) : ['DEFAULT'];
}
