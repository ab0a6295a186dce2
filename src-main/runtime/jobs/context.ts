export interface Progress {
  stage: string;
  done: number;
  total: number;
  /** Of work that goes in passes: the violations that each has left so far. */
  left?: number[];
}

/** How a job reports its progress, and learns that it is to stop. */
export interface JobContext {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Called and awaited before the first file changes. After that, the job is no longer stopped. */
  beforeChange?: () => unknown;
  /** Called once a command has been stored in an open library. */
  onChanged?: () => void;
  /** The library as the user saw it when asking for the job. No output is made from it in another state. */
  basis?: { path: string; state: string };
}
