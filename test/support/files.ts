// A small library as text and bytes, and ways to run the product on it.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { longs, reals, record, RECORD, shorts, text } from '../../src-main/formats/gds/records.ts';
import { scratch } from './outside.ts';
import { BIN } from './programs.ts';

export const sidewall = (...args) =>
  spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });

export const source = (content, name = 'in.lef') => ({ name, bytes: Buffer.from(content) });

/** Writes the files to a new folder, and gives the path of any name in it. */
export function folderWith(files = {}) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return (name = '') => join(folder, name);
}

export const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export const TECH = `# A technology for tests
VERSION 5.8 ;
UNITS
  DATABASE MICRONS 1000 ;
END UNITS
MANUFACTURINGGRID 0.001 ;
SITE core
  CLASS CORE ;
  SIZE 0.048 BY 0.288 ;
END core
LAYER M1
  TYPE ROUTING ;
  DIRECTION VERTICAL ;
  PITCH 0.048 ;
  WIDTH 0.024 ;
  SPACING 0.024 ;
END M1
LAYER V1
  TYPE CUT ;
  SPACING 0.024 ;
  WIDTH 0.024 ;
END V1
LAYER M2
  TYPE ROUTING ;
  DIRECTION HORIZONTAL ;
  PITCH 0.048 ;
  WIDTH 0.024 ;
  SPACING 0.024 ;
END M2
VIA V12 DEFAULT
  LAYER M1 ;
    RECT -0.012 -0.014 0.012 0.014 ;
  LAYER V1 ;
    RECT -0.012 -0.012 0.012 0.012 ;
  LAYER M2 ;
    RECT -0.018 -0.012 0.018 0.012 ;
END V12
END LIBRARY
`;

const pin = (name, use, geometry) => `  PIN ${name}
    USE ${use} ;
    PORT
      LAYER M1 ;
        ${geometry}
    END
  END ${name}
`;

export const A = 'RECT 0.012 0.1 0.036 0.19 ;';
export const Y = 'RECT 0.06 0.1 0.084 0.19 ;';

/** Five sites wide, with two pins 24 nm apart. */
export const macro = (name, { a = A, y = Y, extra = '' } = {}) => `MACRO ${name}
  CLASS CORE ;
  ORIGIN 0 0 ;
  SIZE 0.24 BY 0.288 ;
  SYMMETRY X Y ;
  SITE core ;
${pin('A', 'SIGNAL', a)}${pin('Y', 'SIGNAL', y)}${pin('VSS', 'GROUND', 'RECT 0 -0.012 0.24 0.012 ;')}${pin('VDD', 'POWER', 'RECT 0 0.276 0.24 0.3 ;')}${extra}END ${name}
`;

export const obs = (geometry, layer = 'M1') => `  OBS\n    LAYER ${layer} ;\n      ${geometry}\n  END\n`;

/** A bar over both pins, which closes an odd cycle. */
export const ODD = { extra: obs('RECT 0.012 0.214 0.084 0.238 ;') };

export const cellLef = (...macros) => `VERSION 5.8 ;\n${macros.join('\n')}END LIBRARY\n`;

const element = (kind, ...records) => Buffer.concat([record(kind), ...records, record(RECORD.ENDEL)]);
const on = ([layer, datatype], code = RECORD.DATATYPE) => [shorts(RECORD.LAYER, layer), shorts(code, datatype)];
const ring = ([x0, y0, x1, y1]) => [x0, y0, x1, y0, x1, y1, x0, y1, x0, y0];
const placing = ({ mirror = false, angle = 0, mag = 1 }) => [
  shorts(RECORD.STRANS, mirror ? 0x8000 : 0),
  reals(RECORD.MAG, mag),
  reals(RECORD.ANGLE, angle),
];

export const gds = {
  rect: (corners, layer = [19, 0]) => element(RECORD.BOUNDARY, ...on(layer), longs(RECORD.XY, ring(corners))),
  box: (corners) => element(RECORD.BOX, ...on([19, 0], RECORD.BOXTYPE), longs(RECORD.XY, ring(corners))),
  polygon: (...runs) => element(RECORD.BOUNDARY, ...on([19, 0]), ...runs.map((xy) => longs(RECORD.XY, xy))),
  path: (xy, width, type, [first, last] = [0, 0]) =>
    element(
      RECORD.PATH,
      ...on([19, 0]),
      shorts(RECORD.PATHTYPE, type),
      longs(RECORD.WIDTH, [width]),
      ...(type === 4 ? [longs(RECORD.BGNEXTN, [first]), longs(RECORD.ENDEXTN, [last])] : []),
      longs(RECORD.XY, xy),
    ),
  label: (xy, string) =>
    element(
      RECORD.TEXT,
      ...on([19, 251], RECORD.TEXTTYPE),
      longs(RECORD.XY, xy),
      text(RECORD.STRING, string),
      shorts(0x2b02, 7),
      text(0x2c06, 'a property'),
    ),
  ref: (name, xy, how = {}) => element(RECORD.SREF, text(RECORD.SNAME, name), ...placing(how), longs(RECORD.XY, xy)),
  array: (name, columns, rows, xy) =>
    element(RECORD.AREF, text(RECORD.SNAME, name), shorts(RECORD.COLROW, columns, rows), longs(RECORD.XY, xy)),
  library: (structures, nmPerUnit = 1) =>
    Buffer.concat([
      shorts(RECORD.HEADER, 600),
      shorts(RECORD.BGNLIB, ...Array(12).fill(1)),
      text(RECORD.LIBNAME, 'LIB'),
      reals(RECORD.UNITS, nmPerUnit / 1000, nmPerUnit / 1e9),
      ...Object.entries(structures).flatMap(([name, elements]) => [
        shorts(RECORD.BGNSTR, ...Array(12).fill(1)),
        text(RECORD.STRNAME, name),
        ...elements,
        record(RECORD.ENDSTR),
      ]),
      record(RECORD.ENDLIB),
    ]),
};

/** The M1 of `macro`, in nm: A, Y and the rails. */
export const METAL = [
  [12, 100, 36, 190],
  [60, 100, 84, 190],
  [0, -12, 240, 12],
  [0, 276, 240, 300],
];

export const drawn = (rects = METAL, scale = 1) => rects.map((corners) => gds.rect(corners.map((nm) => nm * scale)));
