// Reads one file into the model, after any LEF that it needs. Prints the time and how many cells or instances it has.
import { readFileSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { readDef } from '../../src-main/formats/def/read.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';

const source = (name) => ({ name, bytes: readFileSync(name) });

const READERS = {
  LEF: (file, lef) => readLef([...lef, file].map(source)).macros.length,
  GDSII: (file) => readGds([source(file)]).structures.size,
  DEF(file, lef) {
    const { technology, macros } = readLef(lef.map(source));
    return readDef(source(file), { technology, cells: macros.map(({ cell }) => cell) }).design.instances.length;
  },
};

const [format, file, ...lef] = process.argv.slice(2);
const start = performance.now();
const items = READERS[format](file, lef);
console.log(JSON.stringify({ ms: performance.now() - start, items }));
