// How far apart shapes are kept. Under CLEARANCEMEASURE MAXXY, corners are as far apart as the larger of dx and dy.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LELE_METHODS } from '../../../src-main/tools/lele/arguments.ts';
import { call } from '../../support/call.ts';
import { cellLef, folderWith, macro, TECH } from '../../support/files.ts';

/** 36 nm apart both ways, and so 51 nm as the crow flies, where the deck asks for 49 nm. */
const CORNERS = { a: 'RECT 0.048 0.072 0.072 0.12 ;', y: 'RECT 0.108 0.156 0.132 0.204 ;' };

function filesUnder(measure, pins = CORNERS) {
  const path = folderWith({
    'tech.lef': TECH.replace('SITE', `CLEARANCEMEASURE ${measure} ;\nSITE`),
    'cells.lef': cellLef(macro('INV', pins)),
  });
  return { lef: [path('tech.lef'), path('cells.lef')], out: path('out'), jobs: 1 };
}

it('colours a library so', async () => {
  const masksUnder = async (measure) => {
    const { cells } = await call('prepare', filesUnder(measure));
    return new Set(cells[0].coloring.masks.filter(({ pattern }) => !/^V/.test(pattern)).map(({ mask }) => mask)).size;
  };
  const onOneMask = Object.fromEntries(
    Object.entries(CORNERS).map(([pin, rect]) => [pin, rect.replace('RECT', 'RECT MASK 2')]),
  );
  const rulesBroken = async (measure) =>
    (await call('prepare', filesUnder(measure, onOneMask))).violations.map(({ rule }) => rule);
  expect(await masksUnder('MAXXY')).toBe(2);
  expect(await rulesBroken('MAXXY')).toContain('pins.sameMaskSpacing');
  expect(await rulesBroken('EUCLIDEAN')).not.toContain('pins.sameMaskSpacing');
});

it.each(LELE_METHODS.filter((method) => method !== 'primal-dual'))(
  'decomposes so, by the %s method',
  async (method) => {
    const given = {
      ...CORNERS,
      a: CORNERS.a.replace('RECT', 'RECT MASK 1'),
      y: CORNERS.y.replace('RECT', 'RECT MASK 1'),
    };
    const conflicts = async (measure, pins) => {
      const settings = { layer: 'M1', process: 'lele', method, distance: 48 };
      return (await call('decompose', { ...filesUnder(measure, pins), ...settings })).figures.conflicts;
    };
    expect([await conflicts('MAXXY'), await conflicts('MAXXY', given), await conflicts('EUCLIDEAN', given)]).toEqual([
      0, 1, 0,
    ]);
  },
);
it('leaves no notch between rails that overhang their cells', async () => {
  const spacingWith = async (overhang) => {
    const cell = macro('INV').replaceAll(/RECT 0 (\S+) 0.24 /g, `RECT ${-overhang} $1 ${0.24 + overhang} `);
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': cellLef(cell) });
    await call('prepare', { lef: [path('tech.lef'), path('cells.lef')], out: path('out'), jobs: 1 });
    return /EDGETYPE SW\d SW\d (\S+)/.exec(readFileSync(path('out/tech.lef'), 'utf8'))[1];
  };
  expect([await spacingWith(0), await spacingWith(0.02)]).toEqual(['0.048', '0.096']);
});
