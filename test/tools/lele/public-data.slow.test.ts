import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, readJson, sidewall } from '../../support/files.ts';
import { ISCAS } from '../../support/iscas.ts';
import { LAYER, oneWayGds } from '../../support/one-way.ts';
import { klayout, withKlayout, withShared } from '../../support/outside.ts';

const JUDGE = fileURLToPath(new URL('../../support/lele.py', import.meta.url));

function judged(name, ...flags) {
  const [{ gds, layer, distance, command }, at] = [ISCAS[name], folderWith({})];
  const { status } = sidewall(...command, ...flags, '--out', at('out'));
  const report = readJson(at('out/report.json'));
  expect(status).toBe(report.conflicts > 0 ? 1 : 0);
  const seen = JSON.parse(klayout(JUDGE, { drawn: gds, masks: at('out/masks.gds'), layer, distance }));
  const { conflicts, stitches, ebeamArea = 0 } = report;
  expect(seen).toMatchObject({ difference: 0, unmarked: 0, conflicts, stitches, ebeamArea });
  return { report, seen };
}

withShared('the ISCAS layouts', () =>
  withKlayout('as KLayout sees their masks', () => {
    test.each(Object.keys(ISCAS))('sim_%s on three masks adds up, with no conflict but those reported', (name) => {
      judged(name, '--masks', '3');
    });

    test.each(['exact', 'primal-dual'])('two masks and e-beam by %s leave no conflict', (method) => {
      const { report } = judged('c1', '--ebeam', '--method', method);
      expect(report.conflicts).toBe(0);
      expect(report.ebeamArea).toBeLessThan(1.03 * report.lowerBound);
      expect(report.writeTime).toBeGreaterThan(0);
    });

    test('min-cut reports its conflicts and the areas that it has balanced', () => {
      const { report, seen } = judged('c1', '--method', 'min-cut', '--balance', '0.001');
      expect(seen.conflicts).toBeGreaterThan(0);
      expect(seen.areas).toEqual([report.mask1Area, report.mask2Area, 0, 0]);
      expect(Math.abs(report.mask1Area / report.mask2Area - 1)).toBeLessThan(0.0021);
    });
  }),
);

test.each([
  [['--method', 'primal-dual'], 'Add --ebeam'],
  [['--dose', '50'], 'Add --ebeam'],
  [['--ebeam', '--method', 'min-cut'], 'leaves nothing to e-beam'],
  [['--masks', '3', '--method', 'min-cut'], 'for two masks'],
  [['--balance', '5'], 'from 0 to 1'],
  [['--ebeam', '--beam-current', '0'], 'above 0'],
])('%j is refused', (flags, message) => {
  const at = folderWith({ 'in.gds': oneWayGds([[0, 0, 200, 40]]) });
  const run = sidewall(
    'decompose',
    '--gds',
    at('in.gds'),
    '--layer',
    LAYER,
    '--process',
    'lele',
    '--out',
    at('out'),
    ...flags,
  );
  expect([run.status, run.stderr]).toEqual([2, expect.stringContaining(message)]);
});
