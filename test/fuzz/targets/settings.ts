// The files of settings that users type: rules, DSA templates, yield models, hotspot patterns and waivers.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fromNm } from '../../../src-main/base/units.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { readRules } from '../../../src-main/formats/rules/read.ts';
import { rulesToJson } from '../../../src-main/formats/rules/schema.ts';
import { readWaivers, Waivers } from '../../../src-main/formats/waivers.ts';
import { readTemplates } from '../../../src-main/tools/cuts/read-templates.ts';
import { readYieldModel } from '../../../src-main/tools/patterning/overlay/model.ts';
import { readHotspots } from '../../../src-main/tools/vias/read-hotspots.ts';
import { RULES_JSON } from '../../support/cells.ts';
import { source } from '../../support/files.ts';
import { TEXT_MUTATIONS } from '../mutate.ts';
import { plainText } from '../plain-text.ts';

const resource = (name) => readFileSync(new URL(`../../../resources/${name}`, import.meta.url));
const [STRING, COMMENT] = [/("(?:[^"\\\n]|\\.)*")/, /\/\/[^\n]*|\/\*[^]*?\*\//];
const outsideStrings = (pattern) => new RegExp(`${STRING.source}|${pattern.source}`, 'g');

/** By the language's own parser. */
const plainJson = ({ bytes }) =>
  JSON.parse(
    plainText(bytes)
      .replace(outsideStrings(COMMENT), (_, string) => string ?? ' ')
      .replace(outsideStrings(/,(?=\s*[}\]])/), '$1'),
  );

const leaves = (value, path = []) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, [...path, key]))
    : [[path.join('.'), value === 0 ? 0 : value]];

const { technology } = readLef([source(String(resource('demo/tech.lef')))]);

const rules = {
  name: 'rules',
  seeds: [
    resource('rules/asap7.json'),
    `// In nm\n${JSON.stringify(RULES_JSON, null, 1).replace('"step": 2', '"step": 2, /* fine */')}`,
  ],
  read: (file) => readRules(file, technology),
  verify(read, file) {
    const { process, via, ...rest } = plainJson(file);
    const size = via.size[0] === via.size[1] ? (via.size[0] ?? via.size) : via.size;
    const have = new Map(leaves(rulesToJson(read)));
    for (const [key, value] of leaves({ ...rest, via: { ...via, size } })) assert.equal(have.get(key), value, key);
    if (process && !rest.pins.spacer) assert.equal(have.get('pins.spacer'), process.spacer);
  },
};

const HOLES = { grid: fromNm(1), cutLength: fromNm(10), holePitch: fromNm(40) };

const templates = {
  name: 'templates',
  seeds: [
    resource('templates/dsa.json'),
    '{ "templates": [{ "holes": [[3, -20]] },\n{ "holes": [[1, 30], [0, 0]] }] }\n',
  ],
  read: (file) => readTemplates(file, HOLES),
  verify(read, file) {
    const { unit, templates: listed } = plainJson(file);
    const scale = unit === 'holePitch' ? HOLES.holePitch : fromNm(1);
    const distances = (holes, by) =>
      holes.flatMap((a) => holes.map((b) => `${a[0] - b[0]} ${Math.round((a[1] - b[1]) * by)}`)).sort();
    assert.deepEqual(
      read.map(({ name, holes }) => [name, distances(holes, 1)]),
      listed.map(({ name, holes }, i) => [name ?? `template ${i + 1}`, distances(holes, scale)]),
    );
  },
};

const yieldModel = {
  name: 'yield-model',
  seeds: [
    '{\n"length": 5000, // nm\n"occupancy": 0.5,\n"rotation": [0.2, 0.02],\n"bins": [4, 3],\n"dieOrigin": [-4, 3],\n}\n',
  ],
  read: readYieldModel,
  verify: (read, file) => assert.deepEqual(new Map(leaves(read)), new Map(leaves(plainJson(file)))),
};

const hotspots = {
  name: 'hotspots',
  seeds: [resource('hotspots/illustrative.txt'), 'grid: 54x36 nm\npattern\nAA.o\n..BB # two pairs\n'],
  read: readHotspots,
  verify({ grid, patterns }, { bytes }) {
    const lines = plainText(bytes)
      .replace(/#[^\n]*/g, '')
      .split('\n')
      .map((line) => line.trim());
    const pitches = lines
      .find((line) => /^grid\b/i.test(line))
      ?.match(/[\d.]+/g)
      .map((nm) => fromNm(+nm));
    assert.deepEqual(grid, pitches && [pitches[0], pitches.at(-1)]);
    const drawings = lines
      .filter((line) => line && !/^grid\b/i.test(line))
      .join('\n')
      .split(/(?:^|\n)pattern\b[^\n]*/i)
      .slice(1);
    assert.equal(patterns.length, drawings.length);
    patterns.forEach(({ columns, rows, groups }, i) => {
      const drawn = drawings[i]
        .trim()
        .split('\n')
        .map((row) => row.replace(/\s/g, ''))
        .reverse();
      const marks = groups.map((sites) => sites.map(([column, row]) => drawn[row][column]).join(''));
      const letters = [...drawn.join('').replaceAll('.', '')].sort().join('');
      assert.deepEqual([columns, rows], [drawn[0].length, drawn.length]);
      assert.deepEqual(marks.sort(), letters.match(/o|(.)\1*/g));
    });
  },
};

const waivers = {
  name: 'waivers',
  seeds: [
    '[\n  // Known\n  { "rule": "access", "cell": "DFF*", "reason": "redrawn later" },\n]\n',
    '[{ "rule": "*", "net": "a[0]", "instance": "u/{1,2}", "where": [0, -5, 10.5, 20], "reason": "r" },\n{ "rule": "short", "cell": "X", "where": [[1, 2, 3, 4]], "reason": "s" }]',
  ],
  read: (source) => new Waivers(readWaivers(source)),
  verify(read, file) {
    const listed = plainJson(file);
    const trimmed = (value) => leaves(value).map(([, leaf]) => (typeof leaf === 'string' ? leaf.trim() : leaf));
    assert.deepEqual(trimmed(read.judgement('clean').unusedWaivers).sort(), trimmed(listed).sort());
    // Each waiver excuses a violation that has just its names.
    for (const { rule, cell, instance, net, where } of read.judgement('clean').unusedWaivers) {
      const violation = { rule, cell, instances: instance && [instance], nets: net && [net], message: '', where: [] };
      assert.ok(where?.length || read.excuses(violation));
    }
  },
};

export default [rules, templates, yieldModel, hotspots, waivers].map((target) => ({
  ...target,
  mutations: TEXT_MUTATIONS,
}));
