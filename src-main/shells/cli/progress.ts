import cliProgress from 'cli-progress';
import type { Progress } from '../../runtime/jobs/context.ts';

/** One line on stderr, which is gone when the work is done. */
export class ProgressBar {
  private stage: string | undefined;
  private readonly bar = new cliProgress.SingleBar({
    clearOnComplete: true,
    format: (options, { progress, value, total }, { stage }: Progress) =>
      total > 1
        ? `${stage.padEnd(12)}${cliProgress.Format.BarFormat(progress, options)} ${value}/${total}`
        : `${stage}…`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 32,
  });

  show(progress: Progress): void {
    if (this.stage === undefined) this.bar.start(progress.total, 0, progress);
    this.bar.setTotal(progress.total);
    this.bar.update(progress.done, progress);
    // A stage may keep the thread busy, so its name is drawn at once.
    if (progress.stage !== this.stage) this.bar.render();
    this.stage = progress.stage;
  }

  clear(): void {
    this.bar.stop();
  }
}
