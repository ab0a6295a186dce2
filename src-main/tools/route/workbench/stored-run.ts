// A run of the router as a library keeps it: the routed DEF, and what only the router knows of it.
import { gunzipSync, gzipSync } from 'node:zlib';
import type { RoutingOutcome } from '../rounds.ts';
import type { RouteSettings } from './model.ts';

/** All else of an outcome follows from the DEF. */
export type RouterAccount = Pick<
  RoutingOutcome,
  'leftovers' | 'passes' | 'congestion' | 'layers' | 'notes' | 'doubling'
> &
  Pick<RoutingOutcome['wiring'], 'cellVias'>;

export interface StoredRun {
  def: Buffer;
  settings: RouteSettings;
  /** By net: what its wiring was made for. */
  stamps: string[];
  account: RouterAccount;
}

/** One line of JSON and then the DEF, gzipped. Libraries hold this form, so a change to it is a new format version. */
export const packRun = ({ def, ...rest }: StoredRun): Uint8Array =>
  gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(rest)}\n`), def]));

export function unpackRun(packed: Uint8Array): StoredRun {
  const bytes = gunzipSync(packed);
  const end = bytes.indexOf('\n');
  return { ...(JSON.parse(bytes.toString('utf8', 0, end)) as Omit<StoredRun, 'def'>), def: bytes.subarray(end + 1) };
}
