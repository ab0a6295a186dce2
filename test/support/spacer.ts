// Random legal routes on a small lattice, their masks, and a simulation of each spacer process pixel by pixel.
import { generateGrid } from '../../scripts/grid-benchmark/generate.ts';
import { KINDS } from '../../scripts/grid-benchmark/kinds.ts';
import { once, range } from '../../src-main/base/collections.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { checkRoutedMasks } from '../../src-main/check/masks/routed.ts';
import { ViolationList } from '../../src-main/check/placement/violation-list.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withRouting } from '../../src-main/formats/def/routing.ts';
import { wiringOf } from '../../src-main/formats/gds/design-wiring.ts';
import { readInputs } from '../../src-main/runtime/library/inputs.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { spacerMasks } from '../../src-main/tools/route/masks/spacer/index.ts';
import { folderWith, source } from './files.ts';

export const SIZE = 12;
/** The position of a line, in nm. The pitch is 64, and a wire is 32 wide. */
export const line = (index) => 32 + 64 * index;

export const PATTERNINGS = {
  'sadp-panels': { process: 'sadp', method: 'panels' },
  'saqp-panels': { process: 'saqp', method: 'panels' },
  directed: { process: 'saqp', method: 'directed' },
  'two-color': { process: 'sadp', method: 'two-color' },
  'mandrel-trim': { process: 'sadp', method: 'planning' },
};

const loaded = once(() => {
  const { lef, rules } = generateGrid({ ...KINDS.planning, size: 20, nets: 1 });
  const at = folderWith({ lef, rules });
  return loadLibrary(readInputs({ lef: [at('lef')], gds: [], rules: at('rules') }));
});

const LINE_ENDS = { minLength: 64, onTrackSpace: 40, offTrackOverlap: 72, offTrackSpace: 24, offTrackOffset: 48 };
const TRACKS = ['X', 'Y'].map((axis) => `TRACKS ${axis} 32 DO ${SIZE} STEP 64 LAYER M2 ;`).join('\n');

/** A wire is `[x0, y0, x1, y1, mask]` along its centre line, in nm, and is a net of its own. */
export function masksOf(scheme, wires, { tracks = TRACKS, pins = [], blockages = '', direction = 'horizontal' } = {}) {
  const nets = wires.map(
    ([x0, y0, x1, y1, mask = 1], i) => `- n${i} + ROUTED M2 ( ${x0} ${y0} ) MASK ${mask} ( ${x1} ${y1} ) ;`,
  );
  const ports = pins.map(
    ([x0, y0, x1, y1], i) => `- p${i} + NET q${i} + LAYER M2 ( ${x0} ${y0} ) ( ${x1} ${y1} ) + FIXED ( 0 0 ) N ;`,
  );
  const def = `VERSION 5.8 ; DESIGN d ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( ${64 * SIZE} ${64 * SIZE} ) ;
    ${tracks}\nCOMPONENTS 0 ;\nEND COMPONENTS\nPINS ${pins.length} ;\n${ports.join('\n')}\nEND PINS ${blockages}
    NETS ${nets.length} ;\n${nets.join('\n')}\nEND NETS\nEND DESIGN\n`;
  const { library, deck } = loaded();
  const ends = Object.fromEntries(Object.entries(LINE_ENDS).map(([key, value]) => [key, fromNm(value)]));
  const rules = { ...deck.rules, grid: fromNm(8), access: { ...deck.rules.access, ...ends, direction } };
  const { design } = withRouting(readDef(source(def, 'd.def'), library), library);
  const patterning = PATTERNINGS[scheme];
  const [masks = { layer: 'M2', core: [], trim: [], dummy: [] }] = spacerMasks(design, library, rules, patterning);
  const check = (changes = {}) => {
    const conflicts = new ViolationList();
    const options = { patterning, masksOf: () => ({ ...masks, ...changes }) };
    const { masks: found, unchecked } = checkRoutedMasks(design, library, rules, options, conflicts);
    const rulesOf = ({ tally }) => tally.map(({ rule }) => rule).sort();
    return { ...found, unchecked, violations: rulesOf(conflicts), trimErrors: rulesOf(found.trimErrors) };
  };
  return { masks, check, metal: [...wiringOf(design)].map(({ rect }) => rect) };
}

/** The colour of each cell of the three-colour grid, as the paper fills it. The mandrels are at `at` modulo 4. */
function threeColors(choice, at) {
  const colorOf = (x, y) => {
    if (x & y & 1) return 'green';
    if (!((x | y) & 1)) return (x - y) & 3 ? (choice(x, y) ? 'blue' : 'red') : (x & 3) === at ? 'blue' : 'red';
    const [a, b] = x & 1 ? [colorOf(x - 1, y), colorOf(x + 1, y)] : [colorOf(x, y - 1), colorOf(x, y + 1)];
    return a === b ? a : 'green';
  };
  return colorOf;
}

/** Some of the wires that a random fill has. */
export function randomRoutes(scheme, random) {
  const choices = range(4 * SIZE * SIZE).map(() => random() < 0.5);
  const choice = (x, y) => choices[(x + 4) * 2 * SIZE + y + 4];
  const points = range(SIZE).flatMap((x) => range(SIZE).map((y) => [x, y]));
  const wire = (x0, y0, x1, y1, mask) => [line(x0), line(y0), line(x1), line(y1), mask];
  const isUsed = () => random() < 0.3;
  if (scheme === 'two-color' || scheme === 'mandrel-trim')
    return points.flatMap(([x, y]) => {
      if (!((x + y) & 1) || Math.min(x, y) === 0 || Math.max(x, y) === SIZE - 1 || !isUsed()) return [];
      return [choice(x, y) ? wire(x - 1, y, x + 1, y, 1 + (y & 1)) : wire(x, y - 1, x, y + 1, 1 + (x & 1))];
    });
  const colorOf =
    scheme === 'sadp-panels'
      ? (x, y) => ((x + y) & 1 ? choice(x, y) : !(x & 1))
      : threeColors(choice, scheme === 'directed' ? 2 : 0);
  // Under panels the cells are the squares between the lines, and the wires part those of different colours.
  const isFilled = (x, y, dx, dy) =>
    scheme === 'directed' ? colorOf(x, y) === colorOf(x + dx, y + dy) : colorOf(x, y) !== colorOf(x - dy, y - dx);
  return points.flatMap(([x, y]) =>
    [0, 1].flatMap((dx) =>
      Math.max(x + dx, y + 1 - dx) < SIZE && isFilled(x, y, dx, 1 - dx) && isUsed()
        ? [wire(x, y, x + dx, y + 1 - dx)]
        : [],
    ),
  );
}

const [PIXEL, BORDER] = [fromNm(8), 24];
const SIDE = 8 * SIZE + 2 * BORDER;

export function pixelsOf(rects) {
  const pixels = new Uint8Array(SIDE * SIDE);
  for (const rect of rects) {
    const [x0, y0, x1, y1] = rect.map((edge) => Math.max(0, Math.min(SIDE, edge / PIXEL + BORDER)));
    for (let y = y0; y < y1; y++) pixels.fill(1, y * SIDE + x0, y * SIDE + x1);
  }
  return pixels;
}

/** A wire and a space are both four pixels wide. */
function spacerOn(pixels) {
  let grown = pixels;
  for (const step of [1, 1, 1, 1, SIDE, SIDE, SIDE, SIDE])
    grown = grown.map((own, i, all) => own | all[i - step] | all[i + step]);
  return grown.map((own, i) => own & ~pixels[i]);
}

/** Within the die. */
export function simulatedPrint(scheme, { core, trim }) {
  const first = spacerOn(pixelsOf(core));
  const last = scheme === 'saqp-panels' || scheme === 'directed' ? spacerOn(first) : first;
  const [removed, die] = [pixelsOf(trim), pixelsOf([[0, 0, fromNm(64 * SIZE), fromNm(64 * SIZE)]])];
  return last.map((spacer, i) => (scheme.endsWith('panels') ? spacer : 1 - spacer) & ~removed[i] & die[i]);
}

/** Whether a pixel of one picture is beside or on one of the other. */
export const touch = (a, b) =>
  a.some((own, i) => own && [-SIDE, 0, SIDE].some((dy) => b[i + dy - 1] || b[i + dy] || b[i + dy + 1]));
