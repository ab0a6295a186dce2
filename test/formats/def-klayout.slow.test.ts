// KLayout judges what we read in a DEF, layer by layer and mask by mask, and what we write when a component has moved.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, vi } from 'vitest';
import { once } from '../../src-main/base/collections.ts';
import { fromNm, toNm } from '../../src-main/base/units.ts';
import { lefShapes } from '../../src-main/db/cell.ts';
import { parseDef } from '../../src-main/formats/def/parse.ts';
import { writeDef } from '../../src-main/formats/def/write.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { boundsOf, grow } from '../../src-main/geometry/rect.ts';
import { applyToRect, IDENTITY } from '../../src-main/geometry/transform.ts';
import { folderWith, source } from '../support/files.ts';
import { data } from '../support/libraries.ts';
import { klayout, withKlayout, withShared } from '../support/outside.ts';
import { paintedBy, ROUTING, STACK } from './def-fixtures.ts';

/** The product refuses a layer with a slanted shape. Here such shapes are set apart, so that the rest can be judged. */
const slanted = vi.hoisted(() => []);
vi.mock('../../src-main/formats/def/shapes.ts', async (original) => {
  const { readShapes, ...rest } = await original();
  const sift = (take) => (placed) => {
    for (const shape of placed.shapes) if (shape.slanted) slanted.push({ ...placed, shape });
    take({ ...placed, shapes: placed.shapes.filter((shape) => !shape.slanted) });
  };
  return { ...rest, readShapes: (def, technology, layers, take) => readShapes(def, technology, layers, sift(take)) };
});

/** A slanted wire is known by its centre line. This is more than half the width of any. */
const SLANT_MARGIN = fromNm(75);

function geometryOf(def, lef, instances) {
  const { layers } = lef.technology;
  const cells = lef.macros.map(({ cell }) => cell);
  const { shapes } = paintedBy({ ...def, instances }, lef, layers);
  const [ours, apart] = [{}, {}];
  // KLayout takes a MASKSHIFT of 1 for none, and shifts masks that a shape does not have.
  const isShiftable = ({ layer }) => def.shiftLayers.layers.includes(layer);
  const byMask = !def.shifts.some(({ instance }) => lefShapes(cells[def.instances[instance].master]).some(isShiftable));
  for (const { rect, mask, on } of shapes)
    (ours[layers[on].name + (byMask ? ` ${mask}` : '')] ??= []).push(rect.map(toNm));
  for (const { shape, transform = IDENTITY } of slanted.splice(0))
    (apart[shape.layer] ??= []).push(grow(applyToRect(transform, boundsOf(shape.rects)), SLANT_MARGIN).map(toNm));
  return { ours, apart, byMask };
}

const UNCHANGED = { fillers: [], rows: [], growth: 0, rails: [], stripped: new Set() };

/** The file as it is written back, and then with its last placed component moved and turned. */
function casesOf(text, lefFiles) {
  const lef = readLef(lefFiles.map((file) => source(readFileSync(file), file)));
  const cells = lef.macros.map(({ cell }) => cell);
  const def = parseDef(
    source(text, 'in.def'),
    cells.map(({ name }) => name),
  );
  const last = def.instances.findLastIndex(({ unplaced }) => !unplaced);
  const moved = (one) => ({ ...one, x: one.x + fromNm(7000), y: one.y - fromNm(3000), orientation: 'FW' });
  const placements = [def.instances, ...(last < 0 ? [] : [def.instances.with(last, moved(def.instances[last]))])];
  return placements.map((instances) => ({
    def: folderWith({ 'out.def': writeDef(def, { ...UNCHANGED, instances, cells }) })('out.def'),
    lef: lefFiles,
    top: def.designName,
    ...geometryOf(def, lef, instances),
  }));
}

/** One run for all files, since KLayout is slow to start. */
function verdictsOn(files) {
  const cases = folderWith({ 'cases.json': JSON.stringify(files.map(([text, lef]) => casesOf(text, lef))) })(
    'cases.json',
  );
  const script = fileURLToPath(new URL('def-geometry.py', import.meta.url));
  return JSON.parse(klayout(script, { cases }).trim().split('\n').at(-1));
}

const written = (text) => folderWith({ 'own.lef': text })('own.lef');

/** Si2's LEF lacks masters, layers and vias that its DEF names, and KLayout cannot read it. These stand in. */
function si2Lef() {
  const metal = (name) => `LAYER ${name} TYPE ROUTING ; WIDTH 0.02 ; MASK 3 ; END ${name}`;
  const cut = (name) => `LAYER ${name} TYPE CUT ; MASK 3 ; END ${name}`;
  const via = (name, layers = ['M1', 'V1', 'M2']) =>
    `VIA ${name} ${layers.map((layer, i) => `LAYER ${layer} ; RECT -0.02 -0.01 0.0${i + 2} 0.01 ;`).join(' ')} END ${name}`;
  const cell = (name) => `MACRO ${name} SIZE 0.09 BY 0.05 ; OBS LAYER MT ; RECT 0 0 0.03 0.01 ; END END ${name}`;
  return [
    ...[metal('METAL1'), metal('M1'), cut('V1'), metal('M2'), cut('V2'), metal('M3'), metal('MT')],
    ...['M1_M2', 'VIAGEN12', 'VIA12_2', 'VIA1_2', 'nd1VIA12'].map((name) => via(name)),
    via('M2_M3', ['M2', 'V2', 'M3']),
    'NONDEFAULTRULE RULE1 LAYER M1 WIDTH 0.04 ; END M1 LAYER M2 WIDTH 0.06 ; END M2 END RULE1',
    ...['A', 'B', 'CHK3A'].map(cell),
    'END LIBRARY\n',
  ].join('\n');
}

/** Where the LEF is not the DEF's namesake, after any in_tech.lef. */
const OTHER_LEF = {
  'klayout/lefdef/foreigncell/in.def': (folder) => [join(folder, 'in_tech.lef'), join(folder, 'in2.lef')],
  'klayout/lefdef/scanchain/test.def': () => [written(STACK)],
  'openroad/design58.def': (folder) => [join(folder, 'gscl45nm.lef')],
  'si2/complete.5.8.def': () => [written(si2Lef())],
};

function lefFilesOf(name) {
  const [folder, stem] = [dirname(data(`format/${name}`)), data(`format/${name}`).replace(/\.def$/, '')];
  return OTHER_LEF[name]?.(folder) ?? [join(folder, 'in_tech.lef'), `${stem}.lef`, `${stem}.tlef`].filter(existsSync);
}

/**
 * What KLayout cannot read is taken out for both: vias and polygons in PINS, vias in FILLS, subnets, and wires whose
 * style is a mere line. And it takes only one point after a special net's "+ VIA".
 */
const forKlayout = (text) =>
  text
    .replace(/^PINS[^]*^END PINS/m, (pins) => pins.replace(/\+ (VIA|POLYGON) [^+;]*/g, ''))
    .replace(/^FILLS[^]*^END FILLS/m, (fills) => fills.replace(/- VIA [^;]*;/g, ''))
    .replace(/\+ (SUBNET|ROUTED M1 4000 \+ STYLE [56]) [^+;]*/g, '')
    .replace(/(\+ VIA [\w ]+)(\([^)]*\)) (?=\()/g, '$1$2 $1');

/** It drops the MASK that comes before a special net's "+ VIA". */
const SPECIAL_VIA = { 'M1 0': ['185 180 215 220'], 'M1 1': ['185 180 215 220'] };

/** Where KLayout departs from the reference, and Sidewall does not. */
const DEPARTURES = {
  // It draws a pin that is not placed at the origin.
  'klayout/lefdef/mapfile/in.def': { 'M1 0': ['0 0 50 70'] },
  'klayout/lefdef/specialnets_geo/test.def': SPECIAL_VIA,
  'klayout/lefdef/viasize/test.def': SPECIAL_VIA,
  // It keeps a net's NONDEFAULTRULE from the wiring that comes before it, and does not cut out SLOTS.
  'si2/complete.5.8.def': { 'M2 0': ['14030 341410 14130 341470'], 'M3 3': ['3 3 6 8'] },
};

withKlayout('KLayout', () => {
  it('finds our geometry in a DEF with every kind of shape', () => {
    const [verdicts] = verdictsOn([[forKlayout(ROUTING), [written(STACK)]]]);
    // It leaves a via that is placed without MASK on the masks of its definition.
    const cuts = ['1245 -25 1255 -15', '1245 15 1255 25'];
    const kept = { 'V1 0': cuts, 'V1 1': [cuts[1]], 'V1 2': [cuts[0]] };
    expect(verdicts.map(({ differences }) => differences)).toEqual([kept, kept]);
  });
});

withShared('each public DEF sample', () => {
  const names = readdirSync(data('format'), { recursive: true })
    .filter((name) => name.endsWith('.def'))
    .map((name) => name.replaceAll('\\', '/'));
  const textOf = (name) => readFileSync(data(`format/${name}`), 'latin1');

  it.for(names)('%s is read with no LEF, and written back as it came', (name) => {
    const def = parseDef(source(textOf(name), name));
    expect(writeDef(def, { ...UNCHANGED, instances: def.instances }).toString()).toBe(textOf(name));
  });

  withKlayout('has the geometry that KLayout finds', () => {
    // The masks in VIAS go too, since KLayout keeps them where a via is placed without any.
    const plainOf = (name) => textOf(name).replace(/^VIAS[^]*^END VIAS/m, (vias) => vias.replace(/\+ MASK \d/g, ''));
    const verdicts = once(() => verdictsOn(names.map((name) => [forKlayout(plainOf(name)), lefFilesOf(name)])));
    it.for(names)('%s', (name) => {
      for (const { area, differences } of verdicts()[names.indexOf(name)]) {
        expect(differences).toEqual(DEPARTURES[name] ?? {});
        expect(area > 0).toBe(!name.includes('scanchain'));
      }
    });
  });
});
