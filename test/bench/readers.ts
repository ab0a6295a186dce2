// The largest LEF, GDSII and DEF in the data, read by Sidewall and by KLayout; and the time that `--help` takes.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { OPTIONS } from '../../scripts/build.js';
import { contentOf } from '../../src-main/formats/source.ts';
import { data, DESIGNS, LIBRARIES } from '../support/libraries.ts';
import { printTable, target, whole } from './measure.ts';

const RUNS = 5;
const READER = 'dist/bench/read-once.js';
const FORMATS = { LEF: /\.t?lef(\.gz)?$/, GDSII: /\.gds(\.gz)?$/, DEF: /\.def(\.gz)?$/ };

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** By its size when unpacked. */
function largest(pattern) {
  const files = readdirSync(data('.'), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => ({ file: data(name), size: contentOf({ name, bytes: readFileSync(data(name)) }).length }));
  return files.sort((a, b) => b.size - a.size)[0];
}

/** The LEF files without which a file cannot be read. */
function neededBy(format, file) {
  if (format === 'GDSII') return [];
  const owner = [...Object.values(LIBRARIES), ...Object.values(DESIGNS)].find((files) =>
    Object.values(files).flat().includes(file),
  );
  if (!owner) throw new Error(`${file} is not in test/support/libraries.ts, so its LEF is not known.`);
  return owner.lef.filter((name) => name !== file);
}

function compare(format, file) {
  const lef = neededBy(format, file);
  const variables = Object.entries({ format, file, lef }).flatMap(([name, value]) => ['-rd', `${name}=${value}`]);
  // In turns, so that a change in the machine's load falls on both.
  const runs = Array.from({ length: RUNS }, () => ({
    ours: JSON.parse(output(process.execPath, READER, format, file, ...lef)),
    theirs: JSON.parse(
      output('klayout', '-b', '-r', here('read-once.py'), ...variables)
        .trim()
        .split('\n')
        .at(-1)!,
    ),
  }));
  const [ours, theirs] = ['ours', 'theirs'].map((side) => median(runs.map((run) => run[side].ms)));
  return { ours, theirs, items: runs[0].ours.items, theirItems: runs[0].theirs.items };
}

function processTime(...args) {
  const times = Array.from({ length: 2 * RUNS + 1 }, () => {
    const start = performance.now();
    output(process.execPath, ...args);
    return performance.now() - start;
  });
  return median(times);
}

export async function benchReaders() {
  // It is bundled as the product is, so that it times the same code.
  await build({ ...OPTIONS, input: here('read-once.js'), output: { file: READER } });
  const reads = Object.entries(FORMATS).map(([format, pattern]) => {
    const { file, size } = largest(pattern);
    return { format, file, size, ...compare(format, file) };
  });
  printTable(
    `Reading, beside ${output('klayout', '-v').trim()}; medians of ${RUNS} runs`,
    reads.map(({ file, size, items, ours, theirs }) => ({
      file: join(basename(dirname(file)), basename(file)),
      MB: (size / 1e6).toFixed(1),
      'cells or instances': whole(items),
      'Sidewall, ms': whole(ours),
      'KLayout, ms': whole(theirs),
      ratio: `${(ours / theirs).toFixed(2)}x`,
    })),
  );
  for (const { format, ours, theirs, items, theirItems } of reads) {
    target(`both find as many cells or instances in the ${format}: ${items} and ${theirItems}`, items === theirItems);
    target(`the ${format} takes at most twice KLayout's time: ${(ours / theirs).toFixed(2)}x`, ours <= 2 * theirs);
  }
  const [help, bare] = [processTime(here('../../bin/sidewall.js'), '--help'), processTime('-e', '')];
  target(`--help answers within 150 ms: ${whole(help)} ms, of which Node's own start is ${whole(bare)}`, help <= 150);
}
