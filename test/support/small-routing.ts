// Four of the demo's cells, and a design of them that routes at once. Positions are in nm.
import { readFileSync } from 'node:fs';

const demo = (name) => readFileSync(new URL(`../../resources/demo/${name}`, import.meta.url), 'utf8');
const macro = (name) => new RegExp(`MACRO ${name}\n[^]*?END ${name}\n`).exec(demo('cells.lef'))[0];

export const SMALL_LEF = {
  'tech.lef': demo('tech.lef'),
  'cells.lef': `VERSION 5.8 ;\n${['INV_X1', 'NAND2_X1', 'NOR2_X1', 'FILL_X1'].map(macro).join('')}END LIBRARY\n`,
};

/** Net 3 alone touches d and e, and e is the only NOR2_X1. */
export const SMALL_DEF = `VERSION 5.8 ;
DESIGN small ;
UNITS DISTANCE MICRONS 1000 ;
DIEAREA ( 0 0 ) ( 2880 2304 ) ;
ROW r0 core 0 576 N DO 30 BY 1 STEP 96 0 ;
ROW r1 core 0 1152 FS DO 30 BY 1 STEP 96 0 ;
COMPONENTS 5 ;
- a INV_X1 + PLACED ( 192 576 ) N ;
- b NAND2_X1 + PLACED ( 1152 576 ) N ;
- c INV_X1 + PLACED ( 576 1152 ) FS ;
- d INV_X1 + PLACED ( 1536 1152 ) FS ;
- e NOR2_X1 + PLACED ( 2112 576 ) N ;
END COMPONENTS
NETS 4 ;
- n0 ( a Y ) ( b A ) ( c A ) ;
- n1 ( c Y ) ( b B ) ;
- n2 ( b Y ) ( a A ) ;
- n3 ( d Y ) ( e A ) ;
END NETS
END DESIGN
`;
