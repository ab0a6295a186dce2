import assert from 'node:assert/strict';
import { fromNm } from '../../../src-main/base/units.ts';
import { readCdl } from '../../../src-main/formats/cdl/read.ts';
import { TEXT_MUTATIONS } from '../mutate.ts';
import { plainText } from '../plain-text.ts';

const FLAT = `* Two gates
.SUBCKT inv A Y VDD VSS
*.PININFO A:I Y:O VDD:P VSS:G
M1 Y A VDD VDD pmos w=132n l=24n
M2 Y A VSS VSS nmos w=96n l=24n m=2
.ENDS
.SUBCKT nand A B Y VDD VSS
M1 Y A VDD VDD pmos w=132n l=24n
M2 Y B VDD VDD pmos w=132n
+ l=24n
M3 Y A mid VSS nmos w=72n l=24n nf=3
M4 mid B VSS VSS nmos w=72n l=24n
.ENDS
`;

const NESTED = `.GLOBAL gnd!
.PARAM base=2 wide='(base + 1) * 20 - 10/2'
.OPTION scale=1n
.MODEL fast PMOS
.SUBCKT stack g d PARAMS: w=10 twice='2*w'
X1 d g mid gnd! nfet_01v8 w=w l=20 $ the upper one
M2 mid g gnd! gnd! nmos w = twice \\
  l=20
.ENDS stack
.SUBCKT top A Y VDD
Xa A inner / stack w=30 m=2
Xb Y A STACK
M1 Y A VDD VDD fast w={wide} l=base
R1 inner Y 10
C1 Y gnd! 1f
.ENDS
`;

const SIMPLE_DEVICE = /^m\w* (\w+) (\w+) (\w+) \w+ ([np])mos w=(\d{1,5})n l=(\d{1,5})n(?: m=(\d+)| nf=(\d+))?$/;

/** The fingers of each subcircuit that is written in the plainest way. The others are only tested for sanity. */
function* plainCells(text) {
  if (/\.(option|model)|[\\;$]/.test(text)) return;
  const statements = text
    .replace(/^\*(?!\.connect)[^\n]*\n/gm, '')
    .replaceAll('\n+', ' ')
    .replace(/ +/g, ' ');
  for (const [, name, body] of statements.matchAll(/(?<=^|\n)\.subckt (\w+)(?: \w+)*\n((?:m.*\n)*)\.ends\n/g)) {
    const devices = body
      .split('\n')
      .slice(0, -1)
      .map((line) => SIMPLE_DEVICE.exec(line));
    if (!devices.every(Boolean)) continue;
    yield [
      name,
      devices.flatMap(([, left, gate, right, type, w, l, m = 1, nf = 1]) =>
        Array(m * nf).fill([type, left, gate, right, fromNm(w / nf), fromNm(+l)].join()),
      ),
    ];
  }
}

export default {
  name: 'cdl',
  seeds: [FLAT, NESTED],
  mutations: TEXT_MUTATIONS,
  read: (file) => readCdl([file]),
  verify(circuits, { bytes }) {
    const fingers = new Map();
    for (const [name, { transistors }] of circuits) {
      for (const { left, gate, right, width, length } of transistors) {
        assert.ok([left, gate, right].every((net) => typeof net === 'string'));
        assert.ok([width, length].every((size) => Number.isSafeInteger(size) && size >= 0));
      }
      const lines = transistors.map((t) => [t.type, t.left, t.gate, t.right, t.width, t.length].join().toLowerCase());
      fingers.set(name.toLowerCase(), lines);
    }
    for (const [name, expected] of plainCells(plainText(bytes).toLowerCase()))
      assert.deepEqual(fingers.get(name), expected);
  },
};
