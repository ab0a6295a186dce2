// Wires on the lattice of M2, whose pitch is 48 and whose wires are 24 wide, and what each method's check must find in them.
import { RULES_JSON } from './cells.ts';
import { TECH } from './files.ts';
import { gate, lefOf } from './planted.ts';

export const LATTICE_LIBRARY = {
  'tech.lef': TECH.replace('LAYER M1\n', 'LAYER VTH TYPE IMPLANT ; END VTH\nLAYER M1\n'),
  'cells.lef': lefOf(gate('G')),
  'rules.json': JSON.stringify({
    ...RULES_JSON,
    pins: { ...RULES_JSON.pins, sameMaskSpacing: 48 },
    access: { ...RULES_JSON.access, minLength: 24 },
  }),
};

const at = (index) => Math.round(24 + 48 * Number(index));
const pointOf = (text) => `( ${text.split(',').map(at).join(' ')} )`;

/**
 * Each of `nets` has parts, parted by ";". "2: 0,0 4,0" is a wire on mask 2 through these points, and "fixed 2: …" one that
 * stays. "pin: 4,0" is a square of a wire's width, and "pin: 4,0 6,1" a rectangle over two of those.
 */
export function latticeDef(patterning, nets, columns = 20) {
  const pins = [];
  const statements = nets.map((net, i) => {
    const [connections, wiring] = [[], []];
    for (const part of net.split('; ')) {
      const [label, path] = part.split(': ');
      const [first, ...others] = path.split(' ');
      if (label === 'pin') {
        const [from, to] = [first, others[0] ?? first].map((point) => point.split(',').map(at));
        const shape = `( -12 -12 ) ( ${to[0] - from[0] + 12} ${to[1] - from[1] + 12} )`;
        connections.push(`( PIN p${pins.length} )`);
        pins.push(`- p${pins.length} + NET n${i} + LAYER M2 ${shape} + PLACED ${pointOf(first)} N ;\n`);
      } else {
        const mask = label.endsWith('0') ? '' : `MASK ${label.at(-1)} `;
        const steps = others.map((point) => mask + pointOf(point)).join(' ');
        wiring.push(`+ ${label.startsWith('fixed') ? 'FIXED' : 'ROUTED'} M2 ${pointOf(first)} ${steps}`);
      }
    }
    return `- n${i} ${[...connections, ...wiring].join(' ')} ;\n`;
  });
  const record = `PROPERTYDEFINITIONS\nDESIGN sidewallPatterning STRING "${patterning}" ;\nEND PROPERTYDEFINITIONS\n`;
  return `VERSION 5.8 ;\nDESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;\n${patterning ? record : ''}DIEAREA ( 0 0 ) ( ${48 * columns} 960 ) ;
TRACKS X 0 DO 20 STEP 50 LAYER M2 ;\nTRACKS X 24 DO ${columns} STEP 48 LAYER M2 ;\nTRACKS Y 24 DO 20 STEP 48 LAYER M2 ;
PINS ${pins.length} ;\n${pins.join('')}END PINS\nNETS ${nets.length} ;\n${statements.join('')}END NETS\nEND DESIGN\n`;
}

const OF_TWO_MASKS = [
  ['adjacent tracks on two masks', ['1: 0,0 4,0', '2: 0,1 4,1 4,3'], []],
  ['adjacent tracks on one mask', ['1: 0,0 4,0', '1: 0,1 4,1'], ['sameMaskSpacing']],
  ['that, within one net', ['2: 0,0 4,0; 2: 0,1 4,1'], ['sameMaskSpacing']],
  ['corners on one mask', ['1: 0,0 4,0', '1: 5,1 8,1'], ['sameMaskSpacing']],
  ['ends just far enough apart', ['1: 0,0 4,0', '1: 5.5,0 8,0'], []],
  ['no mask', ['1: 0,0 4,0', '0: 0,4 4,4'], ['uncolored']],
  ['a third mask', ['3: 0,0 4,0'], ['mask']],
  ["a pin on its track's mask", ['pin: 2,1', '2: 0,2 4,2'], ['sameMaskSpacing']],
  ['a pin that takes the mask of its wiring', ['pin: 2,1 6,1; 1: 6,1 9,1', '2: 0,2 3,2'], []],
  ['that, beside a wire on this mask', ['pin: 2,1 6,1; 1: 6,1 9,1', '1: 0,2 3,2'], ['sameMaskSpacing']],
  ['that, beside another pin', ['pin: 2,1 6,1; 1: 6,1 9,1', 'pin: 2,2'], ['sameMaskSpacing']],
  ['two pins in conflict', ['pin: 2,1', 'pin: 3,1', '1: 0,8 4,8'], ['given sameMaskSpacing']],
  ['a wire beside a shape that is no wire', ['pin: 2,2 4,3', '1: 0,1 6,1'], ['sameMaskSpacing']],
  ['the same on mask 2', ['pin: 2,2 4,3', '2: 0,1 6,1'], []],
  ['a wire into that shape', ['pin: 2,2 4,3; 2: 4,3 8,3'], []],
];

const OF_PANELS = [
  ['adjacent tracks', ['1: 0,0 4,0', '1: 0,1 4,1'], []],
  ['both turns that are allowed', ['1: 0,4 4,4 4,0', '1: 8,12 8,8 12,8'], []],
  ['a forbidden turn', ['1: 0,4 4,4 4,8'], ['turn']],
  ['that, in fixed wiring', ['fixed 2: 0,4 4,4 4,8'], ['given turn']],
  ['a branch', ['1: 0,4 8,4; 1: 4,4 4,0'], ['turn']],
  ['a stub past a corner', ['1: 0,4 4.2,4; 1: 4,4 4,0'], ['turn']],
  ['a pin at the end of a wrong-way wire', ['pin: 4,4; 1: 4,4 4,8'], []],
  ['a second mask', ['2: 0,1 4,1'], ['mask']],
  ['a wire off the tracks', ['1: 0,0.5 4,0.5'], ['tracks']],
  ['a wire off the cross tracks', ['1: 1.5833,0 1.5833,4'], ['tracks']],
  ['a narrow gap across the tracks', ['1: 4,0 4,4', '1: 4,5 4,8'], ['onTrackSpace']],
  ['a short overlap', ['1: 0,0 4,0', '1: 4,1 8,1'], ['offTrackOverlap']],
  ['that, across the tracks', ['1: 0,0 0,4', '1: 1,4 1,8'], ['offTrackOverlap']],
  ['a bend, which is no end', ['1: 0,4 4,4 4,0', '1: 4,5 8,5'], []],
  ['a wire beside a shape that is no wire', ['pin: 2,1.75 4,3', '1: 0,1 6,1'], ['pitch']],
];

export const CASES = {
  'lele shadows': [
    ...OF_TWO_MASKS,
    ['a stitch', ['1: 0,0 4,0; 2: 4.25,0 8,0'], []],
    ['a short stitch', ['1: 0,0 4,0; 2: 4.3,0 8,0'], ['stitchOverlap']],
    ['masks that only abut', ['1: 0,0 4,0; 2: 4.5,0 8,0'], ['stitchOverlap']],
    ['two stitches too near', ['1: 0,0 4,0; 2: 4,0 5,0; 1: 5,0 8,0'], ['sameMaskSpacing']],
    ['a notch', ['1: 0,0 4,0 4,1 0,1'], []],
  ],
  'sadp planning': [
    ...OF_TWO_MASKS,
    ['a stitch', ['1: 0,0 4,0; 2: 4,0 8,0'], ['stitch']],
    ['two masks into one shape', ['pin: 3,2 6,3; 2: 6,3 8,3; 1: 0,2 3,2'], ['stitch']],
    ['a notch', ['1: 0,0 4,0 4,1 0,1'], ['sameMaskSpacing']],
    ['a jog and a branch', ['1: 0,0 4,0 4,1 8,1; 1: 6,1 6,4'], []],
    ['no room for the spacer', ['1: 0,0 4,0', '2: 4.9,0 8,0'], ['pitch']],
    ['a wire off the tracks', ['1: 0,0.5 4,0.5'], ['tracks']],
  ],
  'sadp panels': [
    ...OF_PANELS,
    ['ends that stop at a square', ['1: 0,4 4,4', '1: 5,3 5,8', '1: 8,4 13,4', '1: 14,2 14,8'], []],
    ['a square that is needed both ways', ['1: 0,4 4.1,4', '1: 5,3 5,8'], ['fill']],
  ],
  'saqp panels': [
    ...OF_PANELS,
    ['a turn from an inner track to an outer one', ['1: 0,4 6,4 6,0'], ['turn']],
    ['a plus that is needed both ways', ['1: 0,4 5,4', '1: 7,0 7,8', '1: 0,12 6,12', '1: 7,11 7,16'], ['fill']],
  ],
  'saqp directed': [
    ['each kind on its tracks', ['1: 2,2 6,2 6,6; 1: 6,2 10,2', '2: 0,8 4,8 4,12', '3: 13,13 17,13'], []],
    ['a kind on the track of another', ['1: 0,4 4,4'], ['mask']],
    ['that, in fixed wiring', ['fixed 1: 0,4 4,4'], []],
    ['a tertiary turn around a fixed point', ['3: 1,5 5,5 5,1', '3: 9,13 9,9 13,9'], []],
    ['one around any other', ['3: 1,5 5,5 5,9'], ['turn']],
    ['a tertiary branch', ['3: 1,5 9,5; 3: 5,5 5,1'], ['turn']],
    ['a turn on a point that is not fixed', ['1: 0,2 4,2 4,6'], ['mask', 'turn']],
    ['two tertiary points on a diagonal', ['3: 1,5 4,5', '3: 5,6 5,9'], ['fill']],
    ['primary beside secondary', ['1: 2,6 4,6', '2: 4,7 4,12'], ['fill']],
    ['a narrow gap', ['3: 1,1 5,1', '3: 6,1 9,1'], ['onTrackSpace']],
  ],
  'sadp two-color': [
    ['each colour on its cells', ['1: 0,0 4,0 4,4; 1: 4,2 8,2', '2: 1,1 3,1 3,5', '1: 6,0 8,0'], []],
    ["a wire on the other colour's cells", ['2: 0,2 4,2'], ['mask']],
    ['room for a cut pattern on one track', ['1: 0,0 2.4,0', '1: 3.6,0 8,0'], []],
    ['too little room for it', ['1: 0,0 2.45,0', '1: 3.55,0 8,0'], ['fused']],
    ['an end that reaches toward a side', ['1: 0,2 2.2,2', '1: 4,0 4,4'], ['fused']],
    ['an end on a pin', ['pin: 3,0; 1: 0,0 3,0'], []],
    ['a pin that fuses with the next wire', ['pin: 3,0; 1: 0,0 3,0', '1: 4,0 8,0'], ['fused']],
    ['a recoloured pin', ['pin: 5,5; 1: 0,4 5,4 5,5'], []],
    ['that, with a wire at its corner', ['pin: 5,5; 1: 0,4 5,4 5,5', '1: 6,6 10,6'], ['fused']],
    ['a stitch', ['1: 0,0 3,0; 2: 3,0 3,3'], ['stitch']],
  ],
};
