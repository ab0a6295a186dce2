import assert from 'node:assert/strict';
import { numbersOf, writeLayerMap } from '../../../src-main/formats/layer-map.ts';
import { readLayerMap } from '../../../src-main/formats/read-layer-map.ts';
import { source } from '../../support/files.ts';
import { TEXT_MUTATIONS } from '../mutate.ts';

const seeds = [
  '# name purpose layer datatype\nM1 drawing 19 0\nM1 mask1 19 101 # first\nM1 mask2 19 102\nM1 conflict 19 120\nV1 21/0\n',
  'Stream out\r\nM2 PIN 20 251\r\nM2 NET,SPNET 20,3 0\r\nM2 NET:MASK:1 20 7\r\nM2 FILL:MASK:2 20 9\r\nNAME M2/PIN 20 251\r\n',
  '; colours\npoly\tdrawing\t7\t31\tmask1Color\tlocked\npoly\tdrawing\t7\t0\nwell: 1 / 0;\n',
];

function verify(map, { bytes }) {
  const wordsIn = (text) => text.split(/[\s;]+/).filter(Boolean);
  const lines = bytes
    .toString('latin1')
    .split(/[\r\n]/)
    .filter((line) => !/^\s*[;#]/.test(line))
    .map((line) => line.replace(/(\S\s[^#]*)#[^]*/, '$1'));
  const isAscii = (text) => /^[\t -~]*$/.test(text);

  // Nothing is made up: each pair of numbers stands, in that order, on a line that starts with the layer's name.
  for (const { name, drawn, masks, conflicts } of map.filter((entry) => isAscii(entry.name))) {
    const own = lines.filter((line) => line.includes(name)).map((line) => line.slice(line.indexOf(name) + name.length));
    // What a map leaves out lies where it usually does.
    const isUsual = ({ datatype }, i) => masks.length > 0 && datatype === (i && 100 + i);
    const told = [...[drawn, ...masks].filter((on, i) => !isUsual(on, i)), ...(conflicts ? [conflicts] : [])];
    for (const { layer, datatype } of told) {
      const pair = new RegExp(`(?<![\\w.+-])0*${layer}(,\\d+)*[^\\w.+-]+0*${datatype}(?![\\w.])`);
      assert.ok(
        own.some((rest) => pair.test(rest)),
        `${name} is not on ${layer}/${datatype}`,
      );
    }
  }
  // Nothing is lost: the numbers of a line in the plain form are read, or known to be left out.
  const rows = lines.filter(isAscii).map(wordsIn);
  for (const [name, purpose, ...numbers] of rows) {
    if (purpose !== 'drawing' || !/^\w+ \d+,\d+$/.test(`${name} ${numbers}`)) continue;
    assert.ok(
      numbersOf(map.find((entry) => entry.name === name)).some(
        ({ layer, datatype }) => layer === +numbers[0] && datatype === +numbers[1],
      ),
    );
  }
  // Masks 3 and 4 need no line where they are the usual ones.
  const isTold = ({ mask, datatype }) => mask < 3 || datatype % 100 !== mask;
  const meaningOf = (layers) => layers.map((entry) => [entry.name, numbersOf(entry).filter(isTold), entry.conflicts]);
  assert.deepEqual(meaningOf(readLayerMap(source(writeLayerMap(map)))), meaningOf(map));
}

export default { name: 'layer-map', seeds, mutations: TEXT_MUTATIONS, read: (file) => readLayerMap(file), verify };
