import { describe, expect, it } from 'vitest';
import { boundsOf } from '../../../src-main/geometry/rect.ts';
import { checkViaMasks } from '../../../src-main/tools/vias/check/index.ts';
import { graphOf, viaShapesOf } from '../../../src-main/tools/vias/engine/graph.ts';
import { addPlacements, chooseFixes } from '../../../src-main/tools/vias/engine/hotspots.ts';
import { VIA_METHODS } from '../../../src-main/tools/vias/model.ts';
import { allSolutions, randomVias, viaRect, viaRules, viaSheet } from '../../support/vias.ts';
import { library, solve } from './solve.ts';

const points = (text) => text.split(' ').map((via) => via.split(',').map(Number));

describe('worked examples', () => {
  const [square, row, cross] = ['0,0 40,0 0,40 40,40', '0,0 35,0 70,0', '0,20 40,20 20,0 20,40'];
  it.each([
    [square, { maxGroup: 1 }, { conflicts: 2 }],
    [square, { maxGroup: 1, masks: 3 }, { conflicts: 1 }],
    [square, {}, { conflicts: 0, groups: 2 }],
    [row, { masks: 1, maxGroup: 3 }, { conflicts: 0, groups: 1 }],
    [row, { masks: 1, maxGroup: 2 }, { conflicts: 2, groupConflicts: 1 }],
    ['0,0 40,0 0,40', { masks: 1 }, { conflicts: 2 }],
    [cross, { overlap: true }, { conflicts: 0 }],
    [cross, {}, { conflicts: 1 }],
  ])('%s under %o', async (vias, settings, figures) => {
    for (const method of ['exact', 'ilp']) {
      const result = await solve(viaSheet(points(vias)), viaRules({ ...settings, method }));
      expect(result).toMatchObject({ figures, optimal: true });
    }
  });

  it('the square has four labelled optima', () => {
    expect([...allSolutions(viaSheet(points(square)), viaRules())].filter((s) => !s.conflicts)).toHaveLength(4);
  });

  it.each(VIA_METHODS)('%s puts a regular via on the direct mask, with the bar', async (method) => {
    const [bar, a, b, c] = points('20,45,28,14 0,0 40,0 100,0');
    const { shapes, violations } = await solve(viaSheet([bar, a, b, c]), viaRules({ method, directMasks: 1 }));
    expect(violations).toEqual([]);
    expect(shapes.mask1).toEqual([c, bar].map(viaRect));
    expect(shapes.templates).toEqual([boundsOf([a, b].map(viaRect))]);
  });

  it('one bound pair prevents both hotspots', async () => {
    const patterns = 'grid 45/pattern P1/.o/../A./A./pattern P2/o./../.A/.A';
    const rules = viaRules({
      hole: 15,
      minPitch: 30,
      maxPitch: 51,
      lithoPitch: 75,
      hotspots: library(patterns, 'none'),
    });
    const vias = points('0,0,15 0,45,15 45,90,15 45,135,15 90,0,15 90,45,15');
    const graph = graphOf(viaShapesOf(viaSheet(vias)), rules);
    addPlacements(graph, rules);
    expect(chooseFixes(graph, rules)).toMatchObject({ bound: [{ a: 4, b: 5 }], separated: [], unfixed: 0 });
    const clean = [...allSolutions(viaSheet(vias), rules)].filter(({ conflicts }) => !conflicts);
    expect([0, 1, 2].map((n) => clean.filter(({ hotspots }) => hotspots === n).length)).toEqual([10, 4, 2]);
    for (const method of VIA_METHODS) {
      expect((await solve(viaSheet(vias), { ...rules, method })).figures).toMatchObject({ cost: 0, placements: 2 });
    }
    const [a, b, c, d, e, f] = vias.map(viaRect);
    const templates = [[a, b], [e, f], [c], [d]].map(boundsOf);
    const shapes = { mask1: [a, b, d, e, f], mask2: [c], holes: [a, b, c, d, e, f], templates };
    const { figures } = checkViaMasks(viaSheet(vias), shapes, rules);
    expect(figures).toMatchObject({ conflicts: 0, hotspots: 2 });
  });
});

it('a component that is too hard is labelled, and no worse than the heuristics', async () => {
  const sheet = viaSheet(randomVias(70, { share: 0.9 }));
  const exact = await solve(sheet, viaRules());
  expect(exact).toMatchObject({ optimal: false, remarks: [{ rule: 'unproven' }] });
  expect(exact.figures.lowerBound).toBeLessThan(exact.figures.cost);
  for (const method of ['matching', 'dropping']) {
    expect((await solve(sheet, viaRules({ method }))).figures.cost).toBeGreaterThanOrEqual(exact.figures.cost);
  }
});

it('merges coincident and touching rectangles, and reports close bars apart', async () => {
  const sheet = viaSheet(points('0,0 0,0 200,0 214,0 200,40,28,14 500,0,7,14 507,0,7,14'));
  const { figures } = await solve(sheet, viaRules({ directMasks: 1 }));
  expect(figures).toMatchObject({ vias: 4, bars: 2, conflicts: 1, barConflicts: 1 });
});
