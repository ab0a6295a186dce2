// The name under which a page of the workbench calls. The page makes it, and the session reads it.

/** A viewer is a window, with the state in which it read its library. It has seen its own changes since, and no other. */
export const viewerOf = (window: string, since: string): string => `${window}@${since}`;

export function parseViewer(viewer: string): { window: string; since?: string } {
  const [window, since] = viewer.split('@');
  return { window, since };
}
