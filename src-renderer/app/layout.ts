// A GDSII that is looked at as it is, and not imported.
import { z } from 'zod';
import type { GivenFile } from '../../src-main/runtime/workbench/given-files.ts';

/** The workbench judges the rest. */
export const givenFile = z.custom<GivenFile>((file) => 'path' in Object(file) || 'base64' in Object(file));

export const layoutSchema = z.object({ files: z.array(givenFile).min(1), layerMap: givenFile.optional() });

export type Layout = z.output<typeof layoutSchema>;

/** If the files are GDSII, with at most a layer map. `kinds` are theirs, in order. */
export function layoutOf(given: readonly GivenFile[], kinds: readonly string[]): Layout | undefined {
  const [files, [layerMap]] = ['gds', 'layerMap'].map((kind) => given.filter((_, i) => kinds[i] === kind));
  return files.length > 0 && files.length + (layerMap ? 1 : 0) === given.length ? { files, layerMap } : undefined;
}
