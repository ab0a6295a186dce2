// What the workbench remembers apart from any library. None of it is worth an error: it can all be chosen again.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { replaceFile } from '../../store/drafts.ts';
import type { Folder } from './folder.ts';

export const themeSchema = z.enum(['light', 'dark', 'system']);

const schema = z.object({ theme: themeSchema.catch('system'), recent: z.array(z.string()).catch([]) });

export type Preferences = z.output<typeof schema>;

const FILE = '.sidewall.json';

export function readPreferences(folder: Folder): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(folder.resolve(FILE), 'utf8')));
  } catch {
    return schema.parse({});
  }
}

/** False if they could not be kept. */
export function savePreferences(folder: Folder, changes: Partial<Preferences>): boolean {
  try {
    const path = folder.resolve(FILE);
    mkdirSync(dirname(path), { recursive: true });
    replaceFile(path, JSON.stringify({ ...readPreferences(folder), ...changes }, null, 2));
    return true;
  } catch {
    return false;
  }
}
