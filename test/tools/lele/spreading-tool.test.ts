import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { onLayer, rectsOf } from '../../../src-main/db/cell.ts';
import { subtract } from '../../../src-main/geometry/region.ts';
import { cellsOf } from '../../../src-main/tools/masks/inputs.ts';
import { maskJob, solveChecked } from '../../../src-main/tools/masks/solve.ts';
import { targetOf } from '../../../src-main/tools/masks/target/target.ts';

const source = (name, text) => ({ name, bytes: Buffer.from(text) });
const inNm = (...rects) => rects.map((rect) => rect.map(fromNm));

const LEF = `VERSION 5.8 ; UNITS DATABASE MICRONS 1000 ; END UNITS
LAYER M1 TYPE ROUTING ; DIRECTION HORIZONTAL ; WIDTH 0.04 ; SPACING 0.04 ; PITCH 0.08 ; END M1
LAYER V1 TYPE CUT ; END V1
LAYER M2 TYPE ROUTING ; DIRECTION VERTICAL ; WIDTH 0.04 ; SPACING 0.04 ; PITCH 0.08 ; END M2
VIA V LAYER M1 ; RECT -0.02 -0.02 0.02 0.02 ; LAYER V1 ; RECT -0.02 -0.02 0.02 0.02 ; LAYER M2 ; RECT -0.02 -0.02 0.02 0.02 ; END V
SITE S CLASS CORE ; SIZE 0.08 BY 0.8 ; END S
MACRO C CLASS CORE ; SIZE 0.4 BY 0.8 ; SITE S ; OBS LAYER M1 ; RECT 0.1 0.3 0.3 0.34 ; END END C
END LIBRARY`;

/** A long wire between two vias, and two fixed ones beside it. */
const design = (state) => `VERSION 5.8 ; DESIGN d ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 2000 2000 ) ;
NETS 3 ;
- a + ${state} M1 ( 200 500 ) ( 1500 * ) V NEW M1 ( 200 500 ) V ;
- b + FIXED M1 ( 700 580 ) ( 760 * ) ;
- c + FIXED M1 ( 840 580 ) ( 900 * ) ;
END NETS END DESIGN`;

const loaded = cellsOf({ lef: [source('t.lef', LEF)], gds: [], rules: 'auto' });
const designTarget = (state) => targetOf({ loaded, def: source('d.def', design(state)) }, { layer: 'M1' });
const solve = (key, target, settings) =>
  solveChecked(maskJob(key, { distance: 65, ...settings }, target), undefined, {});

describe('wire spreading', () => {
  it('jogs a routed wire between its vias, but not a fixed one', async () => {
    const target = designTarget('ROUTED');
    const [{ figures, shapes }] = (await solve('lele', target, { method: 'wisdom' })).results;
    expect(figures).toMatchObject({ conflicts: 0, moves: 1, moveLength: 25 });
    expect(subtract(inNm([180, 480, 220, 520], [1480, 480, 1520, 520]), shapes.target)).toEqual([]);
    const [fixed] = (await solve('lele', designTarget('FIXED'), { method: 'wisdom' })).results;
    expect(fixed.figures).toMatchObject({ conflicts: 1, moves: 0 });
  });

  it('fixes all of a cell without GDSII', () => {
    const [{ rects, fixed }] = targetOf({ loaded }, { layer: 'M1' }).sheets;
    expect(fixed).toEqual(rects);
  });

  it('fixes the pins and the contacts of a cell with GDSII, but not all its metal', () => {
    const demo = (name) => ({ name, bytes: readFileSync(join('resources/demo', name)) });
    const cells = cellsOf({ lef: ['tech.lef', 'cells.lef'].map(demo), gds: [demo('cells.gds')], rules: 'auto' });
    const { layer } = cells.deck.rules.pins;
    const loose = targetOf({ loaded: cells }, { layer }).sheets.flatMap(({ name, rects, fixed }) => {
      const { pins, obstructions } = cells.library.cells.find((cell) => cell.name === name);
      expect(subtract(rectsOf(pins.flatMap(({ shapes }) => onLayer(shapes, layer))), fixed)).toEqual([]);
      const inner = rectsOf(onLayer(obstructions, layer));
      if (inner.length > 0) expect(subtract(inner, fixed)).not.toEqual(subtract(inner, []));
      return subtract(rects, fixed);
    });
    expect(loose.length).toBeGreaterThan(0);
  });
});

it.each(['lele', 'sadp'])('a result of %s has a yield that falls with the overlay, and its bins', async (key) => {
  const [small, large] = await Promise.all([2, 16].map((overlay) => solve(key, designTarget('ROUTED'), { overlay })));
  expect(large.results[0].figures.yieldEstimate).toBeLessThan(small.results[0].figures.yieldEstimate);
  expect(JSON.parse(large.files['overlay.json']).bins).toHaveLength(16);
  expect(large.titles.yieldEstimate).toMatch(/estimate/);
});
