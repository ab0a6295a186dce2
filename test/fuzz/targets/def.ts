import assert from 'node:assert/strict';
import { InputError } from '../../../src-main/base/errors.ts';
import { PER_MICRON } from '../../../src-main/base/units.ts';
import { grown } from '../../../src-main/db/design.ts';
import { readDef, readPlacement } from '../../../src-main/formats/def/read.ts';
import { writeDef } from '../../../src-main/formats/def/write.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { contains } from '../../../src-main/geometry/rect.ts';
import { paintedBy, PLACEMENT, ROUTING, STACK } from '../../formats/def-fixtures.ts';
import { TEXT_MUTATIONS } from '../mutate.ts';

const lef = readLef([{ name: 'stack.lef', bytes: Buffer.from(STACK) }]);
const { technology } = lef;
const cells = lef.macros.map(({ cell }) => cell);
const library = { technology, cells };
const FILL = cells.findIndex(({ name }) => name === 'FILL');

function drawn(source) {
  const def = readPlacement(source, library);
  return paintedBy({ ...def, instances: [] }, lef, technology.layers).shapes;
}

/** The result, or the refusal: placing and drawing each need only some of the file. */
function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && error.message.includes('mutant')) return error;
    throw error;
  }
}

function read(source) {
  const [def, metal] = [attempt(() => readDef(source, library)), attempt(() => drawn(source))];
  if (def instanceof Error && metal instanceof Error) throw def;
  return { def: def instanceof Error ? undefined : def, metal: metal instanceof Error ? undefined : metal };
}

/** The file in upper case, with one space between its words; undefined if its quotes or escapes are in doubt. */
function wordsOf({ bytes }) {
  const text = Buffer.from(bytes)
    .toString('latin1')
    .replace(/[^!-\xff\r\n]/g, ' ')
    .replace(/(?<=^|[ \r\n])HISTORY [^;]*;|(?<= )"[\w ;/]*"(?= )|(?<=^|[ \r\n;])#[^\r\n]*/g, (found) =>
      found[0] === '"' ? 'TEXT' : ' ',
    );
  if (/["&]|\\;|HISTORY/i.test(text)) return undefined;
  return ` ${text
    .replaceAll(';', ' ; ')
    .replace(/[ \r\n]+/g, ' ')
    .toUpperCase()} `;
}

const toEnd = (words) => words.split(' END DESIGN ')[0];
const withoutShapes = (words) => words.replace(/ (VIAS|STYLES|NONDEFAULTRULES|FILLS) .*? END \1(?= )/g, '');

const bodyOf = (words, name) =>
  [...words.matchAll(new RegExp(` ${name} \\S+ ;(.*?) END ${name}(?= |$)`, 'g'))].map(([, body]) => body).join('');
const itemsOf = (words, name) => bodyOf(words, name).split(' ;').slice(0, -1);
const NUMBER = '(-?[\\d.]+)';
const POINT = `\\( ${NUMBER} ${NUMBER} \\)`;
const pattern = (text) => new RegExp(text, 'g');

/** Each statement that a regular expression finds is in the design, and the design has no others. */
function verifyPlacement({ design }, words, length) {
  const components = itemsOf(words, 'COMPONENTS').map((item) => {
    const [, state, x, y, orientation] = / \+ (PLACED|FIXED|COVER) \( (\S+) (\S+) \) (\w+)/.exec(item);
    return [item.split(' ')[3], length(x), length(y), orientation, state !== 'PLACED', / \+ HALO (?!SOFT)/.test(item)];
  });
  const found = design.instances.map((one) => [
    cells[one.master].name,
    one.x,
    one.y,
    one.orientation,
    one.fixed,
    !!one.halo,
  ]);
  assert.deepEqual(found, components);

  const rows = [...words.matchAll(/ ROW \S+ CORE (\S+) (\S+) (\w+)(?: DO (\S+) BY (\S+))?/g)];
  assert.deepEqual(
    design.rows.map(({ x, sites, orientation }) => [x, sites, orientation]),
    rows.flatMap(([, x, , orientation, columns = 1, copies = 1]) =>
      Array(+columns && +copies).fill([length(x), +columns, orientation]),
    ),
  );
  const hard = itemsOf(words, 'BLOCKAGES').filter((item) => !/^ - LAYER | \+ (SOFT|PARTIAL) /.test(item));
  assert.equal(design.blockages.length, hard.join('').match(/ RECT \(/g)?.length ?? 0);
  assert.equal(
    design.regions.filter(({ fence }) => fence).length,
    itemsOf(words, 'REGIONS').filter((item) => / TYPE FENCE(?!.* TYPE GUIDE)/.test(item)).length,
  );
  const pins = itemsOf(words, 'NETS').map(
    (item) => /^ - \S+( \( \S+ \S+ (\+ SYNTHESIZED )?\))*/.exec(item)[0].match(/ \( (?!V?PIN )\S+ [AY] /g)?.length ?? 0,
  );
  const { first, instance } = design.nets;
  if (!/ \( \* [AY] /.test(bodyOf(words, 'NETS')))
    assert.deepEqual(
      pins,
      pins.map((_, net) => instance.slice(first[net], first[net + 1]).filter((i) => i >= 0).length),
    );
  assert.equal(first.length, pins.length + 1);
}

/** Each first segment of a wire, each plain via and each rectangle that a regular expression finds has its metal. */
function verifyMetal(metal, words, length) {
  const covered = (layer, [x0, y0, x1, y1], mask = undefined) => {
    const box = [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
    const isIt = (one) => technology.layers[one.on].name === layer && (mask === undefined || one.mask === +mask);
    assert.ok(
      metal.some((one) => isIt(one) && contains(one.rect, box)),
      `nothing on ${layer} covers ${box}`,
    );
  };
  const nets = bodyOf(words, 'NETS') + bodyOf(words, 'SPECIALNETS');
  const segment = ` (M[12])(?: [1-9]\\d*| TAPER| \\+ SHAPE \\w+)* \\( ${NUMBER} ${NUMBER}(?: \\d+)? \\)(?: MASK (\\d))? \\( (\\S+) (\\S+) `;
  for (const [, layer, x, y, mask, x1, y1] of nets.replace(/ (RECT|POLYGON) M[12]/g, '').matchAll(pattern(segment))) {
    const ends = [x, y, x1 === '*' ? x : x1, y1 === '*' ? y : y1].map(length);
    if (ends[0] !== ends[2] || ends[1] !== ends[3]) covered(layer, ends, mask);
  }
  if (!/ - V12 /.test(words))
    for (const [, x, y, mask] of nets.matchAll(pattern(`${POINT}(?: MASK \\d(\\d)\\d)? V12 `)))
      covered('V1', [x, y, x, y].map(length), mask);
  const rects = [
    ...nets.matchAll(pattern(`(?: MASK (\\d) \\+)? RECT (M[12]) ${POINT} ${POINT}`)),
    ...[
      ...bodyOf(words, 'FILLS').matchAll(
        pattern(` LAYER (M[12])(?: \\+ MASK (\\d))?(?: \\+ OPC)? RECT ${POINT} ${POINT}`),
      ),
    ].map(([all, layer, mask, ...rest]) => [all, mask, layer, ...rest]),
  ];
  for (const [, mask, layer, ...corners] of rects) {
    const [x0, y0, x1, y1] = corners.map(length);
    if (x0 !== x1 && y0 !== y1) covered(layer, [x0, y0, x1, y1], mask);
  }
}

/** Every kind of edit at once, and then the file must say just that. */
function verifyWriting(def) {
  const { design } = def;
  const isLifted = ({ master }, i) => master === FILL && !design.nets.instance.includes(i);
  const instances = design.instances.map((one, i) =>
    isLifted(one, i) ? undefined : { ...one, x: (i + 1) * design.unit, orientation: 'FE', unplaced: undefined },
  );
  const fillers = instances.includes(undefined)
    ? [{ name: 'new_filler', master: FILL, x: 0, y: design.unit, orientation: 'S' }]
    : [];
  const growth =
    design.rows.every(({ sites }) => sites < 1000) && def.diePoints.every(({ point }) => point[0] < 1e9)
      ? 100 * design.unit
      : 0;
  const stripped = new Set(def.netNames.keys());
  const bytes = writeDef(def, {
    instances,
    fillers,
    growth,
    rows: design.rows,
    rails: [],
    cells,
    stripped,
    fixedLayer: 'M2',
  });
  const again = readDef({ name: 'written', bytes }, library);
  const places = (all) =>
    all.filter(Boolean).map(({ name, master, x, y, orientation }) => [name, master, x, y, orientation]);
  assert.deepEqual(places(again.instances), places([...instances, ...fillers]));
  assert.deepEqual(again.design.rows, grown(design, growth).rows);
  assert.deepEqual(
    [again.design.nets.pin, again.design.blockages, again.wiring],
    [design.nets.pin, design.blockages, []],
  );
  assert.ok(again.instances.every(({ shifts = [] }) => shifts.every(({ layer }) => layer !== 'M2')));
}

function verify({ def, metal }, source) {
  const words = wordsOf(source);
  const perMicron = words && / MICRONS (\S+)/.exec(words)?.[1];
  const length = (text) => Math.round((text * PER_MICRON) / perMicron) + 0;
  if (perMicron && def) verifyPlacement(def, toEnd(withoutShapes(words)), length);
  if (perMicron && metal) verifyMetal(metal, toEnd(words), length);
  if (metal) assert.ok(metal.every(({ rect, mask }) => [...rect, mask].every(Number.isSafeInteger)));
  if (def) verifyWriting(def);
}

export default { name: 'def', seeds: [PLACEMENT, ROUTING], mutations: TEXT_MUTATIONS, read, verify };
