/** A run of a large layer takes a gigabyte. */
const MAX_VIEWERS = 3;

/** The last run of each viewer, so that one window's runs never take the place of another's. */
export class ViewerRuns<Run> {
  /** From the one that was used longest ago. */
  private entries: { viewer: string | undefined; id: string; run: Run }[] = [];

  hold(viewer: string | undefined, id: string, run: Run): void {
    this.entries = [...this.entries.filter((own) => own.viewer !== viewer), { viewer, id, run }].slice(-MAX_VIEWERS);
  }

  find(id: string): Run | undefined {
    const found = this.entries.find((own) => own.id === id);
    if (found) this.hold(found.viewer, id, found.run);
    return found?.run;
  }
}
