// A small library with every kind of master that a placement can meet, and DEF for it. Positions are in sites and rows.
import { readFileSync } from 'node:fs';
import { call } from './call.ts';
import { cellLef, folderWith, TECH } from './files.ts';

const microns = (corners) => corners.map((nm) => nm / 1000).join(' ');
const pin = (name, use, rects, mask = '') =>
  `  PIN ${name} USE ${use} ; PORT LAYER M1 ; ${rects.map((rect) => `RECT ${mask}${microns(rect)} ;`).join(' ')} END END ${name}\n`;

export function master(
  name,
  sites,
  { pins = {}, obs = [], rows = 1, kind = 'CORE', symmetry = 'X Y', extra = '' } = {},
) {
  const rail = (row) => [0, 288 * row - 12, 48 * sites, 288 * row + 12];
  const rails = (parity) => [0, 1, 2].filter((row) => row <= rows && row % 2 === parity).map(rail);
  const signals = Object.entries(pins).map(([pinName, rect]) => pin(pinName, 'SIGNAL', [rect]));
  const obstructions =
    obs.length > 0 ? `  OBS LAYER M1 ; ${obs.map((rect) => `RECT ${microns(rect)} ;`).join(' ')} END\n` : '';
  return `MACRO ${name}\n  CLASS ${kind} ;\n  SIZE ${(48 * sites) / 1000} BY ${(288 * rows) / 1000} ;\n  SYMMETRY ${symmetry} ;\n  SITE core ;\n${signals.join('')}${pin('VSS', 'GROUND', rails(0))}${pin('VDD', 'POWER', rails(1))}${obstructions}${extra}END ${name}\n`;
}

/** A bar from rail to rail must be on mask 2, so two of them side by side conflict. A short one may take either mask. */
const tied = (x) => [x, 36, x + 24, 252];
const loose = (x) => [x, 100, x + 24, 190];

export const MASTERS = {
  LEFT: master('LEFT', 3, { pins: { A: tied(12) } }),
  BOTH: master('BOTH', 3, { pins: { A: tied(12), Y: tied(108) } }),
  STIFF: master('STIFF', 3, { pins: { A: tied(12) }, symmetry: 'X' }),
  FREE: master('FREE', 3, { pins: { A: loose(12), Y: loose(108) } }),
  SAFE: master('SAFE', 3, { pins: { A: loose(60) } }),
  THIN: master('THIN', 1, { pins: { A: loose(12) } }),
  TALL: master('TALL', 3, { pins: { A: tied(12) }, rows: 2 }),
  TAP: master('TAP', 1, { kind: 'CORE WELLTAP' }),
  DECAP: master('DECAP', 3, { kind: 'CORE SPACER', obs: [tied(12), tied(108)] }),
  FILL1: master('FILL1', 1, { kind: 'CORE SPACER' }),
  FILL2: master('FILL2', 2, { kind: 'CORE SPACER' }),
  RAM: 'MACRO RAM\n  CLASS BLOCK ;\n  SIZE 0.192 BY 0.6 ;\nEND RAM\n',
  ROM: 'MACRO ROM\n  CLASS BLOCK ;\n  SIZE 0.192 BY 0.576 ;\n  OBS LAYER M1 ; RECT MASK 2 0 0.1 0.19 0.2 ; END\nEND ROM\n',
};

export const LEF = cellLef(...Object.values(MASTERS));

/** Each cell is "name master site row orientation", then any further DEF, such as FIXED or "+ HALO 0 0 0 0". */
export function defOf(cells, { rows = 1, sites = 12, nets = [], before = '', after = '' } = {}) {
  const components = cells.map((cell) => {
    const [name, masterName, site, row, orientation, ...more] = cell.split(' ');
    const status = more[0] === 'FIXED' ? more.shift() : 'PLACED';
    return `  - ${name} ${masterName} + ${status} ( ${48 * site} ${288 * row} ) ${[orientation, ...more].join(' ')} ;\n`;
  });
  const rowLines = Array.from(
    { length: rows },
    (_, row) => `ROW r${row} core 0 ${288 * row} ${row % 2 ? 'FS' : 'N'} DO ${sites} BY 1 STEP 48 0 ;\n`,
  );
  return `VERSION 5.8 ;
DESIGN top ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( ${48 * sites} ${288 * rows} ) ;
${rowLines.join('')}${before}COMPONENTS ${cells.length} ;
${components.join('')}END COMPONENTS
${after}NETS ${nets.length} ;
${nets.map((net, i) => `  - n${i} ${net} ;\n`).join('')}END NETS
END DESIGN
`;
}

/** The cells of a DEF, in the form that `defOf` takes. */
export const cellsIn = (text) =>
  [...text.matchAll(/- (\S+) (\S+) .*?\( (\S+) (\S+) \) (\w+)/g)]
    .filter(([line]) => /PLACED|FIXED/.test(line))
    .map(([, name, masterName, x, y, orientation]) => `${name} ${masterName} ${x / 48} ${y / 288} ${orientation}`);

/** Legalises a design, and has `check` judge what was written. */
export async function legalized(def, { lef = LEF, files = {}, ...options } = {}) {
  const path = folderWith({ 'tech.lef': TECH, 'cells.lef': lef, 'in.def': def, ...files });
  const given = { rules: files['rules.json'] && path('rules.json'), padding: options.padding };
  const gds = files['cells.gds'] ? [path('cells.gds')] : [];
  const report = await call('legalize', {
    lef: [path('tech.lef'), path('cells.lef')],
    gds,
    def: path('in.def'),
    out: path('out'),
    jobs: 1,
    ...given,
    ...options,
  });
  const written = { lef: [path('out/tech.lef'), path('out/cells.lef')], gds: gds.map(() => path('out/design.gds')) };
  const check = (design) => call('check', { ...written, def: path(design), allowNative: true, ...given });
  const text = readFileSync(path('out/design.def'), 'utf8');
  return {
    report,
    text,
    cells: cellsIn(text),
    path,
    verdict: await check('out/design.def'),
    input: (await check('in.def')).design,
  };
}

/** Implants of two thresholds, each at least three sites wide and two apart. */
export const IMPLANT_TECH = TECH.replace(
  'LAYER M1',
  `${['H', 'L'].map((name) => `LAYER VT${name} TYPE IMPLANT ; WIDTH 0.144 ; SPACING 0.096 ; END VT${name}\n`).join('')}LAYER M1`,
);

/** One of `MASTERS`, under the name with "_H" or "_L" added, and with that implant. */
export function flavoured(name, flavour) {
  const width = /SIZE (\S+)/.exec(MASTERS[name])![1];
  const implant = `  OBS LAYER VT${flavour} ; RECT 0 0 ${width} 0.288 ; END\n`;
  return MASTERS[name].replace(`END ${name}\n`, `${implant}$&`).replaceAll(name, `${name}_${flavour}`);
}

/** BOTH, with a wire of its own on M2. */
export const LINK = master('LINK', 3, {
  pins: { A: tied(12), Y: tied(108) },
  extra: '  OBS LAYER M2 ; RECT 0.024 0.204 0.12 0.228 ; END\n',
});

/** SPECIALNETS, with this wiring for each supply. */
export const supplies = (ground = '', power = '') =>
  `SPECIALNETS 2 ;\n- VSS ( * VSS ) + USE GROUND ${ground} ;\n- VDD ( * VDD ) + USE POWER ${power} ;\nEND SPECIALNETS\n`;

/** The rail on a border of the rows, counted from the bottom, as far as a site. */
export const rail = (border, sites) => `+ ROUTED M1 24 + SHAPE FOLLOWPIN ( 0 ${288 * border} ) ( ${48 * sites} * ) `;
