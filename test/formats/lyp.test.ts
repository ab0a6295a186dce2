import { describe, expect, it } from 'vitest';
import { layerKey } from '../../src-main/formats/gds/figure.ts';
import { writeLayerMap, writeLayerProperties } from '../../src-main/formats/layer-map.ts';
import { readLayerMap } from '../../src-main/formats/read-layer-map.ts';
import { readSource } from '../../src-main/runtime/read-source.ts';
import { data } from '../support/libraries.ts';
import { withShared } from '../support/outside.ts';

const read = (text) => readLayerMap({ name: 'in.lyp', bytes: Buffer.from(text) });
const drawn = (map) => map.map(({ name, drawn }) => `${name} ${layerKey(drawn)}`);
const entry = (name, source, members = [], tag = 'properties') =>
  `<${tag}>\n<fill-color/><name>${name}</name>\n<source>${source}</source>${members.join('')}</${tag}>\n`;
const member = (name, source, members) => entry(name, source, members, 'group-members');
const tab = (...entries) => `<layer-properties>\n${entries.join('')}<name>Tab</name></layer-properties>`;

describe('a .lyp', () => {
  it.each([
    ['M1.drawing - 19/0', '19/0@1'],
    ['M1 drawing 19/0', '19/0@1'],
    ['M1_drawing', '19/0'],
    ['M1 (19/0)', '19/0@*'],
    ['19/0 - M1', '19'],
    ['M 1', "19/0@1 (r90 *1 0,0) [#1=='2'] #0..3"],
    ['M1 - 7/7', '19/0@1'],
    ['', 'M1 19/0@1'],
    ['', "'M1.drawing' 19/0@1"],
    ['&#77;<!-- one --><![CDATA[1]]>', '19/0@1'],
  ])('names M1 on 19/0 as "%s" from "%s"', (name, source) => {
    expect(drawn(read(`<?xml version="1.0"?>\n${tab(entry(name, source))}`))).toEqual(['M1 19/0']);
  });

  it('has groups, whose members take what their source leaves open', () => {
    const m3 = member('M3', '30/*@1', [member('pin', '*/251@*'), member('drawing', '*/2@*')]);
    const metals = entry('Metals', '*/*@*', [member('a&amp;b', '20/0@1'), m3]);
    expect(drawn(read(tab(metals)))).toEqual(['a&b 20/0', 'M3 30/2']);
  });

  it('passes over what has no name or no number, and takes no other purpose for metal', () => {
    const others = [entry('', '5/0@1'), entry('V1', 'V1@1'), entry('all', '*/*@*'), entry('third', '%3@1')];
    const [m1, ...rest] = read(
      tab(entry('M1.mask', '19/20'), entry('M1.pin', '19/16'), entry('M1', '19/0'), ...others),
    );
    expect([drawn([m1]), m1.alsoOn, rest]).toEqual([['M1 19/0'], undefined, []]);
    expect(m1.unread).toEqual([{ layer: 19, datatype: 20, purpose: 'mask', place: 'in.lyp:2' }]);
  });

  it('takes each layer from the first tab and layout that names it', () => {
    const tabs = [tab(entry('M1', '3/0@2'), entry('M1', '19/0@1')), tab(entry('M1', '4/0'), entry('M2', '20/0'))];
    const map = read(`<layer-properties-tabs>${tabs.join('')}</layer-properties-tabs>`);
    expect([drawn(map), map[0].alsoOn]).toEqual([['M1 19/0', 'M2 20/0'], undefined]);
  });

  it('that Sidewall wrote means the same as the map beside it', () => {
    const map = read('M1 drawing 19 0\nM1 drawing 19 5\nM1 mask1 19 7\nM1 mask2 19 8\nM1 conflict 19 9\nV1 21/0');
    expect(read(writeLayerProperties(map))).toEqual(read(writeLayerMap(map)));
  });

  it.each([
    ['is cut off', tab(entry('M1', '19/0')).slice(0, -19), /in\.lyp:5: the file ends inside <layer-properties>/],
    ['has crossed tags', '<layer-properties>\n<name></source>', /in\.lyp:2: <\/source> closes nothing/],
    ['has a stray bracket', tab(entry('a < b', '19/0')), /in\.lyp:3: this is not valid XML/],
    ['is other XML', '<technology/>', /has no <layer-properties>/],
    ['names no layer', tab(entry('', '19/0@1')), /none of its layers has both a name and a number/],
    ['has too large a number', tab(entry('M1', '70000/0')), /in\.lyp:2: M1 is on 70000\/0/],
    ['is nested without end', '<a>'.repeat(100), /nested more than 64 deep/],
  ])('is refused if it %s', (_, text, message) => expect(() => read(text)).toThrow(message));
});

withShared("FreePDK45's .lyp", () => {
  it('has the layers of Nangate45', () => {
    expect(drawn(readLayerMap(readSource(data('nangate45/FreePDK45.lyp'))))).toEqual(
      expect.arrayContaining(['nwell 3/0', 'active 1/0', 'poly 9/0', 'contact 10/0', 'metal1 11/0', 'metal10 29/0']),
    );
  });
});
