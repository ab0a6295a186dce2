import { gcd } from '../../../../base/units.ts';
import { isFiller } from '../../../../db/design.ts';
import type { LegalizeInput } from '../input.ts';

/** Which gaps, in sites, the library's fillers can close. If it has no fillers, every gap counts as fillable. */
export class FillableGaps {
  /** Every gap from this on is fillable. */
  readonly allFillableFrom: number;
  private readonly fillable: boolean[] = [true];
  private readonly divisor: number;

  constructor({ masters, site }: LegalizeInput) {
    const found = masters
      .filter(({ cell }) => isFiller(cell) && cell.height === site.height)
      .map(({ cell }) => cell.width / site.width)
      .filter((width) => Number.isInteger(width) && width > 0);
    const widths = found.length > 0 ? found : [1];
    this.divisor = widths.reduce(gcd);
    // Beyond the product of the least and the greatest width, every multiple of the divisor is a sum of widths.
    const bound = Math.min(...widths) * Math.max(...widths);
    for (let gap = 1; gap <= bound; gap++) this.fillable.push(widths.some((width) => this.fillable[gap - width]));
    this.allFillableFrom = this.divisor > 1 ? Infinity : this.fillable.lastIndexOf(false) + 1;
  }

  isFillable(sites: number): boolean {
    return (
      sites >= this.allFillableFrom || !Number.isInteger(sites) || (this.fillable[sites] ?? sites % this.divisor === 0)
    );
  }
}
