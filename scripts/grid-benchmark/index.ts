// Writes a grid benchmark of one of the papers' kinds.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, program } from 'commander';
import { generateGrid } from './generate.ts';
import { KINDS } from './kinds.ts';
import type { GridOptions, Kind } from './kinds.ts';

program
  .name('grid-benchmark')
  .addArgument(new Argument('<kind>').choices(Object.keys(KINDS)))
  .option('--nets <n>', 'the number of nets', Number)
  .option('--size <n>', 'lattice points along each side', Number)
  .option('--reach <n>', "how far a pin may be from its net's first, along each axis", Number)
  .option('--layers <n>', 'routing layers, 1 to 4', Number)
  .option('--seed <n>', 'of the random pins (default: 1)', Number)
  .requiredOption('--out <dir>', 'for tech.lef, design.def and rules.json')
  .action((kind: Kind, { out, ...changes }: Partial<GridOptions> & { out: string }) => {
    const { lef, def, rules, pins, halfPerimeter } = generateGrid({ ...KINDS[kind], ...changes });
    mkdirSync(out, { recursive: true });
    for (const [name, text] of Object.entries({ 'tech.lef': lef, 'design.def': def, 'rules.json': rules }))
      writeFileSync(join(out, name), text);
    console.log(`${pins.length} nets, with a half-perimeter of ${halfPerimeter} steps, are in ${out}.`);
  });

try {
  program.parse();
} catch (error) {
  if (!(error instanceof RangeError)) throw error;
  program.error(error.message, { exitCode: 2 });
}
