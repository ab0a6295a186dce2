// The violations of a design, in die coordinates.
import type { DesignViolation } from '../../db/violation.ts';
import type { Rect } from '../../geometry/rect.ts';

/** What is wrong with an instance or with two. The cause follows their names in the message. */
export type Misplacement = [rule: string, cause: string];

export interface ListOptions {
  maxListed?: number;
  /** It is asked once of each violation, and one that it excuses is not counted. */
  isWaived?: (violation: DesignViolation) => boolean;
}

export type Tally = Pick<DesignViolation, 'rule' | 'layer'> & { count: number };

/** A badly broken design has millions of violations. All are counted, and the first are described. */
export class ViolationList {
  count = 0;
  readonly listed: DesignViolation[] = [];
  /** The centre of each, as x and y in turn. */
  readonly centres: number[] = [];
  /** The count of each rule on each layer. */
  readonly tally: Tally[] = [];
  private readonly options: ListOptions;

  constructor(options: ListOptions = {}) {
    this.options = options;
  }

  /** Gives whether it counts. Its `kind` spares describing one that is not listed. */
  add(where: Rect, describe: () => Omit<DesignViolation, 'where'>, kind?: Omit<Tally, 'count'>): boolean {
    const { maxListed = 10_000, isWaived } = this.options;
    const violation = isWaived || this.count < maxListed ? { ...describe(), where: [where] } : undefined;
    if (isWaived?.(violation!)) return false;
    const { rule, layer } = kind ?? violation ?? describe();
    const counted = this.tally.find((other) => other.rule === rule && other.layer === layer);
    if (counted) counted.count++;
    else this.tally.push({ rule, layer, count: 1 });
    this.centres.push((where[0] + where[2]) / 2, (where[1] + where[3]) / 2);
    if (this.count++ < maxListed) this.listed.push(violation!);
    return true;
  }
}
