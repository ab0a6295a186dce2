/** A worker has died, so the job has no result. The message is shown as it is. */
export class WorkerLost extends Error {
  override name = 'WorkerLost';

  constructor(cause: unknown) {
    const { code, message } = Object(cause) as Partial<NodeJS.ErrnoException>;
    super(
      code === 'ERR_WORKER_OUT_OF_MEMORY'
        ? 'A worker ran out of memory, so the job was stopped. Nothing is lost.\n' +
            'Run it on fewer cells, or allow more memory: NODE_OPTIONS=--max-old-space-size=8192'
        : `A worker died (${message ?? String(cause)}), so the job was stopped. Nothing is lost.\n` +
            'Run it again, perhaps with fewer --jobs. If it dies again, please report it.',
      { cause },
    );
  }
}
