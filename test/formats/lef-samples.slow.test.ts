// Every LEF among the public format samples, beside KLayout.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { groupBy } from '../../src-main/base/collections.ts';
import { InputError } from '../../src-main/base/errors.ts';
import { lefShapes, rectsOf } from '../../src-main/db/cell.ts';
import { meaningOf } from '../../src-main/formats/lef/read.ts';
import { polygonRects } from '../../src-main/geometry/polygon.ts';
import { translate } from '../../src-main/geometry/rect.ts';
import { union } from '../../src-main/geometry/region.ts';
import fuzzed from '../fuzz/targets/lef.ts';
import { call } from '../support/call.ts';
import { folderWith } from '../support/files.ts';
import { latin1, read, write } from '../support/lef.ts';
import { data } from '../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../support/outside.ts';

const SCRIPT = fileURLToPath(new URL('../support/lef-shapes.py', import.meta.url));
const PER_KLAYOUT_UNIT = 20;
const SYNTAX_SAMPLE = 'si2/complete.5.8.lef';

/** The syntax sample is no library: it draws on layers and with a via that it does not define. */
const SUPPLEMENT = `${['metal2', 'metal3', 'cut33', 'a1sig'].map((name) => `LAYER ${name} TYPE MASTERSLICE ; END ${name}`).join('\n')}
VIA VIABIGPOWER12
  LAYER M1 ; RECT -2 -1 2 1 ;
  LAYER V1 ; RECT -0.5 -0.5 0.5 0.5 ;
  LAYER M2 ; RECT -1 -2 1 2 ;
END VIABIGPOWER12
`;

const samples = () => readdirSync(data('format'), { recursive: true }).filter((path) => /\.t?lef$/.test(path));

const pathsOf = (sample) =>
  [...new Set([`${dirname(sample)}/in_tech.lef`, sample])].map((name) => data(`format/${name}`)).filter(existsSync);

const textsOf = (sample) => [
  ...(sample === SYNTAX_SAMPLE ? [SUPPLEMENT] : []),
  ...pathsOf(sample).map((path) => readFileSync(path, 'latin1')),
];

/** KLayout stops at much of the syntax sample, so it gets the blocks that draw, less their other statements. */
function drawingOnly(texts) {
  const blocks = (keyword) =>
    texts
      .join('\n')
      .replace(/#.*/g, '')
      .replace(/^NONDEFAULTRULE (\S+)[^]*?^END\b.*/gm, (rule) => rule.replace(/^ *(?=VIA |END nd1)/gm, ''))
      .match(new RegExp(`^${keyword} (\\S+)[^;]*;[^]*?(?<=^|; )END \\1\\s`, 'gim'));
  const kept =
    /^\s*(?:(?:MACRO|PIN|VIA|END) +\S+(?: DEFAULT)? *$|(?:MACRO|PIN|END) +\S+|(?:PORT|OBS|END) *$|(?:SIZE|ORIGIN|LAYER|WIDTH|RECT|POLYGON|PATH|VIA|VIARULE|CUTSIZE|LAYERS|CUTSPACING|ENCLOSURE|ROWCOL|OFFSET|PATTERN) [^;]*;(?: *RECT [^;]*;)*)/gim;
  const layers = blocks('LAYER').map((block) => {
    const [name, type, width] = [/LAYER +(\S+)/i, /TYPE +\w+ +;/i, /WIDTH +\S+ +;/].map((pattern) =>
      pattern.exec(block),
    );
    return `LAYER ${name[1]} ${type[0]} ${width?.[0] ?? ''} END ${name[1]}`;
  });
  const drawn = [...blocks('VIA'), ...blocks('MACRO')].map((block) =>
    block
      .replace(/^ *(TIMING[^]*?END TIMING|DENSITY[^]*?END)|(?<=^VIA \S+) .*/gm, '')
      .match(kept)
      .join('\n'),
  );
  return [[...layers, ...drawn].join('\n')];
}

function klayoutReadings(readings) {
  const names = readings.map((texts, i) => texts.map((_, j) => `${i}-${j}.lef`));
  const path = folderWith(Object.fromEntries(names.flat().map((name, i) => [name, latin1(readings.flat()[i])])));
  const jobs = folderWith({ 'jobs.json': JSON.stringify(names.map((own) => own.map((name) => path(name)))) });
  return JSON.parse(
    klayout(SCRIPT, { jobs: jobs('jobs.json') })
      .trim()
      .split('\n')
      .at(-1),
  );
}

/** Each layer's area, but for the layers on which Sidewall knows only the bounds of a slanted shape. */
function expectSameAreas(cell, layers) {
  const inUnits = (polygon) => polygonRects(polygon.map((point) => point.map((value) => value * PER_KLAYOUT_UNIT)));
  const [ours, theirs] = [
    groupBy(lefShapes(cell), ({ layer }) => layer),
    groupBy(Object.entries(layers), ([name]) => name.split('.')[0]),
  ];
  const theirArea = (layer) => union((theirs.get(layer) ?? []).flatMap(([, polygons]) => polygons.flatMap(inUnits)));
  // KLayout leaves the shapes where they are, and moves the outline by the ORIGIN.
  const [[x, y, right, top] = [0, 0, 0, 0]] = theirArea('OUTLINE');
  expect([cell.width, cell.height], cell.name).toEqual([right - x, top - y]);
  theirs.delete('OUTLINE');
  expect([...theirs.keys()].sort(), cell.name).toEqual([...ours.keys()].sort());
  for (const [layer, shapes] of ours)
    if (!shapes.some(({ slanted }) => slanted))
      expect(union(rectsOf(shapes)), `${cell.name} ${layer}`).toEqual(
        theirArea(layer).map((rect) => translate(rect, -x, -y)),
      );
}

withKlayout('every kind of figure', () => {
  it('covers the area that KLayout finds', () => {
    const readings = klayoutReadings(fuzzed.seeds.map((seed) => write(read(seed))));
    fuzzed.seeds.forEach((seed, i) => {
      expect(readings[i].error).toBeUndefined();
      for (const { cell } of read(seed).macros) expectSameAreas(cell, readings[i].macros[cell.name]);
    });
  });
});

withShared('each public LEF sample', () => {
  const all = samples();
  const written = (sample) => write(read(...textsOf(sample).map(latin1)));

  it('is among them', () => expect(all).toContain(SYNTAX_SAMPLE));

  it.each(all)('%s is written back with every statement, and stably', (sample) => {
    const meanings = (texts) =>
      new Set(
        read(...texts.map(latin1))
          .statements.flatMap((one) => (one.keyword === 'PROPERTYDEFINITIONS' ? one.children : one))
          .filter(({ keyword }) => !['VERSION', 'END'].includes(keyword))
          // A layer whose shapes have masks gets its count of them.
          .map((one) => meaningOf(one).replace(/,MASK \d \(\)/, '')),
      );
    const texts = written(sample);
    expect(meanings(texts)).toEqual(meanings(textsOf(sample)));
    expect(write(read(...texts.map(latin1)))).toEqual(texts);
  });

  it.each(all)('%s gets a result or a message that names it, from each command', async (sample) => {
    const [lef, path] = [pathsOf(sample), folderWith()];
    const attempt = (name, args) =>
      call(name, args).then(
        () => true,
        (error) => {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toContain(dirname(sample));
        },
      );
    await attempt('check', { lef });
    await attempt('prepare', { lef, out: path('prepared'), jobs: 1 });
    if (await attempt('import', { lef, library: path('a.swlib') }))
      await call('export', { library: path('a.swlib'), out: path('exported'), jobs: 1 });
  });

  withKlayout('in KLayout', () => {
    let readings;
    beforeAll(() => {
      const forKlayout = (sample, texts) => (sample === SYNTAX_SAMPLE ? drawingOnly(texts) : texts);
      readings = klayoutReadings(
        all.flatMap((sample) => [textsOf(sample), written(sample)].map((texts) => forKlayout(sample, texts))),
      );
    });

    describe.each(all.map((sample, i) => [sample, i]))('%s', (sample, i) => {
      it('has the same geometry when written back, which is the one that Sidewall reads', () => {
        const [before, after] = readings.slice(2 * i);
        expect(before.error).toBeUndefined();
        expect(after).toEqual(before);
        for (const { cell } of read(...textsOf(sample).map(latin1)).macros)
          expectSameAreas(cell, before.macros[cell.name]);
      });
    });
  });
});
