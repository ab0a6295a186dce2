import { deepStrictEqual, ok } from 'node:assert';
import { PER_MICRON } from '../../../src-main/base/units.ts';
import { lefShapes, mapShapes } from '../../../src-main/db/cell.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { decode } from '../../../src-main/formats/source.ts';
import { boundsOf, contains } from '../../../src-main/geometry/rect.ts';
import { latin1, read, withAreas, write } from '../../support/lef.ts';
import { TEXT_MUTATIONS } from '../mutate.ts';
import { naiveLef } from '../naive-lef.ts';

const LAYERS = `LAYER M1
  TYPE ROUTING ;
  DIRECTION VERTICAL ;
  PITCH 0.048 ;
  WIDTH 0.024 ;
  SPACING 0.024 ;
END M1
LAYER V1
  TYPE CUT ;
END V1
LAYER M2
  TYPE ROUTING ;
  MASK 2 ;
  WIDTH 0.02 ;
  PROPERTY LEF58_SPACING "SPACING 0.03 ENDOFLINE 0.025 WITHIN 0.01 ;" ;
END M2
`;

const RECTS = `# Licence
VERSION 5.7 ;
BUSBITCHARS "[]" ;
UNITS
  DATABASE MICRONS 2000 ;
END UNITS
MANUFACTURINGGRID 0.001 ;
PROPERTYDEFINITIONS
  MACRO LEF58_EDGETYPE STRING ; # for the placer
  LIBRARY LEF58_CELLEDGESPACINGTABLE STRING "CELLEDGESPACINGTABLE
    EDGETYPE G G EXACT 0.1 ;" ;
END PROPERTYDEFINITIONS
${LAYERS}SITE core
  SIZE 0.048 BY 0.288 ;
END core
MACRO INV
  CLASS CORE ;
  FOREIGN INV 0 0 N ;
  ORIGIN 0.1 -0.2 ;
  SIZE 0.24 BY 0.288 ;
  SYMMETRY X Y ;
  SITE core ;
  PIN A[0]
    DIRECTION INPUT ;
    PORT
      LAYER M1 ;
        RECT 0.012 0.1 0.036 0.19 ; # the gate
        RECT MASK 2 0.084 0.19 0.06 0.1;
    END
  END A[0]
  PIN P
    USE POWER ;
    PORT
      LAYER M1 ;
        RECT 0 -0.012 0.24 0.012 ;
    END
  END P
  PROPERTY LEF58_EDGETYPE "EDGETYPE LEFT G ;" ;
END INV
MACRO RAM
  CLASS BLOCK ;
  FIXEDMASK ;
  SIZE 4 BY 3 ;
  OBS
    LAYER M2 SPACING 0 ;
      RECT ( 0 0 ) ( 4 3 ) ;
  END
END RAM
END LIBRARY
`;

const FIGURES = `${LAYERS}VIA V12 DEFAULT
  LAYER M1 ;
    RECT -0.012 -0.014 0.012 0.014 ;
  LAYER V1 ;
    RECT MASK 1 -0.012 -0.012 0.012 0.012 ;
  LAYER M2 ;
    RECT -0.018 -0.012 0.018 0.012 ;
END V12
VIA G
  VIARULE R ;
  CUTSIZE 0.02 0.02 ;
  LAYERS M1 V1 M2 ;
  CUTSPACING 0.01 0.03 ;
  ENCLOSURE 0.002 0.004 0 0.006 ;
  ROWCOL 2 3 ;
  OFFSET 0.001 0 0 0.002 ;
END G
MACRO X
  SIZE 0.48 BY 0.288 ;
  PIN Y
    PORT
      CLASS CORE ;
      LAYER M1 ;
        POLYGON 0.06 0.1 0.06 0.19 0.18 0.19 0.18 0.166 0.084 0.166 0.084 0.1 ;
        PATH 0.3 0.1 0.3 0.2 0.4 0.2 ;
        VIA MASK 121 0.3 0.1 V12 ;
    END
    PORT
      LAYER M2 ;
        WIDTH 0.025 ;
        PATH MASK 1 ITERATE 0.1 0.1 0.2 0.1
          DO 1 BY 2 STEP 0 0.05 ;
    END
  END Y
  OBS
    VIA ITERATE 0.2 0.05 G DO 2 BY 1 STEP 0.1 0 ;
    LAYER M1 ;
      RECT ITERATE 0 0 0.01 0.02 DO 3 BY 2 STEP 0.03 0.04 ;
  END
END X
BEGINEXT "tag"
  CREATOR "someone"
ENDEXT
`;

const units = (microns) => Math.round(microns * PER_MICRON) + 0;

function verifyShapes(shapes, figures) {
  deepStrictEqual(shapes.length, figures.length, 'the count of shapes');
  shapes.forEach(({ layer, mask = 0, rects, slanted }, i) => {
    const box = figures[i].corners.flat().map(units);
    deepStrictEqual([layer, mask], [decode(figures[i].layer), figures[i].mask ?? mask]);
    // A polygon may have spikes of no area, and a slanted path is given room for its corners.
    if (rects.length === 0) ok(figures[i].kind === 'POLYGON' || box[0] === box[2] || box[1] === box[3]);
    else if (figures[i].kind === 'POLYGON') ok(contains(box, boundsOf(rects)));
    else if (slanted) ok(contains(boundsOf(rects), box));
    else deepStrictEqual(boundsOf(rects), box);
  });
}

function verifyReading({ macros }, bytes) {
  const expected = new Map(naiveLef(bytes).map((macro) => [decode(macro.name), macro]));
  deepStrictEqual(
    macros.map(({ cell }) => cell.name),
    [...expected.keys()],
  );
  for (const { cell } of macros) {
    const { size, fixedMask, supplies, figures } = expected.get(cell.name);
    deepStrictEqual([cell.width, cell.height], size.map(units));
    ok(cell.fixedMask || !fixedMask, 'FIXEDMASK is lost');
    ok(supplies === 0 || cell.pins.some(({ use }) => use !== 'signal'), 'a supply is lost');
    deepStrictEqual(lefShapes(cell).length, figures.length, 'the count of shapes');
    for (const { name, shapes } of [...cell.pins, { name: '', shapes: cell.obstructions }])
      verifyShapes(
        shapes,
        figures.filter(({ owner }) => decode(owner) === name),
      );
  }
}

/** Masks that change from shape to shape, so that arrays and vias have to be taken apart. */
const colored = (cell) => ({
  ...mapShapes(cell, (shapes) =>
    shapes.some(({ slanted }) => slanted) ? shapes : shapes.map((shape, i) => ({ ...shape, mask: 1 + ((i >> 1) % 2) })),
  ),
  fixedMask: true,
});

function verifyWriting(lef) {
  const written = write(lef, colored);
  const again = read(...written.map(latin1));
  deepStrictEqual(
    again.macros.map(({ cell }) => withAreas(cell)),
    lef.macros.map(({ cell }) => withAreas(colored(cell))),
  );
  const rules = ({ technology }) => ({ ...technology, layers: technology.layers.map((one) => ({ ...one, masks: 0 })) });
  deepStrictEqual(rules(again), rules(lef));
  deepStrictEqual(write(again), write(read(...write(again).map(latin1))));
}

export default {
  name: 'lef',
  seeds: [RECTS, FIGURES],
  mutations: TEXT_MUTATIONS,
  read: (source) => readLef([source]),
  verify(lef, { bytes }) {
    verifyReading(lef, bytes);
    verifyWriting(lef);
  },
};
