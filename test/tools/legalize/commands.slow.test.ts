// `legalize` and `export --design` on the command line, and on the demo design.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { demoDesign } from '../../../scripts/demo-design/demo.ts';
import { legalizeSelection } from '../../../src-main/tools/legalize/workbench/selection.ts';
import { defOf, LEF } from '../../support/designs.ts';
import { contentsOf, folderWith, readJson, sidewall, TECH } from '../../support/files.ts';
import { scratch } from '../../support/outside.ts';
import { legaliseInSteps, storedSmall } from '../../support/stored-design.ts';
import { after, opened } from '../../support/working.ts';

const OPTIMAL = { method: 'optimal', minimal: false } as const;
const DEMO_DEF = fileURLToPath(new URL('../../../resources/demo/design.def', import.meta.url));

describe('the command line', () => {
  it('gives the same verdict in the exit status, the JSON, the summary and the page, and follows the waivers', () => {
    const waivers = JSON.stringify([{ rule: '*', instance: 'a', reason: 'agreed' }]);
    const path = folderWith({
      'tech.lef': TECH,
      'cells.lef': LEF,
      'in.def': defOf(['a SAFE 0 0 N FIXED', 'b SAFE 2 0 N FIXED']),
      waivers,
    });
    const shown = (...flags) => {
      const { status, stdout } = sidewall(
        'legalize',
        '--lef',
        path('tech.lef'),
        path('cells.lef'),
        '--def',
        path('in.def'),
        '--out',
        path('out'),
        '--jobs',
        '1',
        ...flags,
      );
      const page = /data-verdict="(\w+)"/.exec(readFileSync(path('out/report.html'), 'utf8'))[1];
      return [status, readJson(path('out/report.json')).verdict, stdout.split(':')[0], page];
    };
    expect(shown()).toEqual([1, 'failed', 'Failed', 'failed']);
    expect(shown('--waivers', path('waivers'))).toEqual([0, 'clean', 'Clean', 'clean']);
  });

  it('refuses a design without an answer, and writes nothing', () => {
    const path = folderWith({ 'tech.lef': TECH, 'cells.lef': LEF, 'in.def': defOf(['a SAFE 0 0 N'], { sites: 2 }) });
    const files = ['--lef', path('tech.lef'), path('cells.lef'), '--def', path('in.def')];
    const { status, stderr } = sidewall('legalize', ...files, '--out', path('out'), '--jobs', '1');
    expect([status, stderr, existsSync(path('out'))]).toEqual([
      2,
      expect.stringMatching(/no legal place for a/),
      false,
    ]);
  });

  it('exports a stored design', async () => {
    const { library, out } = await storedSmall(defOf(['a SAFE 0 0 N']));
    const run = (...args: string[]) => sidewall('export', '--library', library, '--out', out, '--design', ...args);
    expect(run('top.def')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Clean: .*\nExported top/) });
    expect(run('other')).toMatchObject({ status: 2, stderr: expect.stringContaining('It has top.def') });
    expect(run('top.def', '--promote')).toMatchObject({ status: 2, stderr: expect.stringContaining('--promote') });
  });
});

describe('the demo design', () => {
  it('is what its generator draws', () => {
    expect(readFileSync(DEMO_DEF, 'utf8')).toBe(demoDesign());
  });

  it('has conflicts, loses them at no cost, and is the same for any number of workers', () => {
    const [one, two] = [scratch(), scratch()];
    expect(sidewall('legalize', '--demo', '--jobs', '1', '--out', one).stdout).toMatch(
      /Legalised demo[^]*0 after[^]*sidewall check .*--def/,
    );
    sidewall('legalize', '--demo', '--jobs', '2', '--out', two);
    expect(contentsOf(two)).toEqual(contentsOf(one));
    const { before, after, areaGrowth } = readJson(`${one}/report.json`);
    expect([before.conflicts > 5, after.conflicts, after.hpwl <= before.hpwl, areaGrowth]).toEqual([true, 0, true, 0]);
    const check = (def) =>
      sidewall(
        'check',
        '--lef',
        `${one}/tech.lef`,
        `${one}/cells.lef`,
        '--gds',
        `${one}/design.gds`,
        '--def',
        def,
        '--allow-native',
      ).status;
    expect([check(`${one}/design.def`), check('resources/demo/design.def')]).toEqual([0, 1]);
  });

  it('is cleaned as a selection, which can be stopped', async () => {
    const { input, judge } = await opened({ demo: true }, DEMO_DEF);
    const { moves } = await legalizeSelection(input, new Map(), 'all', OPTIMAL, {});
    expect(judge(new Map()).conflicts.count).toBeGreaterThan(0);
    expect(judge(after(new Map(), moves))).toMatchObject({ violations: { count: 0 }, conflicts: { count: 0 } });
    const stopped = legalizeSelection(input, new Map(), 'all', OPTIMAL, {
      signal: AbortSignal.abort(new Error('stop')),
    });
    await expect(stopped).rejects.toThrow('stop');
  });

  it('is exported clean once it is legalised', async () => {
    expect((await legaliseInSteps({ demo: true }, DEMO_DEF)).run.outputs.join()).toContain('design.gds');
  });
});
