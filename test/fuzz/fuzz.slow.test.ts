import { expect, it } from 'vitest';
import { exportsIn } from '../support/folder-modules.ts';
import { fuzz } from './fuzz.ts';

/** The first of the mutants that `npm run fuzz` tries. */
const SHARE = 1500;

it.for(await exportsIn(new URL('targets/', import.meta.url)))(
  '$name: a mutant is read rightly, or refused',
  (target) => {
    const { read, refused, faults } = fuzz(target, SHARE);
    expect(faults.slice(0, 3)).toEqual([]);
    expect(Math.min(read, refused)).toBeGreaterThan(SHARE / 50);
  },
);
