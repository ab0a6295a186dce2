import { expect } from 'vitest';
import { loadHighs } from '../../../src-main/solve/milp/highs.ts';
import { checkViaMasks } from '../../../src-main/tools/vias/check/index.ts';
import { groupVias } from '../../../src-main/tools/vias/engine/index.ts';
import { expandPatterns } from '../../../src-main/tools/vias/model.ts';
import { readHotspots } from '../../../src-main/tools/vias/read-hotspots.ts';

const solver = await loadHighs();

/** A result that the check has confirmed. */
export async function solve(sheet, rules, options = {}) {
  const result = await groupVias(sheet, rules, { solver, ...options });
  const verdict = checkViaMasks(
    sheet,
    { ...result.shapes, markers: result.violations.flatMap(({ where }) => where) },
    rules,
  );
  expect(verdict.violations).toEqual([]);
  expect(verdict.marked.map(({ rule }) => rule).sort()).toEqual(result.violations.map(({ rule }) => rule).sort());
  expect(result.figures).toMatchObject(verdict.figures);
  return result;
}

export function library(text, symmetry) {
  const { grid, patterns } = readHotspots({ name: 'patterns', bytes: Buffer.from(text.replaceAll('/', '\n')) });
  return { grid, patterns: expandPatterns(patterns, symmetry) };
}
