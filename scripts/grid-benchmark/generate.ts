// A grid benchmark as LEF, DEF and rule deck. It has no cells: its pins are ports on M2, and M1 is not used.
import { range } from '../../src-main/base/collections.ts';
import type { PatternedLayerJson, RulesJson } from '../../src-main/formats/rules/schema.ts';
import type { Point } from '../../src-main/geometry/rect.ts';
import type { GridOptions } from './kinds.ts';
import { randomNets } from './nets.ts';

/** In nm, which is the DEF's unit too. A space is as wide as a wire. */
export const WIDTH = 32;
export const PITCH = 2 * WIDTH;

export interface Grid {
  lef: string;
  def: string;
  rules: string;
  /** By net, in steps from the lowest tracks. */
  pins: Point[][];
  /** The nets' half-perimeters together, in steps: no routing is shorter. */
  halfPerimeter: number;
}

export function generateGrid(options: GridOptions): Grid {
  const { layers, size, nets, seed = 1 } = options;
  if (![1, 2, 3, 4].includes(layers)) throw new RangeError('A grid has 1 to 4 routing layers.');
  if (![size, nets, seed].every(Number.isInteger) || size < 10 || nets < 1)
    throw new RangeError('Size, nets and seed are whole numbers, with a size of at least 10 and at least one net.');
  const pins = randomNets(options);
  const metals = range(layers).map((i) => i + 2);
  const span = (values: number[]): number => Math.max(...values) - Math.min(...values);
  return {
    lef: lefOf(metals),
    def: defOf(pins, size, metals),
    rules: `${JSON.stringify(rulesOf(metals, options), null, 2)}\n`,
    pins,
    halfPerimeter: pins.reduce((sum, net) => sum + span(net.map(([x]) => x)) + span(net.map(([, y]) => y)), 0),
  };
}

const directionOf = (metal: number): PatternedLayerJson['direction'] => (metal % 2 === 0 ? 'horizontal' : 'vertical');

function lefOf(metals: number[]): string {
  const [half, width, pitch] = [WIDTH / 2, WIDTH, PITCH].map((nm) => nm / 1000);
  const sizes = `  WIDTH ${width} ;\n  SPACING ${width} ;`;
  const metal = (n: number): string => `LAYER M${n}
  TYPE ROUTING ;
  DIRECTION ${directionOf(n).toUpperCase()} ;
  PITCH ${pitch} ;
  OFFSET ${width} ;
${sizes}
END M${n}`;
  const cut = (n: number): string => `LAYER V${n}\n  TYPE CUT ;\n${sizes}\nEND V${n}`;
  const square = (layer: string): string => `  LAYER ${layer} ;\n    RECT ${-half} ${-half} ${half} ${half} ;\n`;
  const via = (n: number): string =>
    `VIA VIA${n}${n + 1} DEFAULT\n${[`M${n}`, `V${n}`, `M${n + 1}`].map(square).join('')}END VIA${n}${n + 1}`;
  const cell = `MACRO UNUSED
  CLASS CORE ;
  SIZE ${2 * pitch} BY ${4 * pitch} ;
  SYMMETRY X Y ;
  SITE core ;
  PIN A
    DIRECTION INPUT ;
    PORT
      LAYER M1 ;
        RECT ${half} ${pitch} ${(1.5 * WIDTH) / 1000} ${(3 * PITCH) / 1000} ;
    END
  END A
END UNUSED`;
  return [
    'VERSION 5.8 ;\nUNITS\n  DATABASE MICRONS 1000 ;\nEND UNITS\nMANUFACTURINGGRID 0.001 ;',
    metal(1),
    ...metals.flatMap((n) => [cut(n - 1), metal(n)]),
    ...metals.map((n) => via(n - 1)),
    `SITE core\n  CLASS CORE ;\n  SIZE ${2 * pitch} BY ${4 * pitch} ;\nEND core`,
    cell,
    'END LIBRARY\n',
  ].join('\n\n');
}

function defOf(nets: Point[][], size: number, metals: number[]): string {
  const half = WIDTH / 2;
  const ports = nets.flatMap((pins, n) =>
    pins.map(
      ([x, y], i) =>
        `  - p${n}_${i} + NET n${n} + LAYER M2 ( ${-half} ${-half} ) ( ${half} ${half} )` +
        ` + FIXED ( ${WIDTH + x * PITCH} ${WIDTH + y * PITCH} ) N ;`,
    ),
  );
  return [
    'VERSION 5.8 ;',
    'DESIGN grid ;',
    'UNITS DISTANCE MICRONS 1000 ;',
    `DIEAREA ( 0 0 ) ( ${size * PITCH} ${size * PITCH} ) ;`,
    ...metals.flatMap((n) =>
      ['X', 'Y'].map((axis) => `TRACKS ${axis} ${WIDTH} DO ${size} STEP ${PITCH} LAYER M${n} ;`),
    ),
    'COMPONENTS 0 ;',
    'END COMPONENTS',
    `PINS ${ports.length} ;`,
    ...ports,
    'END PINS',
    `NETS ${nets.length} ;`,
    ...nets.map((pins, n) => `  - n${n} ${pins.map((_, i) => `( PIN p${n}_${i} )`).join(' ')} ;`),
    'END NETS',
    'END DESIGN\n',
  ].join('\n');
}

function rulesOf(metals: number[], { hasLineEndRule }: GridOptions): RulesJson {
  const [lowest, ...routing] = metals.map((n) => ({
    layer: `M${n}`,
    direction: directionOf(n),
    width: WIDTH,
    pitch: PITCH,
    minLength: WIDTH,
    onTrackSpace: WIDTH,
    offTrackOverlap: hasLineEndRule ? 1.5 * WIDTH : 0,
    offTrackSpace: hasLineEndRule ? WIDTH : 0,
    offTrackOffset: 0,
  }));
  return {
    grid: 1,
    pins: { layer: 'M1', sameMaskSpacing: PITCH },
    via: {
      layer: 'V1',
      size: WIDTH,
      pinEnclosure: [0, 0],
      wireEnclosure: 0,
      minDistance: PITCH,
      sameMaskDistance: PITCH,
      step: WIDTH,
    },
    access: { ...lowest, tracks: { period: PITCH, offsets: [WIDTH] }, escape: 0 },
    routing,
  };
}
