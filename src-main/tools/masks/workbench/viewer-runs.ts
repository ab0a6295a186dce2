const MAX_VIEWERS = 8;
/** Of the drawn shapes in all runs. */
const MAX_SHAPES = 1_000_000;

interface Entry<Run> {
  viewer: string | undefined;
  id: string;
  shapes: number;
  run: Run;
}

/** The last run of each viewer, so that one window's runs never take the place of another's. */
export class ViewerRuns<Run> {
  /** From the one that was used last. That one stays, however large it is. */
  private entries: Entry<Run>[] = [];

  hold(entry: Entry<Run>): void {
    let shapes = entry.shapes;
    const others = this.entries.filter(({ viewer }) => viewer !== entry.viewer);
    this.entries = [entry, ...others.filter((own) => (shapes += own.shapes) <= MAX_SHAPES)].slice(0, MAX_VIEWERS);
  }

  find(id: string): Run | undefined {
    const found = this.entries.find((own) => own.id === id);
    if (found) this.hold(found);
    return found?.run;
  }
}
