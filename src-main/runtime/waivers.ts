import { readWaivers, Waivers } from '../formats/waivers.ts';
import { readTextSource } from './read-source.ts';

/** Read before the work starts, so that a mistake in the file costs no time. */
export const waiversOf = ({ waivers }: { waivers?: string }): Waivers =>
  waivers === undefined ? new Waivers() : readWaivers(readTextSource(waivers));
