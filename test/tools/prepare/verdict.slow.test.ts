// One verdict in the exit status, the JSON, the summary and the page; waivers; and the guard of an export.
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { call } from '../../support/call.ts';
import { readJson, sidewall } from '../../support/files.ts';
import { box, checked, design, gate, written } from '../../support/planted.ts';

const spoil = vi.hoisted(() => ({ cell: undefined }));
vi.mock('../../../src-main/tools/prepare/apply-results.ts', async (original) => {
  const module = await original();
  const preparedCell = (...args) => {
    const finished = module.preparedCell(...args);
    return { ...finished, exported: spoil.cell?.(finished.exported) ?? finished.exported };
  };
  return { ...module, preparedCell };
});
afterEach(() => (spoil.cell = undefined));

const withBoxes = (name, ...boxes) => ({ ...gate(name), boxes: [...gate(name).boxes, ...boxes] });
const SHORTED = withBoxes('SHORTED', box('M1', [84, 120, 156, 144], { pin: 'A', mask: 1 }));
SHORTED.boxes[1].mask = 1;
const BLOCKED = gate('BLOCKED');
BLOCKED.boxes[0].rect = [60, 131, 100, 157];
const ODD = withBoxes(
  'ODD',
  box('M1', [300, 80, 324, 170], { mask: 1 }),
  box('M1', [360, 80, 384, 170], { mask: 2 }),
  box('M1', [300, 200, 384, 226], { mask: 2 }),
);

describe.each([
  ['clean', gate('PLAIN'), 0, 0],
  ['findings', ODD, 0, 1],
  ['findings', BLOCKED, 0, 1],
  ['failed', SHORTED, 1, 1],
])('a library that is %s (case %#)', (verdict, cell, prepareStatus, checkStatus) => {
  it.each([
    ['prepare', prepareStatus],
    ['check', checkStatus],
  ])('is so to every reader of %s', (command, expected) => {
    const { path, args } = written([gate('G0'), cell]);
    const files = ['--lef', ...args.lef, '--gds', ...args.gds, '--layer-map', args.layerMap, '--rules', args.rules];
    const { status, stdout } = sidewall(command, ...files, '--jobs', '1', '--out', path('out'));
    expect([
      status,
      stdout.split(':')[0].toLowerCase(),
      readJson(path('out/report.json')).verdict,
      /data-verdict="(\w+)"/.exec(readFileSync(path('out/report.html'), 'utf8'))[1],
    ]).toEqual([expected, verdict, verdict, verdict]);
  });
});

it('excuses native conflicts with allowNative, and nothing else', async () => {
  const verdictOn = async (cell) => (await checked([cell], undefined, {}, { allowNative: true })).verdict;
  expect([await verdictOn(ODD), await verdictOn(BLOCKED), await verdictOn(SHORTED)]).toEqual([
    'clean',
    'findings',
    'failed',
  ]);
});

it('judges the whole export, whichever cells are chosen', async () => {
  const { path, args } = written([gate('G0'), SHORTED]);
  const { verdict, violations } = await call('prepare', { ...args, cells: ['G0'], jobs: 1, out: path('out') });
  expect([verdict, violations[0].cell]).toEqual(['failed', 'SHORTED']);
});

it('counts only the masters that a design uses', async () =>
  expect((await checked([...['G0', 'G1', 'G2'].map(gate), BLOCKED, SHORTED], design(0))).verdict).toBe('clean'));

it('lists what it could not check, even when quiet', () => {
  const { args } = written([gate('G0')]);
  const { status, stdout, stderr } = sidewall(
    'check',
    '--lef',
    ...args.lef,
    '--gds',
    ...args.gds,
    '--rules',
    args.rules,
    '--quiet',
  );
  expect([status, stdout, stderr]).toEqual([0, '', expect.stringMatching(/^Clean[^]*Not checked\n.*V2 and M3/)]);
});

describe('waivers', () => {
  const waiving = (...waivers) => ({
    'waivers.json': JSON.stringify(waivers.map((one) => ({ reason: 'known', ...one }))),
  });

  it('leave a violation listed, and name those that match nothing', async () => {
    const files = waiving({ rule: 'acc*', cell: 'BLOCK*' }, { rule: 'short', cell: 'BLOCKED' });
    const { path, args } = written([BLOCKED], undefined, files);
    for (const report of [await call('check', args), await call('prepare', { ...args, jobs: 1, out: path('out') })]) {
      expect(report).toMatchObject({
        verdict: 'clean',
        violations: [],
        waived: [{ cell: 'BLOCKED', rule: 'access', waived: 'known' }],
        unusedWaivers: [{ rule: 'short' }],
      });
    }
  });

  it.each([
    [{ net: 'w[1]' }, 'clean'],
    [{ net: 'w*', where: [1900, 0, 2100, 576] }, 'clean'],
    [{ net: 'w*', where: [1900, 0, 2100, 200] }, 'failed'],
    [{ net: 'w1' }, 'failed'],
    [{ net: 'w[1]', rule: 'width' }, 'failed'],
    [{ instance: '*' }, 'failed'],
    [{ cell: '*' }, 'failed'],
  ])('such as %j leave a design %s', async (waiver, verdict) => {
    const placed = design(0);
    [2000, 2040].forEach((x, i) => (placed.nets[`w[${i}]`] = `+ ROUTED M3 ( ${x} 100 ) ( * 400 )`));
    const report = await checked(['G0', 'G1', 'G2'].map(gate), placed, waiving({ rule: 'spacing', ...waiver }));
    expect([report.verdict, report.waived.length]).toEqual([verdict, Number(verdict === 'clean')]);
  });

  it('of an overlap do not hide the short that it makes', async () => {
    const placed = design(0);
    placed.components.u3 = 'G0 + PLACED ( 1296 0 ) N';
    placed.components.u4 = 'G0 + PLACED ( 1392 0 ) N';
    const {
      design: { findings },
    } = await checked(['G0', 'G1', 'G2'].map(gate), placed, waiving({ rule: 'overlap', instance: 'u4' }));
    expect(findings.map(({ rule }) => rule)).toContain('short');
  });

  it('of one short do not hide another of the same two nets', async () => {
    const placed = design(0);
    placed.nets.w = '+ ROUTED M2 ( 300 60 ) ( * 120 ) NEW M2 ( 500 60 ) ( * 120 ) NEW M2 ( 300 60 ) ( 500 * )';
    const files = waiving({ rule: 'short', net: 'w', where: [250, 0, 350, 200] });
    const { design: found, waived } = await checked(['G0', 'G1', 'G2'].map(gate), placed, files);
    expect([waived, found.findings].map((list) => list.filter(({ rule }) => rule === 'short').length)).toEqual([1, 1]);
  });

  it('of one rule between two cells do not hide another', async () => {
    const cell = withBoxes('G0', box('M2', [400, 60, 562, 84]), box('M2', [400, 156, 576, 180]));
    const { violations } = await checked([cell], undefined, waiving({ rule: 'lineEnd', cell: 'G0' }));
    expect(violations.map(({ rule }) => rule)).toContain('short');
  });

  it.each([
    ['{ "rule": "short" }', /waivers.json:1: a waivers file holds a list/],
    ['[{ "rule": "short", "reason": "x" }]', /names no "cell", "instance" or "net"/],
    ['[\n{ "rule": "short", "cell": "A" }]', /waivers.json:2: "reason" is missing/],
    ['[{ "rule": "short", "cel": "A", "reason": "x" }]', /Did you mean "cell"/],
  ])('are refused as %s', (text, message) =>
    expect(checked([gate('G0')], undefined, { 'waivers.json': text })).rejects.toThrow(message),
  );
});

describe("an export that Sidewall itself has spoilt is stopped, whatever the input's other violations", () => {
  const plain = (name) => ({ ...gate(name), boxes: gate(name).boxes.map((each) => ({ ...each, mask: undefined })) });
  const exported = async (change) => {
    spoil.cell = (cell) => (cell.name === 'G1' ? change(cell) : cell);
    const { path, args } = written([plain('G0'), plain('G1'), plain('G2'), SHORTED]);
    return call('prepare', { lef: args.lef, rules: args.rules, jobs: 1, out: path('out') });
  };
  const withPin = (cell, name, change) => ({
    ...cell,
    pins: cell.pins.map((pin) => (pin.name === name ? { ...pin, shapes: change(pin.shapes) } : pin)),
  });

  it('as it is not', async () => expect((await exported((cell) => cell)).verdict).toBe('failed'));

  it.each([
    ['a rail on the other mask', 'VDD', (shapes) => shapes.map((shape) => ({ ...shape, mask: 3 - shape.mask }))],
    ['a mask left off', 'A', (shapes) => shapes.map((shape) => ({ ...shape, mask: undefined }))],
    ['a thin wire added', 'A', (shapes) => [...shapes, { layer: 'M2', rects: [[24000, 44000, 80000, 48000]] }]],
  ])('with %s', (_, pin, change) =>
    expect(exported((cell) => withPin(cell, pin, change))).rejects.toThrow(/the export of G1 fails its own check/),
  );
});
