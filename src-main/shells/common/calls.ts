/** The page's running calls, by the ids with which it cancels them. Two pages may pick the same id. */
export class Calls {
  private readonly ids = new Map<AbortController, string>();

  async track<T>(id: string, work: (stop: AbortController) => Promise<T>): Promise<T> {
    const stop = new AbortController();
    this.ids.set(stop, id);
    try {
      return await work(stop);
    } finally {
      this.ids.delete(stop);
    }
  }

  cancel(id: string): void {
    for (const [stop, its] of this.ids) if (its === id) stop.abort();
  }

  cancelAll(): void {
    for (const stop of this.ids.keys()) stop.abort();
  }
}
