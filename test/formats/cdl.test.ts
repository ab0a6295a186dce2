import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src-main/base/errors.ts';
import { toNm } from '../../src-main/base/units.ts';
import { circuitFinder, readCdl } from '../../src-main/formats/cdl/read.ts';
import { namesUnfitForSpice, writeCdl } from '../../src-main/tools/migrate/formats/cdl.ts';
import { source } from '../support/files.ts';

const read = (...texts) => readCdl(texts.map((text) => source(text, 'in.cdl')));
const lines = ({ transistors }) =>
  transistors.map((t) => `${t.type} ${t.left} ${t.gate} ${t.right} ${toNm(t.width)}/${toNm(t.length)}`);
const cell = (body, before = '') => read(`${before}\n.SUBCKT c A Y VDD VSS\n${body}\n.ENDS\n`).get('c');

const INVERTER = `* An inverter
.subckt Inv a Y hi lo
*.PININFO a:I Y:O
*.PININFO hi:P lo:G
MP y A HI hi PMOS_vt $ the pull-up
* between the halves of a statement
+ W = 0.63U l=50nm
mn Y a lo nch w=4.15e-7 \\
  L=.05 $X=10 ; three nets
.ENDS Inv
`;

describe('reading CDL', () => {
  it.each([
    ['as it is', INVERTER],
    ['with CRLF and a byte-order mark', `\ufeff${INVERTER.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', Buffer.from(`\ufeff${INVERTER}`, 'utf16le')],
    ['gzipped', gzipSync(INVERTER)],
  ])('takes continuations, comments, suffixes and any case, %s', (_, text) => {
    const circuit = circuitFinder(read(text))('INV');
    expect(circuit.pins.map(({ name, use }) => `${name} ${use}`)).toEqual([
      'a signal',
      'Y signal',
      'hi power',
      'lo ground',
    ]);
    expect(lines(circuit)).toEqual(['p Y a hi 630/50', 'n Y a lo 415/50']);
  });

  it.each([
    'X0 Y A VDD up $T=0 0 90 0 $X=40 $Y=210',
    'X0 Y A VDD / up $T=1.5 -2\n+ 0 0 $ a comment',
    'X0 up $PINS s=VDD G=A d=Y',
    'X0 / up $pins\n+ s = VDD g=A d=Y $T=0 0 0 0',
    'X0 pmos w=60n l=20n $PINS b=VDD s=VDD g=A d=Y',
  ])("reads an extractor's call: %s", (call) => {
    expect(lines(cell(call, '.SUBCKT up d g s\nM0 d g s s pmos W=60n L=20n\n.ENDS'))).toEqual(['p Y A VDD 60/20']);
  });

  it('leaves a pin that $PINS omits open, and refuses one that does not exist', () => {
    const up = '.SUBCKT up d g s\nM0 d g s s pmos W=60n L=20n\n.ENDS';
    expect(lines(cell('X0 up $PINS s=VDD d=Y', up))).toEqual(['p Y x0/g VDD 60/20']);
    expect(() => cell('X0 up $PINS s=VDD gate=A d=Y', up)).toThrow(/in.cdl:5: up has no pin gate/);
  });

  it('repeats by m, and shares the width among nf', () => {
    expect(lines(cell('M1 Y A VSS VSS nmos w=90n l=20n m=2 nf=3 nfin=1'))).toEqual(Array(6).fill('n Y A VSS 30/20'));
  });

  it('takes the micro sign and the Greek letter alike', () => {
    expect(lines(cell('M1 Y A VSS VSS nmos w=0.09\u00b5 l=0.02\u03bcm'))).toEqual(['n Y A VSS 90/20']);
  });

  it('works out parameters, the scale and models', () => {
    const top = ".param base=2 wide='(base + 1) * 20 - 10/2' unused={sin(x)}\n.option scale=1n\n.model fast PMOS";
    expect(lines(cell('M1 Y A VDD VDD fast w={wide} l=base', top))).toEqual(['p Y A VDD 55/2']);
  });

  it('flattens instances from any file, with their parameters, own nets and globals', () => {
    const stack = `.GLOBAL gnd!
.SUBCKT stack g d PARAMS: w=10n twice='2*w'
X1 d g mid gnd! sky130_fd_pr__nfet_01v8 w=w l=20n
M2 mid g gnd! gnd! nmos w=twice l=20n
.ENDS`;
    const circuit = read('.SUBCKT c A Y\nXa A Y / stack w=30n\nXb Y A STACK\n.ENDS', stack).get('c');
    expect(lines(circuit)).toEqual([
      'n Y A xa/mid 30/20',
      'n xa/mid A gnd! 60/20',
      'n A Y xb/mid 10/20',
      'n xb/mid Y gnd! 20/20',
    ]);
    expect(circuit.pins.at(-1)).toEqual({ name: 'gnd!', use: 'ground' });
  });

  it('takes resistors for wires, and leaves out capacitors and diodes', () => {
    expect(lines(cell('M1 $1 A VSS VSS nmos\nR1 $1 Y 10\nC1 Y VSS 1f\nD1 VSS A dn'))).toEqual(['n Y A VSS 0/0']);
  });

  it.each([
    ['MACRO INV', /^in.cdl: it has no .SUBCKT/],
    ['.SUBCKT c A\nM1 A A A A nmos', /^in.cdl:1: c has no .ENDS/],
    ['.SUBCKT c A\n.ENDS\n.ENDS', /^in.cdl:3: .ENDS has no .SUBCKT/],
    ['.SUBCKT c A\n.ENDS\n.SUBCKT C B\n.ENDS', /^in.cdl:3: C is defined differently at in.cdl:1/],
    ['.SUBCKT c A\nM1 A A\n.ENDS', /^in.cdl:2: the transistor is cut short/],
    ['.SUBCKT c A\nM1 A A A A fet\n.ENDS', /^in.cdl:2: "fet" is not known as an N or a P/],
    ['.SUBCKT c A\n\nM1 A A A A nmos\n+ w=1,5u\n.ENDS', /^in.cdl:3: w=1,5u is not a positive number/],
    ['.param a=b b=a\n.SUBCKT c A\nM1 A A A A nmos w=a\n.ENDS', /^in.cdl:3: w=a is not/],
    ['.SUBCKT c A\nM1 A A A A nmos m=1e9\n.ENDS', /^in.cdl:2: it makes 1000000000 fingers/],
    ['.SUBCKT c A\nX1 A nand2\n.ENDS', /^in.cdl:2: "nand2" is no subcircuit/],
    ['.SUBCKT c A\nX1 A c\n.ENDS', /^in.cdl:2: c contains itself/],
    ['.SUBCKT c A\nX1 A A d\n.ENDS\n.SUBCKT d B\n.ENDS', /^in.cdl:2: 2 nets for the 1 pin of d/],
    ['.SUBCKT c A\nM1 A A A A nmos m=1.5\n.ENDS', /^in.cdl:2: it makes 1.5 fingers/],
    ['.SUBCKT c A\nM1 A A A A nmos w=1e300\n.ENDS', /^in.cdl:2: w is more than a metre/],
    ['.SUBCKT c A\nR1 A\n.ENDS', /^in.cdl:2: the resistor is cut short/],
    ['.SUBCKT c A\n.IF (big)\nM1 A A A A nmos\n.ENDIF\n.ENDS', /^in.cdl:2: .IF is not followed/],
    ['.SUBCKT c A\nM1 A A A A nmos\n*.PININFO A:I\n+ l=9n\n.ENDS', /^in.cdl:3: .PININFO takes no parameters/],
    ['.SUBCKT c A\nQ1 A A A npn\n.ENDS', /^in.cdl:2: "q1" is no element/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });
});

describe('writing CDL', () => {
  it('knows the names that SPICE would misread', () => {
    const names = ['inv', 'INV', 'y<0>', '$y', 'a;b', 'w=1', 'BUF$1'].map((name) => ({ name }));
    expect(namesUnfitForSpice(names)).toEqual(['inv', 'INV', '$y', 'a;b', 'w=1']);
  });

  it('puts the bulk on the supplies, counts fins, and keeps inner nets apart from pins', () => {
    const circuit = read(
      '.SUBCKT c NET1 VDD VSS\nM1 x NET1 VDD b pmos w=72n l=24n\nM2 x NET1 VSS b nmos w=48n l=24n\n.ENDS',
    ).get('c');
    expect(writeCdl([{ name: 'c', circuit }])).toContain(
      'M1 net2 NET1 VDD VDD PMOS W=72n L=24n nfin=3\nM2 net2 NET1 VSS VSS NMOS W=48n L=24n nfin=2\n.ENDS',
    );
  });
});
