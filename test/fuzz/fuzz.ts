// Feeds a parser with mutants of our own fixtures. A target is:
//   name       the format
//   seeds      valid files
//   mutations  from mutate.ts, and any of its own
//   read       (source) => what Sidewall makes of it; may throw an InputError
//   verify     (result, source) => throws if the result is not what the file says
import { Script, createContext } from 'node:vm';
import { InputError } from '../../src-main/base/errors.ts';
import { seededRandom } from '../../src-main/solve/random.ts';
import { mutate, oneOf } from './mutate.ts';

/** Far above what any mutant needs: it only ends a hang. */
const HANG_MS = 30_000;
const FILE_NAME = 'mutant';

const [step, context] = [new Script('work()'), createContext()];
const orHang = (work) => ((context.work = work), step.runInContext(context, { timeout: HANG_MS }));

/** Mutant `number` is the same on every run. */
export function mutantOf({ seeds, mutations }, number) {
  const random = seededRandom(Math.imul(number, 0x2545f491) ^ Number(process.env.SIDEWALL_SEED ?? 1));
  return { name: FILE_NAME, bytes: mutate(oneOf(random, seeds), mutations, random) };
}

function outcomeOf({ read, verify }, source) {
  let result;
  try {
    result = read(source);
  } catch (error) {
    if (error instanceof InputError && error.message.includes(FILE_NAME)) return 'refused';
    throw error;
  }
  verify(result, source);
  return 'read';
}

/** A fault is a hang, an error that is no InputError or does not name the file, or a misreading. */
export function fuzz(target, runs) {
  for (const bytes of target.seeds) {
    const source = { name: FILE_NAME, bytes: Buffer.from(bytes) };
    target.verify(target.read(source), source);
  }
  const tally = { read: 0, refused: 0, faults: [] };
  for (let number = 0; number < runs; number++) {
    const source = mutantOf(target, number);
    try {
      tally[orHang(() => outcomeOf(target, source))]++;
    } catch (error) {
      tally.faults.push({ number, error: String(error.stack ?? error).slice(0, 600) });
    }
  }
  return tally;
}
