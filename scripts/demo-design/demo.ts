import { readLef } from '../../src-main/formats/lef/read.ts';
import { resource } from '../../src-main/formats/rules/presets.ts';
import { generateDesign } from './generate.ts';

export function demoDesign(): string {
  const { technology, macros } = readLef(['demo/tech.lef', 'demo/cells.lef'].map(resource));
  return generateDesign(
    { technology, cells: macros.map(({ cell }) => cell) },
    { name: 'demo', cells: 1200, utilisation: 0.7, seed: 1 },
  );
}
