// Wiring on a small grid benchmark of M2 and M3, as the insertion of second cuts takes it. Points are in steps.
import { generateGrid, PITCH, WIDTH } from '../../scripts/grid-benchmark/generate.ts';
import { KINDS } from '../../scripts/grid-benchmark/kinds.ts';
import { readDef } from '../../src-main/formats/def/read.ts';
import { withStatedWiring } from '../../src-main/formats/def/stated-wiring.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { readRules } from '../../src-main/formats/rules/read.ts';
import { source } from './files.ts';

export const GRID = generateGrid({ ...KINDS['double-vias'], size: 10, nets: 1 });
const library = { cells: [], technology: readLef([source(GRID.lef)]).technology };
const rules = readRules(source(GRID.rules), library.technology);

const point = (x, y) => `( ${WIDTH + x * PITCH} ${WIDTH + y * PITCH} )`;
export const wire = (metal, mask, x0, y0, x1, y1) =>
  `M${metal} ${point(x0, y0)}${mask ? ` MASK ${mask}` : ''} ${point(x1, y1)}`;
export const via = (x, y, below = 0, above = 0) => `M2 ${point(x, y)}${below ? ` MASK ${above}0${below}` : ''} VIA23`;

/** Each net is a list of paths. */
export const latticeDef = (nets, { size = 10, more = '' } = {}) =>
  `${GRID.def.slice(0, GRID.def.indexOf('\nPINS')).replaceAll('640', String(size * PITCH))}
${more}
NETS ${nets.length} ;
${nets.map((paths, i) => `- n${i} + ROUTED ${paths.join('\n NEW ')} ;`).join('\n')}
END NETS
END DESIGN
`;

export function doublingInput(nets, process, options = {}) {
  const { design, stated } = withStatedWiring(readDef(source(latticeDef(nets, options)), library), library);
  return { design, library, rules, process, nets: stated.wiring.ROUTED, vias: library.technology.vias, cellVias: [] };
}
