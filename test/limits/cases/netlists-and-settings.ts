import { range } from '../../../src-main/base/collections.ts';
import { RULES_JSON } from '../../support/cells.ts';
import { drawn, gds } from '../../support/files.ts';

const WIRES = gds.library({
  TOP: drawn([
    [0, 0, 500, 24],
    [0, 48, 400, 72],
  ]),
});

const withCdl = (text) => (put, scale) => ['check', '--demo', '--cdl', put('in.cdl', text(scale))];
const withRules = (text) => (put) => ['rules', '--demo', '--rules', put('rules.json', text())];
const lines = (count, line) => range(count).map(line).join('\n');
const subcircuit = (name, body) => `.SUBCKT ${name} A B\n${body}\n.ENDS`;
const device = (i) => `M${i} A n${i} B B nmos w=90n l=20n`;
const nested = (depth, copies) => () =>
  `${lines(depth, (i) =>
    subcircuit(
      `c${i}`,
      lines(copies, (k) => `X${k} A B c${i + 1}`),
    ),
  )}\n${subcircuit(`c${depth}`, '')}`;

export default [
  { name: 'CDL: subcircuits 5,000 deep', refusal: /more than 64 deep/, args: withCdl(nested(5000, 1)) },
  { name: 'CDL: 2^50 instances', refusal: /more than 1,000,000 elements/, args: withCdl(nested(50, 2)) },
  {
    name: 'CDL: 100 cells of 90,000 fingers',
    refusal: /limit on what m and nf add/,
    args: withCdl(() => lines(100, (i) => subcircuit(`c${i}`, `${device(0)} m=90000`))),
  },
  {
    name: 'CDL: 100,000 brackets',
    refusal: /more than 200 deep/,
    args: withCdl(() => subcircuit('c', `M1 A A B B nmos w=${'('.repeat(100_000)}`)),
  },
  {
    name: 'CDL: a chain of 20,000 parameters',
    refusal: /more than 200 deep/,
    args: withCdl(
      () => `${lines(20_000, (i) => `.PARAM p${i}=p${i + 1}`)}\n${subcircuit('c', 'M1 A A B B nmos w=p0')}`,
    ),
  },
  { name: 'Rules: 10 MB', refusal: /more than 256 KiB/, args: withRules(() => `[${'1,'.repeat(5e6)}]`) },
  { name: 'Rules: 100,000 brackets', refusal: /more than 16 deep/, args: withRules(() => '['.repeat(100_000)) },
  {
    name: 'Rules: 30,000 tracks',
    refusal: /at most 1000 offsets/,
    args: withRules(() =>
      JSON.stringify({
        ...RULES_JSON,
        access: { ...RULES_JSON.access, tracks: { period: 48, offsets: range(30_000) } },
      }),
    ),
  },
  {
    name: 'Templates: 5,000',
    refusal: /at most 1000 templates/,
    args: (put) => [
      ...[
        'cuts',
        '--gds',
        put('in.gds', WIRES),
        '--layer',
        '19/0',
        '--process',
        'dsa',
        '--out',
        put('out'),
        '--templates',
      ],
      put(
        'templates.json',
        JSON.stringify({
          templates: range(5000).map((i) => ({
            holes: [
              [0, 0],
              [1, i],
            ],
          })),
        }),
      ),
    ],
  },
  {
    name: 'CDL: subcircuits, parameters and globals',
    args: withCdl((scale) =>
      lines(3000 * scale, (i) => `.PARAM p${i}=1\n.GLOBAL g${i}\n${subcircuit(`c${i}`, lines(4, device))}`),
    ),
  },
  {
    name: 'CDL: devices and resistors of one cell',
    args: withCdl((scale) =>
      subcircuit(
        'c',
        lines(10_000 * scale, (i) => `${device(i)}\nR${i} n${i + 1} n${i} 1`),
      ),
    ),
  },
  {
    name: 'CDL: one long statement',
    args: withCdl((scale) =>
      subcircuit('c', `C1 A${' '.repeat(200_000 * scale)}B \\\n${lines(100_000 * scale, () => '{ \\')}\n1f`),
    ),
  },
];
