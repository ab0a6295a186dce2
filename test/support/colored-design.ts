// A small design with coloured wiring on two patterned layers, in which a test plants one thing at a time.
import { RULES_JSON } from './cells.ts';
import { box, defOf, gate, lefOf, TECH } from './planted.ts';

const withOwn = (name, ...boxes) => ({ ...gate(name), boxes: [...gate(name).boxes, ...boxes] });
const ownWire = (lo, hi, y, more?) => box('M2', [lo, y - 12, hi, y + 12], more);
/** With its metal, which is off the tracks unless y is on one. */
const ownVia = (x, y) => [
  box('M1', [x - 12, y - 20, x + 12, y + 20], { mask: 2 }),
  box('V1', [x - 12, y - 12, x + 12, y + 12]),
  ownWire(x - 24, x + 24, y),
];

const MASTERS = [
  gate('G'),
  withOwn('WIRED', ownWire(300, 500, 120)),
  withOwn('ASIDE', ownWire(300, 500, 130)),
  withOwn('STAGGERED', ownWire(300, 500, 120, { pin: 'Y' }), ownWire(310, 500, 168)),
  withOwn('VIA', ...ownVia(400, 120)),
  withOwn('VIAS', ...ownVia(360, 120), ...ownVia(440, 120)),
  withOwn('TRIANGLE', ...ownVia(360, 120), ...ownVia(440, 120), ...ownVia(400, 72)),
];

export const RULES = {
  ...RULES_JSON,
  via: { ...RULES_JSON.via, minDistance: 60, sameMaskDistance: 100 },
  routing: [{ layer: 'M3', direction: 'vertical', width: 24, pitch: 48, minLength: 60 }],
};

const PADDED = `VIA PADDED LAYER M2 ; RECT -0.022 -0.016 0.022 0.016 ; LAYER V2 ; RECT -0.012 -0.012 0.012 0.012 ;
  LAYER M3 ; RECT -0.012 -0.03 0.012 0.03 ; END PADDED\n`;

export const LIBRARY = {
  'tech.lef': TECH.replace('END LIBRARY', `${PADDED}END LIBRARY`).replace(/ *PROPERTY LEF58_SPACING .*\n/, ''),
  'cells.lef': MASTERS.map(lefOf).join(''),
  'rules.json': JSON.stringify(RULES),
};

export const TRACKS = 'TRACKS Y 24 DO 12 STEP 48 MASK 1 LAYER M2 ;\nTRACKS X 24 DO 60 STEP 48 MASK 1 LAYER M3 ;\n';
const maskAt = (position) => 1 + (Math.round((position - 24) / 48) % 2);

/** Wires by the ends of their metal, and a Via-1 on a piece of M1. */
export const m2 = (lo, hi, y, mask = maskAt(y)) => `M2 ( ${lo + 12} ${y} ) MASK ${mask} ( ${hi - 12} * )`;
export const m3 = (lo, hi, x, mask = maskAt(x)) => `M3 ( ${x} ${lo + 12} ) MASK ${mask} ( * ${hi - 12} )`;
export const v1 = (x, y, mask) =>
  `${m2(x - 24, x + 24, y)} NEW M1 ( ${x} ${y - 8} ) ( * ${y + 8} ) NEW M1 ( ${x} ${y} ) MASK ${maskAt(y)}${mask}0 V12`;

/**
 * Net n joins two gates at the right, over M2 and M3. `cells` stand side by side from the left of the lower row, and each
 * of `wires` is a net of its own.
 */
export function coloredDef({ cells = [], wires = [], nets = {}, grid = '', before = TRACKS, after = '' } = {}) {
  const landing = (y) =>
    `${m2(2352, 2400, y)} NEW M1 ( 2376 ${y} ) MASK ${maskAt(y)}10 V12 NEW M2 ( 2376 ${y} ) MASK 20${maskAt(y)} V23`;
  return defOf({
    rows: ['N', 'FS'],
    before,
    after,
    components: {
      a: 'G + PLACED ( 2304 0 ) N',
      b: 'G + PLACED ( 2304 288 ) FS',
      ...Object.fromEntries(cells.map((name, i) => [`u${i}`, `${name} + PLACED ( ${576 * i} 0 ) N`])),
    },
    special: {
      VSS: '( * VSS ) + USE GROUND + ROUTED M1 24 ( 0 0 ) ( 2880 * ) NEW M1 24 ( 0 576 ) ( 2880 * )',
      VDD: `( * VDD ) + USE POWER + ROUTED M1 24 ( 0 288 ) ( 2880 * )${grid && ` NEW ${grid}`}`,
    },
    nets: {
      n: `( a A ) ( b A ) + ROUTED ${m3(156, 420, 2376)} NEW ${landing(168)} NEW ${landing(408)}`,
      ...Object.fromEntries(wires.map((text, i) => [`w${i}`, `+ ROUTED ${text}`])),
      ...nets,
    },
  });
}
