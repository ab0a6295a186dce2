// KLayout judges our reading and writing of GDSII: of every public sample, and of random hierarchies.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { groupBy, once, range } from '../../src-main/base/collections.ts';
import { InputError } from '../../src-main/base/errors.ts';
import { toNm } from '../../src-main/base/units.ts';
import { areaOfFigure, layerKey } from '../../src-main/formats/gds/figure.ts';
import { flattener } from '../../src-main/formats/gds/flatten.ts';
import { readGds } from '../../src-main/formats/gds/read.ts';
import { plainCopies, writeGds } from '../../src-main/formats/gds/write.ts';
import { writeLayerMap } from '../../src-main/formats/layer-map.ts';
import { readLayerMap } from '../../src-main/formats/read-layer-map.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { seededRandom } from '../../src-main/solve/random.ts';
import { LayerReader } from '../../src-main/tools/masks/formats/layer-reader.ts';
import { below, oneOf } from '../fuzz/mutate.ts';
import { call } from '../support/call.ts';
import { folderWith, gds, source } from '../support/files.ts';
import { arrayOf } from '../support/gds-records.ts';
import { data } from '../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../support/outside.ts';

const JUDGE = fileURLToPath(new URL('gds-geometry.py', import.meta.url));

const samples = (pattern) =>
  readdirSync(data('.'), { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name));
const layerOf = (key) => ({ layer: Number(key.split('/')[0]), datatype: Number(key.split('/')[1]) });
const asRect = (rect) => ({ rect: rect.map(toNm) });

/** Our own area, where that is meant to be exact. */
function drawnAs(figure) {
  const { points, path } = figure;
  const { rects, slanted } = areaOfFigure(figure);
  if (!slanted && path?.type !== 1) return rects.map(asRect);
  const inNm = path && { type: path.type, width: toNm(path.width), extensions: path.extensions.map(toNm) };
  return [{ points: points.map((point) => point.map(toNm)), path: inNm }];
}

function byFlattener(library) {
  const flatten = flattener(library);
  const layersOf = (structure) =>
    [...groupBy(flatten(structure), layerKey)].map(([key, figures]) => [key, figures.flatMap(drawnAs)]);
  return Object.fromEntries([...library.structures].map(([name, cell]) => [name, Object.fromEntries(layersOf(cell))]));
}

/** A layer of which no mask can be made is null. */
function byLayerReader(file) {
  const cells = Object.fromEntries([...readGds([file]).structures.keys()].map((name) => [name, {}]));
  for (const key of new LayerReader([file], []).layers()) {
    const reader = new LayerReader([file], [layerOf(key)]);
    for (const [name, structure] of reader.gds.structures) {
      try {
        cells[name][key] = reader.rects(structure)[0].map(asRect);
      } catch (error) {
        expect(error.message).toMatch(/byte \d+: cell .*(slanted|round ends|self-crossing|off every grid)/);
        cells[name][key] = null;
      }
    }
  }
  return cells;
}

const copyOf = (library) => Buffer.from(writeGds(library, plainCopies(library)));

function folderOf(file) {
  const library = readGds([file]);
  const path = folderWith({
    'in.gds': file.bytes,
    'copy.gds': copyOf(library),
    // Beside a file with a finer unit, every length is written anew.
    'finer.gds': copyOf(readGds([file, source(gds.library({}, 0.05))])),
    'flat.json': JSON.stringify({ flattener: byFlattener(library), layerReader: byLayerReader(file) }),
  });
  return path();
}

/** One run for all files, since KLayout is slow to start. */
function judged(files) {
  const printed = klayout(JUDGE, { folders: files.map(folderOf) });
  return JSON.parse(printed.trim().split('\n').at(-1)!);
}

withShared('the public samples', () => {
  const layouts = samples(/^format.*\.gds(\.gz)?$/);
  const maps = samples(/\.(layer)?map$/);

  it('are there', () => expect(Math.min(layouts.length, maps.length)).toBeGreaterThan(6));

  it.for(layouts)('%s is written back byte for byte, up to its padding', (name) => {
    const bytes = readFileSync(data(name));
    const written = copyOf(readGds([source(bytes)]));
    expect(written.equals(bytes.subarray(0, written.length))).toBe(true);
    expect(bytes.subarray(written.length).some(Boolean)).toBe(false);
  });

  withKlayout('have the geometry that KLayout finds', () => {
    const verdicts = once(() => judged(layouts.map((name) => readSource(data(name)))));
    it.for(layouts)('%s', (name) => {
      const { compared, differing } = verdicts()[layouts.indexOf(name)];
      expect(differing).toEqual([]);
      expect(compared).toBeGreaterThan(0);
    });
  });

  it.for(layouts)('%s gives masks or a message', async (name) => {
    const [layer] = new LayerReader([readSource(data(name))], []).layers();
    const commands = { decompose: { process: 'lele' }, vias: {}, cuts: { process: 'ebeam' } };
    for (const command of ['decompose', 'vias', 'cuts'] as const) {
      const args = { gds: [data(name)], layer, out: folderWith()('out'), jobs: 1, ...commands[command] };
      const outcome = await call(command, args).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else expect(readGds([readSource(`${args.out}/masks.gds`)]).structures.size).toBe(1);
    }
  });

  it.for(maps)('%s is read, and written back with the same meaning', (name) => {
    const map = readLayerMap(readSource(data(name)));
    const words = readFileSync(data(name), 'latin1')
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
    for (const { name: layer, drawn, masks } of map)
      for (const on of [drawn, ...masks])
        expect(words).toContainEqual([layer, expect.any(String), String(on.layer), String(on.datatype)]);
    expect(readLayerMap(source(writeLayerMap(map)))).toEqual(map.map((entry) => ({ ...entry, unread: undefined })));
  });
});

withKlayout('random hierarchies', () =>
  it('have the geometry that KLayout finds', () => {
    const random = seededRandom(Number(process.env.SIDEWALL_SEED ?? 1));
    const some = () => below(random, 400) - 200;
    const wire = () => {
      const xy = [some(), some()];
      for (let [n, axis] = [1 + below(random, 4), below(random, 2)]; n > 0; n--, axis = 1 - axis) {
        const step = oneOf(random, [-1, 1]) * (20 + below(random, 60));
        for (const part of [step, ...(random() < 0.3 ? [Math.sign(step)] : [])])
          xy.push(xy.at(-2)! + part * (1 - axis), xy.at(-1)! + part * axis);
      }
      // KLayout rounds the half of an odd width.
      return gds.path(xy, 2 + 2 * below(random, 10), oneOf(random, [0, 2, 4]), [
        below(random, 15) - 5,
        below(random, 15) - 5,
      ]);
    };
    const placed = (name) => {
      const how = { mirror: random() < 0.5, angle: 90 * (below(random, 8) - 4), mag: oneOf(random, [1, 1, 2, 0.5]) };
      const [x, y, columns, rows] = [some(), some(), 1 + below(random, 3), 1 + below(random, 3)];
      const ends = [columns, rows].flatMap((count) => [x + count * some(), y + count * some()]);
      return random() < 0.5 ? gds.ref(name, [x, y], how) : arrayOf(name, columns, rows, [x, y, ...ends], how);
    };
    const cells = range(50).flatMap((i) => [
      [`LEAF${i}`, [wire(), gds.box([some(), some(), some(), some()])]],
      [`MID${i}`, [placed(`LEAF${i}`), wire()]],
      [`TOP${i}`, [placed(`MID${i}`), placed(`LEAF${i}`)]],
    ]);
    expect(judged([source(gds.library(Object.fromEntries(cells)))])).toEqual([{ compared: 600, differing: [] }]);
  }),
);
