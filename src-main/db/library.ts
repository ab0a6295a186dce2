import { mostCommon } from '../base/collections.ts';
import { gcd } from '../base/units.ts';
import { isStandardCell } from './cell.ts';
import type { Cell } from './cell.ts';
import type { Site, Technology } from './technology.ts';

export interface Library {
  technology: Technology;
  cells: Cell[];
}

/** The site of the library's rows: the one that most cells name, or else the largest that tiles every cell. */
export function rowSite({ technology, cells }: Library): Site {
  const standard = cells.filter(isStandardCell);
  const name = mostCommon(standard.map((cell) => cell.site));
  const tile = (lengths: number[]): number => lengths.reduce(gcd, 0) || technology.grid;
  return (
    technology.sites.find((site) => site.name === name) ?? {
      name: name ?? 'core',
      width: tile(standard.map((cell) => cell.width)),
      height: mostCommon(standard.map((cell) => cell.height)) || technology.grid,
    }
  );
}
