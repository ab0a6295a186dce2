import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { polygonRects } from '../../src-main/geometry/polygon.ts';
import { areaOf, featuresOf, grown, intersect, shrunk, subtract, union } from '../../src-main/geometry/region.ts';
import { klayout, scratch, withKlayout } from '../support/outside.ts';
import { runs } from '../support/runs.ts';

// KLayout itself compares each of our results with its own, by XOR.
const SCRIPT = `
import json, pya

def region(rects):
    made = pya.Region()
    for rect in rects:
        made.insert(pya.Box(*rect))
    return made

answers = []
for case in json.load(open(cases)):
    a, b = region(case['a']).merged(), region(case['b']).merged()
    own = {'union': a | b, 'subtract': a - b, 'intersect': a & b, 'grown': a.sized(3), 'shrunk': a.sized(-3)}
    features = region(case['a']).merged(False, 0)
    answers.append({
        'differing': [name for name in own if not (own[name] ^ region(case[name])).is_empty()],
        'area': a.area(),
        'features': features.count(),
        'outlines': [[[p.x, p.y] for p in polygon.resolved_holes().each_point_hull()] for polygon in features.each()],
    })
print(json.dumps(answers))
`;

const drawing = (extent, length) => {
  const place = fc.noBias(fc.integer({ min: -extent, max: extent }));
  const side = fc.noBias(fc.integer({ min: 1, max: 30 }));
  const rect = fc.tuple(place, place, side, side).map(([x, y, width, height]) => [x, y, x + width, y + height]);
  return fc.array(rect, { minLength: length, maxLength: length });
};
const drawn = (extent, length, numRuns) =>
  fc.sample(fc.tuple(drawing(extent, length), drawing(extent, length)), { numRuns, seed: 1 });

withKlayout('the boolean engine', () => {
  it("agrees with KLayout's Region", () => {
    const drawings = [...drawn(20, 4, runs(100, 1000)), ...drawn(60, 40, runs(40, 400)), ...drawn(600, 3000, 1)];
    const cases = drawings.map(([a, b]) => ({
      a,
      b,
      union: union(a, b),
      subtract: subtract(a, b),
      intersect: intersect(a, b),
      grown: grown(a, 3),
      shrunk: shrunk(a, 3),
    }));
    const folder = scratch();
    writeFileSync(join(folder, 'cases.json'), JSON.stringify(cases));
    writeFileSync(join(folder, 'compare.py'), SCRIPT);
    const answers = JSON.parse(klayout(join(folder, 'compare.py'), { cases: join(folder, 'cases.json') }));

    expect(answers).toHaveLength(cases.length);
    answers.forEach(({ outlines, ...answer }, i) => {
      const { a } = cases[i];
      expect(answer).toEqual({ differing: [], area: areaOf(a), features: featuresOf(a).length });
      expect(union(outlines.flatMap((outline) => polygonRects(outline)))).toEqual(union(a));
    });
  });
});
