// One verdict on masks: in the exit status, the JSON, the summary and the page, of the run and of its check.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { processNamed } from '../../../src-main/tools/masks/processes.ts';
import { targetOf } from '../../../src-main/tools/masks/target/target.ts';
import { likelyProcess } from '../../../src-main/tools/masks/workbench/sources.ts';
import { call } from '../../support/call.ts';
import { cellLef, folderWith, macro, obs, readJson, sidewall, source, TECH } from '../../support/files.ts';
import { LAYER, oneWayGds, oneWayRects } from '../../support/one-way.ts';

const WIRES = oneWayRects({ tracks: 4, wiresPerTrack: 3 });
const BENT = [
  [0, -200, 300, -182],
  [0, -200, 18, -100],
];
const CLOSE = [0, 25, 50].map((y) => [0, y, 200, y + 20]);
/** An odd cycle that a stitch cures. */
const FIVE = [
  [0, 0, 400, 20],
  [0, 40, 20, 200],
  [380, 40, 400, 200],
  [0, 220, 190, 240],
  [210, 220, 400, 240],
];

const layout = (rects) => (at) => (
  writeFileSync(at('in.gds'), oneWayGds(rects)),
  ['--gds', at('in.gds'), '--layer', LAYER]
);

function withSlantedCell(at) {
  writeFileSync(
    at('in.lef'),
    TECH + cellLef(macro('A'), macro('B', { extra: obs('POLYGON 0.1 0.1 0.2 0.1 0.2 0.2 ;') })),
  );
  return ['--lef', at('in.lef'), '--layer', 'M1'];
}

/** Makes the masks, checks them as the summary suggests, and wants one verdict from all. */
function judged(command, input, flags, verdict, waivers?) {
  const at = folderWith({ 'waivers.json': JSON.stringify(waivers ?? []) });
  const waiving = waivers ? ['--waivers', at('waivers.json')] : [];
  const made = sidewall(command, ...input(at), ...flags, ...waiving, '--jobs', '1', '--out', at('out'));
  const checked = sidewall(...made.stdout.trim().split('\n').at(-1).trim().split(' ').slice(1), '--out', at('checked'));
  expect([made.status, checked.status], made.stderr + checked.stderr).toEqual([
    Number(verdict === 'failed'),
    Number(verdict !== 'clean'),
  ]);
  return [
    [made, 'out'],
    [checked, 'checked'],
  ].map(([{ stdout }, folder]) => {
    const [report, page] = [readJson(at(`${folder}/report.json`)), readFileSync(at(`${folder}/report.html`), 'utf8')];
    expect(report.verdict).toBe(verdict);
    expect(stdout.toLowerCase()).toMatch(new RegExp(`^${verdict}: `));
    expect(page).toContain(`data-verdict="${verdict}"`);
    if (verdict !== 'clean') expect([report.optimal ?? false, /optim/i.test(stdout + page)]).toEqual([false, false]);
    return report;
  });
}

describe.each([
  [
    'SADP masks with errors',
    'decompose',
    layout(CLOSE),
    ['--process', 'sadp', '--spacer', '20'],
    'failed',
    'trim space',
  ],
  ['a stitch that opens', 'decompose', layout(FIVE), ['--overlay', '8', '--stitch-overlap', '5'], 'failed', 'stitch'],
  ['a gap that closes', 'decompose', layout(CLOSE.slice(1)), ['--overlay', '5'], 'failed', 'overlay'],
  [
    'a cut mask that leaves a shape out',
    'cuts',
    layout([...WIRES, ...BENT]),
    ['--process', 'ebeam'],
    'findings',
    'fixed',
  ],
  ['a skipped cell', 'decompose', withSlantedCell, [], 'findings', 'skipped'],
])('%s', (_, command, input, flags, verdict, rule) => {
  it(`is ${verdict}`, () => {
    const [made, checked] = judged(command, input, flags, verdict);
    expect(made.problems.map(({ kind }) => kind).sort()).toEqual(checked.marked.map(({ kind }) => kind).sort());
  });

  it('is clean once waived, and still listed', () => {
    const idle = { rule, cell: 'other', reason: 'of another cell' };
    for (const report of judged(command, input, flags, 'clean', [idle, { rule: '*', cell: '*', reason: 'known' }])) {
      expect(report.waived).toContainEqual(expect.objectContaining({ rule, waived: 'known' }));
      expect(report.unusedWaivers).toEqual([idle]);
    }
  });
});

it('waives a violation by the place that the report gives, and no other', () => {
  const input = layout([...CLOSE, ...CLOSE.map(([x0, y0, x1, y1]) => [x0 + 900, y0, x1 + 900, y1])]);
  const [{ problems }] = judged('decompose', input, ['--distance', '40'], 'failed');
  const [{ rule, sheet, where }, ...others] = problems;
  const [made, checked] = judged('decompose', input, ['--distance', '40'], 'failed', [
    { rule, cell: sheet, where, reason: 'known' },
  ]);
  expect([made.problems, checked.marked.length]).toEqual([others, others.length]);
});

it('makes a stitch as long as the overlay needs, unless told otherwise', () => {
  const [made] = judged('decompose', layout(FIVE), ['--overlay', '8'], 'clean');
  expect(made).toMatchObject({ process: 'lele', stitches: 1, leastOverlapShifted: 0, optimal: true });
});

it('chooses cuts for a one-way layer, and LELE once a shape bends', () => {
  const chosen = (rects) => likelyProcess(targetOf({ gds: [source(oneWayGds(rects))] }, { layer: LAYER }));
  expect([chosen(WIRES).process, chosen([...WIRES, ...BENT]).process]).toEqual(['dsa', 'lele']);
});

it('writes nothing if an engine hides a violation', async () => {
  const [at, lele] = [folderWith({ 'in.gds': oneWayGds(CLOSE) }), processNamed('lele')];
  const { run } = lele;
  const hiding = vi
    .spyOn(lele, 'run')
    .mockImplementation(async (...args) => (await run(...args)).map((result) => ({ ...result, violations: [] })));
  const made = call('decompose', { gds: [at('in.gds')], layer: LAYER, distance: 40, out: at('out') });
  await expect(made.finally(() => hiding.mockRestore())).rejects.toThrow(/fail their own check/);
  expect(() => readFileSync(at('out/masks.gds'))).toThrow();
});
