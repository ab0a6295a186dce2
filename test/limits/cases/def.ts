import { range } from '../../../src-main/base/collections.ts';
import { defOf, LEF } from '../../support/designs.ts';
import { cellLef, macro, obs, TECH } from '../../support/files.ts';

const FAR = 2_000_000_000;

const inputs = (put, def, lef = LEF) => [
  '--lef',
  put('tech.lef', TECH),
  put('cells.lef', lef),
  '--def',
  put('in.def', def),
];
const check = (put, def) => ['check', ...inputs(put, def)];
const legalize = (put, def) => ['legalize', ...inputs(put, def), '--out', put('out'), '--jobs', '1'];
const masks =
  (command, layer, ...more) =>
  (put, def, lef?) => [
    command,
    ...inputs(put, def, lef),
    '--layer',
    layer,
    ...more,
    '--out',
    put('out'),
    '--jobs',
    '1',
  ];
const cuts = masks('cuts', 'M2', '--process', 'ebeam');
const vias = masks('vias', 'V1');
const decompose = masks('decompose', 'M1', '--process', 'lele');

const lines = (length, line) => range(length).map(line).join('\n');
const section = (name, length, item) => `${name} ${length} ;\n${lines(length, (i) => `- ${item(i)} ;`)}\nEND ${name}\n`;

/** `length` cells, `perRow` in each row and every other pair in conflict. The last site of each ten is free. */
function placed(length, { perRow = 100, nameOf = (i) => `u${i}`, ...more } = {}) {
  const cells = range(length).map((i) => {
    const [row, column] = [Math.floor(i / perRow), i % perRow];
    return `${nameOf(i)} BOTH ${4 * column - (column % 2)} ${row} ${row % 2 ? 'FS' : 'N'}`;
  });
  return defOf(cells, { rows: Math.ceil(length / perRow), sites: 5 * perRow, ...more });
}
/** An area in the free sites at the right of row i / 10. */
const beside = (i) =>
  `( ${48 * (410 + 8 * (i % 10))} ${288 * Math.floor(i / 10)} ) ( ${48 * (414 + 8 * (i % 10))} ${288 * Math.floor(i / 10) + 288} )`;
const small = (more) => defOf(['a BOTH 0 0 N', 'b BOTH 3 0 N'], more);
const withSpecial = (wiring, before = '') => small({ before, after: section('SPECIALNETS', 1, () => `VDD ${wiring}`) });
const generated = (name, rows, columns) =>
  `${name} + VIARULE R + CUTSIZE 24 24 + LAYERS M1 V1 M2 + CUTSPACING 456 456 + ENCLOSURE 0 0 0 0 + ROWCOL ${rows} ${columns}`;
const stairs = (steps, x = 0) =>
  `${lines(steps, (i) => `( ${x + i} ${i} ) ( ${x + i + 1} ${i} )`)} ( ${x + steps} ${steps} ) ( ${x} ${steps} )`;
const track = (i) => [400 * Math.floor(i / 100), 48 * (i % 100) + 24];
const wire = (i) => `M2 ( ${track(i).join(' ')} ) ( ${track(i)[0] + 200} * )`;
/** Two of each kind of shape, as far apart as DEF allows on one axis. */
const scattered = (far) =>
  small({
    nets: [
      `( a A ) + ROUTED M2 ( 0 24 ) ( 200 * ) V12 NEW M2 ( ${far} ${24 + 48 * Math.floor(far / 48)} ) ( ${far + 200} * ) V12`,
    ],
  }).replace(/DIEAREA.*/, `DIEAREA ( ${-far} ${-far} ) ( ${far + 999} ${far + 999} ) ;`);

const refused = (name, refusal, args) => ({ name: `DEF: ${name}`, refusal, args });
const grown = (name, args) => ({ name: `DEF: ${name}`, args });

export default [
  refused('sites in a row', /more than 1,000,000 sites/, (put) => check(put, small({ sites: 1_000_001 }))),
  refused('rows', /takes the rows past 250,000/, (put) =>
    check(put, small({ before: `${lines(1000, (i) => `ROW v${i} core ${48 * i} 0 N DO 1 BY 200000 ;`)}\n` })),
  ),
  refused("a row's end", /reaches past DEF's limit/, (put) => check(put, small().replace('STEP 48', `STEP ${FAR}`))),
  refused('a coordinate', /DEF's limit of 2,147,483,648/, (put) =>
    check(put, small().replace('( 144 0 )', '( 3e9 0 )')),
  ),
  refused('a track count', /DEF's limit of 2,147,483,648/, (put) =>
    check(put, small({ before: 'TRACKS X 0 DO 9999999999 STEP 48 LAYER M1 ;\n' })),
  ),
  refused('a long name', /more than 10,000 characters/, (put) => check(put, small().replace('BOTH', 'B'.repeat(5e6)))),
  refused('polygon points', /more than 10,000 points/, (put) => cuts(put, withSpecial(`+ POLYGON M2 ${stairs(1e5)}`))),
  refused('a via array', /more than 10,000,000 shapes/, (put) =>
    vias(put, withSpecial('+ ROUTED M1 0 ( 0 0 ) V12 DO 100000 BY 100000 STEP 96 96')),
  ),
  refused('via arrays, summed', /more than 10,000,000 shapes/, (put) =>
    vias(put, withSpecial(lines(1000, (i) => `+ ROUTED M1 0 ( 0 ${1e5 * i} ) V12 DO 1000 BY 100 STEP 96 96`))),
  ),
  refused("a via array's end", /reaches past DEF's limit/, (put) =>
    vias(put, withSpecial(`+ ROUTED M1 0 ( 0 0 ) V12 DO 9 BY 1 STEP ${FAR} 0`)),
  ),
  refused('cuts in a via', /more than 100,000 cuts/, (put) =>
    vias(
      put,
      withSpecial(
        '',
        section('VIAS', 1, () => generated('G', 1e5, 1e5)),
      ),
    ),
  ),
  refused('cuts in placed vias, summed', /more than 10,000,000 shapes/, (put) =>
    vias(
      put,
      withSpecial(
        `+ VIA G ${lines(1e5, (i) => `( ${1e4 * i} 0 )`)}`,
        section('VIAS', 1, () => generated('G', 100, 100)),
      ),
    ),
  ),
  refused('cuts in kinds of via, summed', /kinds of via .* more than 500,000 shapes/, (put) =>
    vias(
      put,
      withSpecial(
        lines(1000, (i) => `+ VIA G${i} ( ${1e5 * i} 0 )`),
        section('VIAS', 1000, (i) => generated(`G${i}`, 300, 300)),
      ),
    ),
  ),
  refused('shapes of instances', /more than 10,000,000 shapes/, (put) => {
    const dense = macro('BOTH', {
      extra: obs(
        lines(1000, (i) => `RECT 0 ${i / 10} 0.2 ${i / 10 + 0.024} ;`),
        'M2',
      ),
    });
    return cuts(put, placed(20_000), cellLef(dense));
  }),
  refused('wildcards in groups', /wildcards of GROUPS/, (put) =>
    check(put, placed(10_000, { after: section('GROUPS', 10_000, (i) => `g${i} *${i}x`) })),
  ),
  refused('shifted layers', /more than 100 layers/, (put) =>
    check(put, small({ before: `COMPONENTMASKSHIFT ${lines(1e5, (i) => `M${i}`)} ;\n` })),
  ),

  grown('components', (put, scale) => legalize(put, placed(3000 * scale))),
  grown('components in one row', (put, scale) => legalize(put, placed(1000 * scale, { perRow: 1000 * scale }))),
  grown('nets', (put, scale) =>
    legalize(
      put,
      placed(1000, { nets: range(20_000 * scale).map((i) => `( u${i % 1000} A ) ( u${(i + 7) % 1000} Y )`) }),
    ),
  ),
  grown('pins on one net', (put, scale) =>
    legalize(
      put,
      placed(2000 * scale, {
        nets: [`${lines(2000 * scale, (i) => `( u${i} A )`)} ${'+ FIXED M1 ( 0 0 ) V12\n'.repeat(2000 * scale)}`],
      }),
    ),
  ),
  grown('ports', (put, scale) =>
    legalize(
      put,
      small({
        after: section('PINS', 20_000 * scale, (i) => `p${i} + NET n${i} + PLACED ( ${i} 0 ) N`),
        nets: range(20_000 * scale).map((i) => `( PIN p${i} ) ( a A )`),
      }),
    ),
  ),
  grown('rows', (put, scale) => legalize(put, small({ rows: 10_000 * scale }))),
  grown('rows side by side', (put, scale) =>
    legalize(
      put,
      small({
        before: `${lines(5000 * scale, (i) => `ROW s${i} core ${48 * 20 * (i + 1)} 0 N DO 10 BY 1 ;`)}\n`,
      }).replace(/DIEAREA.*/, ''),
    ),
  ),
  grown('sites in a row', (put, scale) => legalize(put, small({ rows: 10, sites: 100_000 * scale }))),
  grown('tracks', (put, scale) =>
    legalize(
      put,
      small({ before: `${lines(20_000 * scale, (i) => `TRACKS Y ${i} DO ${FAR} STEP 48 MASK 1 LAYER M2 ;`)}\n` }),
    ),
  ),
  grown('blockages', (put, scale) =>
    legalize(
      put,
      placed(3000 * scale, { after: section('BLOCKAGES', 300 * scale, (i) => `PLACEMENT RECT ${beside(i)}`) }),
    ),
  ),
  grown('regions', (put, scale) =>
    legalize(
      put,
      placed(3000 * scale, {
        before: section('REGIONS', 300 * scale, (i) => `r${i} ${beside(i)} + TYPE FENCE`),
        after: section('GROUPS', 300 * scale, (i) => `g${i} + REGION r${i}`),
      }),
    ),
  ),
  grown('groups with patterns', (put, scale) =>
    check(
      put,
      placed(10_000 * scale, {
        nameOf: (i) => `m${i >> 2}/u${i}`,
        after: section('GROUPS', 2500 * scale, (i) => `g${i} m${i}/*`),
      }),
    ),
  ),
  grown('corners of the die', (put, scale) =>
    legalize(
      put,
      placed(2000 * scale).replace(
        /DIEAREA.*/,
        `DIEAREA ( 0 0 ) ${lines(200 * scale, (i) => `( ${24_000 + (i % 2)} * ) ( * ${(288 * (i + 1)) / 10} )`)} ( 0 * ) ;`,
      ),
    ),
  ),
  grown('long names', (put, scale) =>
    legalize(put, placed(2000, { nameOf: (i) => `${'block/'.repeat(160 * scale)}u${i}` })),
  ),
  grown('wires', (put, scale) => cuts(put, small({ nets: range(3000 * scale).map((i) => `+ ROUTED ${wire(i)}`) }))),
  grown('wires in one net', (put, scale) =>
    cuts(
      put,
      small({
        nets: [
          `+ ROUTED ${range(3000 * scale)
            .map(wire)
            .join('\nNEW ')}`,
        ],
      }),
    ),
  ),
  grown('a via array', (put, scale) =>
    vias(put, withSpecial(`+ ROUTED M1 0 ( 0 0 ) V12 DO 100 BY ${50 * scale} STEP 480 480`)),
  ),
  grown('a via with many cuts and masks', (put, scale) =>
    vias(
      put,
      withSpecial(
        '+ MASK 020 + VIA G ( 0 0 )',
        section('VIAS', 1, () => generated('G', 100, 20 * scale)),
      ),
    ),
  ),
  grown('polygon points', (put, scale) =>
    decompose(put, withSpecial(lines(10, (i) => `+ POLYGON M1 ${stairs(499 * scale, 10_000 * i)}`))),
  ),
  grown('a component far off', (put, scale) =>
    legalize(put, small().replace('( 144 0 )', `( ${2e8 * scale} ${-2e8 * scale} )`)),
  ),
  grown('rows far apart', (put, scale) => [
    ...legalize(
      put,
      small({ before: `ROW far core ${2e8 * scale} ${2e8 * scale} N DO 9 BY 1 ;\n` }).replace(/DIEAREA.*/, ''),
    ),
    '--access',
  ]),
  ...Object.entries({ legalize, check, cuts, vias, decompose }).map(([name, command]) =>
    grown(`a huge die, in ${name}`, (put, scale) => command(put, scattered(2e8 * scale))),
  ),
];
