import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { VIA_METHODS } from '../../../src-main/tools/vias/model.ts';
import { allSolutions, viaRules, viaSheet } from '../../support/vias.ts';
import { library, solve } from './solve.ts';

describe('small random layouts', () => {
  const hotspots = library('grid 40/pattern a/o../..o/pattern b/AA./.../..o/pattern c/AA./.../pattern d/o.o', 'all');
  const site = fc.record({ x: fc.nat(3), y: fc.nat(2), bar: fc.nat(7), given: fc.nat(19) });
  const cases = fc.record({
    sites: fc.uniqueArray(site, { selector: ({ x, y }) => x + 4 * y, minLength: 4, maxLength: 6 }),
    pitch: fc.constantFrom(20, 35, 40, 40),
    masks: fc.constantFrom(1, 2, 2, 3, 4),
    directMasks: fc.constantFrom(0, 0, 1, 2),
    maxGroup: fc.constantFrom(2, 3, 4),
    overlap: fc.boolean(),
    patterns: fc.boolean(),
  });

  it('exact and the ILP equal enumeration; heuristics and tiles do no better, and bounds hold', async () => {
    const property = fc.asyncProperty(cases, async ({ sites, pitch, patterns, ...settings }) => {
      const directMasks = Math.min(settings.directMasks, settings.masks);
      const rules = viaRules({ ...settings, directMasks, hotspots: patterns && pitch === 40 ? hotspots : undefined });
      const sheet = viaSheet(
        sites.slice(0, 8 - rules.masks).map(({ x, y, bar }) => [x * pitch, y * pitch, bar === 3 ? 18 : 14, 14]),
        sites.slice(0, 8 - rules.masks).map(({ given }) => (given >= 10 && given < 10 + rules.masks ? given - 9 : 0)),
      );
      const scores = [...allSolutions(sheet, rules)].map((s) => 100 * (s.conflicts + s.hotspots) + s.grouped);
      const best = Math.min(...scores);
      for (const method of VIA_METHODS) {
        const { figures, optimal } = await solve(sheet, { ...rules, method });
        const score = 100 * figures.cost + figures.groupedVias;
        if (method === 'exact' || method === 'ilp') expect([method, score, optimal]).toEqual([method, best, true]);
        else expect(score).toBeGreaterThanOrEqual(best);
      }
      const { figures } = await solve(sheet, rules, { largestTile: 3 });
      expect(100 * figures.lowerBound).toBeLessThanOrEqual(best);
    });
    await fc.assert(property, { numRuns: 80, endOnFailure: true });
  });
});
