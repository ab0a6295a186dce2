import type { Rect } from '../../geometry/rect.ts';

/** A violation in a design, in die coordinates. */
export interface PlacementFinding {
  /** docs/tools/check.md lists them. */
  rule: string;
  layer?: string;
  instances: string[];
  nets?: string[];
  message: string;
  where: Rect;
}

export type Fault = [rule: string, cause: string];

export interface FindingTerms {
  maxListed?: number;
  /** It is asked once of each violation, and one that it excuses is not counted. */
  isWaived?: (finding: PlacementFinding) => boolean;
}

/** A badly broken design has millions of violations. All are counted, and the first are described. */
export class Findings {
  count = 0;
  readonly listed: PlacementFinding[] = [];
  /** The centre of each, as x and y in turn. */
  readonly centres: number[] = [];
  private readonly terms: FindingTerms;

  constructor(terms: FindingTerms = {}) {
    this.terms = terms;
  }

  /** Gives whether it counts. */
  add(where: Rect, describe: () => Omit<PlacementFinding, 'where'>): boolean {
    const { maxListed = 10_000, isWaived } = this.terms;
    const finding = isWaived || this.count < maxListed ? { ...describe(), where } : undefined;
    if (isWaived?.(finding!)) return false;
    this.centres.push((where[0] + where[2]) / 2, (where[1] + where[3]) / 2);
    if (this.count++ < maxListed) this.listed.push(finding!);
    return true;
  }
}
