// What stands between the library and its release: its violations, its comparison with a baseline, and a sweep.
import { z } from 'zod';
import { isLimit, violationJson } from '../../../src-main/db/violation.ts';
import type { ViolationJson } from '../../../src-main/db/violation.ts';
import type { Update } from '../../../src-main/runtime/workbench/views.ts';
import type { ResultOf } from '../../app/backend.ts';
import { Job } from '../../app/jobs.svelte.ts';
import { ViewState } from '../../app/workspace.svelte.ts';

export const PAGES = ['Violations', 'Baseline', 'Sweep'] as const;

export const KIND_TONES = { violation: 'bad', limit: 'warn', native: 'warn', waived: '' } as const;

export type ListedViolation = ViolationJson & { kind: keyof typeof KIND_TONES; waived?: string };

const rangeSchema = z.object({ rule: z.string(), from: z.string(), to: z.string(), step: z.string() });

const NO_RANGE = { rule: 'pins.sameMaskSpacing', from: '', to: '', step: '' };

export class Release extends ViewState {
  readonly page = this.library.kept('release.page', z.enum(PAGES), 'Violations');
  readonly filter = this.library.kept('release.filter', z.string(), '');
  readonly baseline = this.library.kept('release.baseline', z.string(), '');
  readonly range = this.library.kept('release.range', rangeSchema, NO_RANGE);
  readonly comparing = new Job('The comparison was cancelled.');
  readonly sweeping = new Job('The sweep was cancelled. What it had found is kept for the next.');
  /** Each is of the library as it is now. */
  comparison = $state.raw<ResultOf<'diff'>>();
  swept = $state.raw<ResultOf<'sweep'>>();

  /** The gravest first. */
  readonly violations: ListedViolation[] = $derived.by(() => {
    const { violations = [], limits = [], nativeConflicts = [], waived = [] } = this.library.judged?.value ?? {};
    return [
      ...[...violations, ...limits].map(
        (one) => ({ ...violationJson(one), kind: isLimit(one) ? 'limit' : 'violation' }) as const,
      ),
      ...nativeConflicts.map((one) => ({ ...violationJson(one), kind: 'native' }) as const),
      ...waived.map((one) => ({ ...one, kind: 'waived' }) as const),
    ];
  });

  override get exportCommand(): string {
    return this.page.value === 'Baseline' && this.comparison ? 'exportDiff' : 'export';
  }

  setBaseline(path: string): void {
    this.comparing.cancel();
    [this.baseline.value, this.comparison] = [path, undefined];
  }

  compare(): Promise<void> {
    return this.comparing.run(async (signal) => {
      this.comparison = undefined;
      await this.library.saved();
      const result = await this.library.job('Comparing', 'diff', { baseline: this.baseline.value }, signal);
      if (!signal.aborted) this.comparison = result;
    });
  }

  sweep(range: { rule: string; from: number; to: number; step?: number }): Promise<void> {
    return this.sweeping.run(async (signal) => {
      this.swept = undefined;
      await this.library.saved();
      const result = await this.library.job(`Sweeping ${range.rule}`, 'sweep', range, signal);
      if (!signal.aborted) this.swept = result;
    });
  }

  override onUpdate({ library, cells, waivers }: Update): void {
    const isChanged = !!(library ?? cells);
    if (isChanged) {
      this.close();
      this.comparison = this.swept = undefined;
    } else if (waivers && (this.comparison ?? this.comparing.isRunning)) void this.compare();
  }

  override close(): void {
    this.comparing.cancel();
    this.sweeping.cancel();
  }
}
