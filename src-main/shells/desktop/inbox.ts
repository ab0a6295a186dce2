/** Files that the system asks to have opened. They wait here while no page listens. */
export class Inbox {
  private readonly waiting: string[] = [];
  private deliver: ((paths: string[]) => void) | undefined;

  add(paths: string[]): void {
    this.waiting.push(...paths);
    if (this.deliver && this.waiting.length > 0) this.deliver(this.waiting.splice(0));
  }

  deliverTo(deliver: ((paths: string[]) => void) | undefined): void {
    this.deliver = deliver;
    this.add([]);
  }
}
