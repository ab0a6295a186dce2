// The layouts. M1 wires on neighbouring grid points, diagonal ones included, need different masks. The cells are drawn
// to show what follows from that, so some have conflicts that a production library would not keep.
import type { Plan } from './plan.ts';

const BUFFERS: Plan[] = [
  {
    // Y is close to both rails, so they must share a mask.
    name: 'INV_X1',
    inputs: ['A'],
    output: 'Y',
    gates: 'A',
    p: 'VDD Y',
    n: 'VSS Y',
    m1: { A: '2,4 2,7', Y: '3,1 3,10', VDD: '1,11 1,9', VSS: '1,0 1,2' },
  },
  {
    // No signal is close to a rail, so A, on the edge, can take either mask.
    name: 'INV_X2',
    inputs: ['A'],
    output: 'Y',
    gates: 'A A',
    p: 'VDD Y VDD',
    n: 'VSS Y VSS',
    m1: {
      A: '0,4 0,7; 0,5 4,5',
      Y: '3,9 3,8 5,8 5,3 3,3 3,2',
      VDD: '1,11 1,9; 5,11 5,10',
      VSS: '1,0 1,2; 5,0 5,1',
    },
  },
  {
    // A and Y are close to each other, which ties the mask of one edge to that of the other.
    name: 'INV_X4',
    inputs: ['A'],
    output: 'Y',
    gates: 'A A A A',
    p: 'VDD Y VDD Y VDD',
    n: 'VSS Y VSS Y VSS',
    m1: {
      A: '0,4 0,7; 0,5 8,5',
      Y: '3,9 3,8 10,8 10,3 3,3 3,2; 7,9 7,8; 7,3 7,2',
      VDD: '1,11 1,9; 5,11 5,10; 9,11 9,10',
      VSS: '1,0 1,2; 5,0 5,1; 9,0 9,1',
    },
  },
  {
    name: 'BUF_X1',
    inputs: ['A'],
    output: 'Y',
    gates: 'A x',
    p: 'x VDD Y',
    n: 'x VSS Y',
    m1: { A: '2,3 2,5', Y: '5,1 5,10', x: '1,2 1,9; 1,7 4,7 4,5', VDD: '3,11 3,9', VSS: '3,0 3,1' },
  },
  {
    name: 'BUF_X2',
    inputs: ['A'],
    output: 'Y',
    gates: 'A x x',
    p: 'x VDD Y VDD',
    n: 'x VSS Y VSS',
    m1: {
      A: '2,3 2,5',
      Y: '5,9 5,8 8,8 8,3 5,3 5,2',
      x: '1,2 1,9; 1,7 4,7 4,5 6,5',
      VDD: '3,11 3,9; 7,11 7,10',
      VSS: '3,0 3,1; 7,0 7,1',
    },
  },
];

const GATES: Plan[] = [
  {
    name: 'NAND2_X1',
    inputs: ['A', 'B'],
    output: 'Y',
    gates: 'A B',
    p: 'VDD Y VDD',
    n: 'VSS . Y',
    m1: { A: '2,4 2,7', B: '4,3 4,6', Y: '3,10 3,8 5,8 5,1', VDD: '1,11 1,9; 5,11 5,10', VSS: '1,0 1,2' },
  },
  {
    name: 'NAND3_X1',
    inputs: ['A', 'B', 'C'],
    output: 'Y',
    gates: 'A B C',
    p: 'VDD Y VDD Y',
    n: 'VSS . . Y',
    m1: {
      A: '0,4 0,7; 0,5 2,5',
      B: '4,3 4,6',
      C: '6,3 6,6',
      Y: '7,1 7,10; 3,10 3,8 7,8',
      VDD: '1,11 1,9; 5,11 5,10',
      VSS: '1,0 1,2',
    },
  },
  {
    name: 'NOR2_X1',
    inputs: ['A', 'B'],
    output: 'Y',
    gates: 'A B',
    p: 'VDD . Y',
    n: 'VSS Y VSS',
    m1: { A: '2,4 2,7', B: '4,5 4,8', Y: '3,1 3,3 6,3 6,9 5,9 5,10', VDD: '1,11 1,9', VSS: '1,0 1,2; 5,0 5,1' },
  },
  {
    // The chain VSS, Y, A, VDD wants the rails on different masks, against the rest of the library.
    name: 'NOR3_X1',
    inputs: ['A', 'B', 'C'],
    output: 'Y',
    gates: 'A B C',
    p: 'VDD . . Y',
    n: 'VSS Y VSS Y',
    m1: {
      A: '2,4 2,8',
      B: '4,5 4,8',
      C: '6,5 6,8',
      Y: '7,1 7,9; 3,1 3,3 7,3',
      VDD: '1,11 1,9',
      VSS: '1,0 1,2; 5,0 5,1',
    },
  },
  {
    name: 'AND2_X1',
    inputs: ['A', 'B'],
    output: 'Y',
    gates: 'A B x',
    p: 'VDD x VDD Y',
    n: 'x . VSS Y',
    m1: {
      A: '2,3 2,6',
      B: '4,3 4,6',
      Y: '7,1 7,10',
      x: '1,2 1,8 6,8 6,6; 3,8 3,9',
      VDD: '1,11 1,10; 5,11 5,10',
      VSS: '5,0 5,1',
    },
  },
  {
    name: 'OR2_X1',
    inputs: ['A', 'B'],
    output: 'Y',
    gates: 'A B x',
    p: 'x . VDD Y',
    n: 'VSS x VSS Y',
    m1: {
      A: '2,5 2,8',
      B: '4,5 4,8',
      Y: '7,1 7,10',
      x: '1,9 0,9 0,3 6,3 6,5; 3,3 3,2',
      VDD: '5,11 5,10',
      VSS: '1,0 1,1; 5,0 5,1',
    },
  },
  {
    name: 'AOI21_X1',
    inputs: ['A1', 'A2', 'B'],
    output: 'Y',
    gates: 'A1 A2 B',
    p: 'x VDD x Y',
    n: 'VSS . Y VSS',
    m1: {
      A1: '2,4 2,6',
      A2: '4,4 4,6',
      B: '6,5 6,7',
      Y: '7,9 7,3 5,3 5,2',
      x: '1,9 1,8 5,8 5,9',
      VDD: '3,11 3,10',
      VSS: '1,0 1,2; 7,0 7,1',
    },
  },
  {
    name: 'OAI21_X1',
    inputs: ['A1', 'A2', 'B'],
    output: 'Y',
    gates: 'A1 A2 B',
    p: 'VDD . Y VDD',
    n: 'x VSS x Y',
    m1: {
      A1: '0,5 0,7; 0,6 2,6',
      A2: '4,5 4,7',
      B: '6,4 6,6',
      Y: '7,2 8,2 8,8 5,8 5,9',
      x: '1,2 1,3 5,3 5,2',
      VDD: '1,11 1,9; 7,11 7,10',
      VSS: '3,0 3,1',
    },
  },
  {
    // B1, Y and x form an odd cycle. Shortening B1 by one track would break it.
    name: 'AOI22_X1',
    inputs: ['A1', 'A2', 'B1', 'B2'],
    output: 'Y',
    gates: 'A1 A2 B1 B2',
    p: 'x VDD x Y x',
    n: 'VSS . Y . VSS',
    m1: {
      A1: '2,4 2,6',
      A2: '4,4 4,6',
      B1: '6,5 6,7',
      B2: '8,4 8,7',
      Y: '7,9 7,3 5,3 5,2',
      x: '1,9 1,8 5,8 5,10 9,10 9,9',
      VDD: '3,11 3,10',
      VSS: '1,0 1,2; 9,0 9,2',
    },
  },
  {
    name: 'XOR2_X1',
    inputs: ['A', 'B'],
    output: 'Y',
    gates: 'A B x A B',
    p: 'x . VDD w Y w',
    n: 'VSS x VSS Y . VSS',
    m1: {
      A: '2,5 2,7 8,7',
      B: '4,5 10,5 10,6',
      Y: '7,2 7,3 12,3 12,8 9,8',
      x: '1,9 1,3 6,3 6,4; 3,3 3,2',
      w: '7,9 7,10 11,10',
      VDD: '5,11 5,9',
      VSS: '1,0 1,1; 5,0 5,1; 11,0 11,1',
    },
  },
  {
    name: 'MUX2_X1',
    inputs: ['A', 'B', 'S'],
    output: 'Y',
    gates: 'S A S/sn sn/S B x',
    p: 'sn VDD . x . VDD Y',
    n: 'sn VSS . x . VSS Y',
    m1: {
      A: '4,5 4,6',
      B: '10,4 10,7',
      S: '2,5 2,8 9,8 9,4 8,4; 6,8 6,7',
      Y: '13,2 13,9',
      sn: '1,9 1,3 6,3 6,5 7,5 7,6 8,6',
      x: '7,9 11,9 11,2 7,2; 11,5 12,5',
      VDD: '3,11 3,10; 11,11 11,10',
      VSS: '3,0 3,1; 11,0 11,1',
    },
  },
];

const STORAGE: Plan[] = [
  {
    // G's own M2 covers two of D's four tracks.
    name: 'LATCH_X1',
    inputs: ['D', 'G'],
    clock: 'G',
    output: 'Q',
    gates: 'G D gn/G G/gn k m | m',
    p: 'gn VDD . m . VDD k VDD Q',
    n: 'gn VSS . m . VSS k VSS Q',
    m1: {
      D: '4,4 4,7',
      G: '2,4 2,7; 6,4 6,5; 8,6 8,7',
      Q: '17,1 17,10',
      gn: '1,2 1,9; 6,7 6,8; 8,3 8,4',
      m: '7,9 7,2 9,2 9,3 12,3 12,4; 16,4 16,6',
      k: '13,2 13,9; 10,6 13,6',
      VDD: '3,11 3,9; 11,11 11,9; 15,11 15,9',
      VSS: '3,0 3,2; 11,0 11,1; 15,0 15,2',
    },
    m2: [
      ['gn', 8, [1, 6]],
      ['G', 7, [2, 8]],
      ['G', 4, [2, 6]],
      ['gn', 3, [1, 8]],
      ['m', 4, [12, 16]],
    ],
  },
  {
    // The wire on track 3 ends one column from CK. It blocks that track, and on the tracks beside it a via is legal only
    // once the line ends are moved.
    name: 'DFF_X1',
    inputs: ['D', 'CK'],
    clock: 'CK',
    output: 'Q',
    gates: 'CK cn | D c/cn cn/c k m | k cn/c c/cn t s | s',
    p: 'cn VDD c VDD . m . VDD k VDD . s . VDD t VDD Q',
    n: 'cn VSS c VSS . m . VSS k VSS . s . VSS t VSS Q',
    m1: {
      D: '8,4 8,7',
      CK: '2,2 2,4',
      Q: '33,2 34,2 34,9 33,9',
      cn: '1,2 1,9; 1,8 3,8 3,3; 3,6 4,6; 10,3 10,4; 12,7 12,8; 22,7 22,8; 24,3 24,4',
      c: '5,2 5,9; 10,6 10,7; 12,4 12,5; 22,4 22,5; 24,6 24,7',
      m: '11,9 11,2 13,2 13,3 16,3 16,4',
      k: '17,2 17,9; 14,6 20,6',
      s: '23,9 23,2 25,2 25,3 28,3 28,4; 32,4 32,6',
      t: '29,2 29,9; 26,6 29,6',
      VDD: '3,11 3,10; 7,11 7,9; 15,11 15,9; 19,11 19,9; 27,11 27,9; 31,11 31,9',
      VSS: '3,0 3,1; 7,0 7,2; 15,0 15,1; 19,0 19,2; 27,0 27,1; 31,0 31,2',
    },
    m2: [
      ['cn', 8, [3, 12, 22]],
      ['c', 7, [5, 10, 24]],
      ['c', 4, [5, 12, 22]],
      ['cn', 3, [3, 10, 24]],
      ['s', 4, [28, 32]],
    ],
  },
];

const filler = (sites: number): Plan => {
  const repeat = (word: string, times: number): string => Array<string>(times).fill(word).join(' ');
  const none = repeat('.', sites);
  return { name: `FILL_X${sites}`, subclass: 'SPACER', gates: repeat('|', sites - 1), p: none, n: none, m1: {} };
};

const PHYSICAL: Plan[] = [
  {
    name: 'TIEHI_X1',
    subclass: 'TIEHIGH',
    output: 'Y',
    gates: 'x',
    p: 'VDD Y',
    n: 'VSS x',
    m1: { Y: '3,6 3,9', x: '3,2 3,4 2,4', VDD: '1,11 1,9', VSS: '1,0 1,2' },
  },
  {
    name: 'TIELO_X1',
    subclass: 'TIELOW',
    output: 'Y',
    gates: 'x',
    p: 'VDD x',
    n: 'VSS Y',
    m1: { Y: '3,2 3,5', x: '3,9 3,7 2,7', VDD: '1,11 1,9', VSS: '1,0 1,2' },
  },
  { name: 'TAP_X1', subclass: 'WELLTAP', gates: '', p: 'VDD', n: 'VSS', m1: { VDD: '1,11 1,8', VSS: '1,0 1,3' } },
  ...[1, 2, 4].map(filler),
];

export const PLANS: Plan[] = [...BUFFERS, ...GATES, ...STORAGE, ...PHYSICAL];
