// A small stack, and a DEF on it with each statement that draws metal or binds a placer.
import { lefShapes } from '../../src-main/db/cell.ts';
import { paintDesign } from '../../src-main/tools/masks/target/design-layer.ts';
import { SheetBuilder } from '../../src-main/tools/masks/target/sheet-builder.ts';

export const STACK = `VERSION 5.8 ;
UNITS DATABASE MICRONS 1000 ; END UNITS
SITE core CLASS CORE ; SIZE 0.1 BY 0.4 ; END core
LAYER M1 TYPE ROUTING ; DIRECTION VERTICAL ; WIDTH 0.02 ; MASK 2 ; END M1
LAYER V1 TYPE CUT ; MASK 2 ; END V1
LAYER M2 TYPE ROUTING ; DIRECTION HORIZONTAL ; WIDTH 0.04 ; MASK 3 ; END M2
VIA V12 LAYER M1 ; RECT -0.01 -0.02 0.01 0.02 ; LAYER V1 ; RECT -0.01 -0.005 0.01 0.005 ;
  LAYER M2 ; RECT -0.03 -0.01 0.05 0.01 ; END V12
NONDEFAULTRULE THICK LAYER M2 WIDTH 0.1 ; END M2 END THICK
MACRO GATE CLASS CORE ; SIZE 0.2 BY 0.4 ;
  PIN A PORT LAYER M1 ; RECT MASK 1 0.02 0.05 0.04 0.2 ; END END A
  PIN Y PORT LAYER M1 ; RECT MASK 2 0.12 0.1 0.14 0.3 ; END END Y
END GATE
MACRO FILL CLASS CORE SPACER ; SIZE 0.1 BY 0.4 ; END FILL
END LIBRARY
`;

export const PLACEMENT = `VERSION 5.8 ;
DIVIDERCHAR "/" ;
DESIGN top ;
UNITS DISTANCE MICRONS 1000 ;
HISTORY a 5" wafer ;
DIEAREA ( 0 0 ) ( 0 800 ) ( 1500 * ) ( * 400 ) ( 2000 * ) ( * 0 ) ;
ROW r0 core 0 0 N DO 20 BY 1 STEP 100 0 ;
ROW r1 core 0 400 FS DO 15 BY 1 + PROPERTY note "a ; b" ;
TRACKS X 50 DO 20 STEP 100 MASK 1 LAYER M1 ; # a comment
REGIONS 2 ;
- left ( 0 0 ) ( 600 400 ) + TYPE FENCE ;
- hint ( 0 0 ) ( 900 800 ) + TYPE GUIDE ;
END REGIONS
COMPONENTMASKSHIFT M2 M1 ;
COMPONENTS 5 ;
- m/a\\[0\\] GATE + PLACED ( 0 0 ) N + HALO 1 2 3 4 ;
- m/b GATE + SOURCE NETLIST + PLACED ( 200 0 ) FN + MASKSHIFT 10 ;
- c GATE + FIXED ( 700 400 ) FS + REGION hint ;
- d GATE + PLACED ( 1000.5 400 ) S + WEIGHT 2 ;
- f FILL + PLACED ( 400 0 ) N ;
END COMPONENTS
PINS 1 ;
- in + NET n0 + PLACED ( 0 300 ) N ;
END PINS
BLOCKAGES 3 ;
- PLACEMENT RECT ( 1700 0 ) ( 1800 400 ) ;
- PLACEMENT + SOFT RECT ( 0 0 ) ( 50 50 ) ;
- LAYER M1 + PUSHDOWN RECT ( 0 0 ) ( 5 5 ) ;
END BLOCKAGES
SPECIALNETS 1 ;
- VDD ( f VDD ) ( * VDD ) + USE POWER ;
END SPECIALNETS
NETS 2 ;
- n0 ( PIN in ) ( m/a[0] A ) ( c A )
  + ROUTED M2 ( 0 300 ) ( 730 * ) V12 + USE SIGNAL ;
- n1 ( m/b Y ) ( d A + SYNTHESIZED ) + FIXED M1 ( 270 100 ) ( * 700 ) ;
END NETS
GROUPS 1 ;
- g m/* f + REGION left ;
END GROUPS
END DESIGN
`;

const TURNS = ['N', 'S', 'E', 'W', 'FN', 'FS', 'FE', 'FW'];

export const ROUTING = `VERSION 5.8 ;
DESIGN top ;
UNITS DISTANCE MICRONS 2000 ;
VIAS 2 ;
- FAT + RECT M1 ( -60 -40 ) ( 60 40 ) + RECT V1 + MASK 1 ( -50 -10 ) ( -30 10 ) + RECT V1 + MASK 2 ( 30 -10 ) ( 50 10 )
  + POLYGON M2 ( -80 -40 ) ( 80 * ) ( * 0 ) ( 0 * ) ( * 40 ) ( -80 * ) ;
- GEN + VIARULE R + CUTSIZE 20 20 + LAYERS M1 V1 M2 + CUTSPACING 20 40 + ENCLOSURE 2 4 6 8
  + ROWCOL 3 5 + ORIGIN 10 -10 + OFFSET 0 0 20 -20 + PATTERN 2_F8_1_B0 ;
END VIAS
STYLES 1 ;
- STYLE 1 ( 30 50 ) ( 30 -50 ) ( -10 -50 ) ( -10 50 ) ;
END STYLES
NONDEFAULTRULES 1 ;
- WIDE + HARDSPACING + LAYER M1 WIDTH 80 + LAYER M2 WIDTH 120 SPACING 50 ;
END NONDEFAULTRULES
COMPONENTS 8 ;
${TURNS.map((turn, i) => `- u${i} GATE + PLACED ( ${1000 * i} -2000 ) ${turn} ;`).join('\n')}
END COMPONENTS
PINS 1 ;
- p + NET a + DIRECTION INPUT
  + PORT + LAYER M2 MASK 1 ( 0 0 ) ( 20 60 ) + VIA V12 MASK 201 ( 200 0 ) + FIXED ( 9000 0 ) E
  + PORT + POLYGON M1 ( 0 0 ) ( 90 0 ) ( 90 30 ) ( 30 30 ) ( 30 90 ) ( 0 90 ) + PLACED ( 9000 900 ) FS ;
END PINS
FILLS 2 ;
- LAYER M2 + MASK 2 + OPC RECT ( 8000 0 ) ( 8100 50 ) POLYGON ( 8000 200 ) ( 8100 * ) ( * 300 ) ( 8000 * ) ;
- VIA V12 + MASK 021 ( 8000 600 ) ( 8400 600 ) ;
END FILLS
SPECIALNETS 1 ;
- VDD ( * VDD ) + ROUTED M2 100 + SHAPE RING ( 0 3000 ) ( 900 * ) ( * 3600 20 )
  NEW M1 0 ( 2000 3000 ) V12 DO 3 BY 2 STEP 300 200
  NEW M2 60 + STYLE 1 ( 4000 3000 ) ( 4500 * )
  + FIXED + MASK 3 + RECT M2 ( 5000 3000 ) ( 5200 3100 )
  + POLYGON M1 ( 6000 3000 ) ( 6200 * ) ( * 3100 ) ( 6000 * )
  + VIA GEN W ( 7000 3000 ) ( 7500 3000 )
  + USE POWER ;
END SPECIALNETS
NETS 3 ;
- a ( PIN p ) ( u0 A ) + ROUTED M1 ( 0 0 ) ( * 400 ) V12 ( 600 * 10 )
  NEW M2 ( 1000 0 0 ) MASK 2 ( 1500 * )
  NEW M2 ( 2000 0 ) MASK 1 RECT ( -20 0 60 90 )
  NEW M1 ( 2500 0 ) FAT FE
  NEW M1 ( 2500 600 ) MASK 102 V12
  NEW M1 ( 2500 1200 ) MASK 020 GEN
  NEW M1 ( 2500 1800 ) MASK 020 FAT ;
- b ( u1 Y ) + NONDEFAULTRULE WIDE + FIXED M2 ( 3000 0 ) ( 3500 * ) NEW M2 TAPER ( 3500 0 ) ( 3900 * )
  NEW M2 TAPERRULE THICK ( 4500 0 ) ( 4900 * ) + USE SIGNAL ;
- c ( u2 Y ) + ROUTED M2 ( 6000 0 ) ( 6300 * ) VIRTUAL ( 6500 300 ) ( 6900 * ) ;
END NETS
END DESIGN
`;

/** What the DEF draws on these layers, with the LEF shapes of its instances. */
export function paintedBy(def, lef, layers) {
  const cells = lef.macros.map(({ cell }) => cell);
  const sheetOf = ({ master }) => {
    const own = new SheetBuilder();
    for (const { layer, mask = 0, rects } of lefShapes(cells[master])) {
      const on = layers.findIndex(({ name }) => name === layer);
      if (on >= 0) for (const rect of rects) own.add(rect, mask, on);
    }
    return own;
  };
  const { sheet, ...more } = paintDesign(def, { lef, cells, layers, sheetOf });
  return { shapes: sheet.rects.map((rect, i) => ({ rect, mask: sheet.masks[i], on: sheet.layers[i] })), ...more };
}
