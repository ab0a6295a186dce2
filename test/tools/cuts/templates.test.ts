import { expect, test } from 'vitest';
import { fromNm, toNm } from '../../../src-main/base/units.ts';
import { defaultTemplates, readTemplates } from '../../../src-main/tools/cuts/read-templates.ts';
import { source } from '../../support/files.ts';

const rules = { grid: fromNm(1), cutLength: fromNm(18), holePitch: fromNm(36) };
const inNm = (templates) => templates.map(({ holes }) => holes.map(([step, at]) => `${step},${toNm(at)}`).join(' '));
const read = (text) => readTemplates(source(text, 't.json'), rules);
/** The second template is on line 3. */
const withSecond = (text) => `{ "templates": [\n{ "name": "one", "holes": [[0, 0]] }, // a comment\n${text},\n] }`;

test('the default set follows the hole pitch', () => {
  const sets = inNm(readTemplates(defaultTemplates(), { ...rules, holePitch: fromNm(40) }));
  expect(sets).toEqual(['0,0', '0,0 1,0', '0,0 1,0 2,0', '0,0 0,40 1,0 1,40', '0,0 0,40']);
});

test('holes may be listed in any order and from any origin, and are not mirrored', () => {
  const templates = read(withSecond('{ "holes": [[0, -10], [-1, 10]] }, { "holes": [[0, 0], [1, 20]] }'));
  expect(inNm(templates)).toEqual(['0,0', '0,20 1,0', '0,0 1,20']);
  expect(templates[1].name).toBe('template 2');
});

test.each([
  ['{ "holes": [[0, 0], [0, 10]] }', 'would overlap'],
  ['{ "holes": [[0, 0], [0, 18]] }', 'would touch'],
  ['{ "holes": [[0, 0], [0, 1]] }', '"unit": "holePitch"'],
  ['{ "holes": [[1, 5], [1, 5]] }', 'given twice'],
  ['{ "holes": [[2, 7]] }', 'the same holes as "one"'],
  ['{ "name": "one", "holes": [[0, 0], [1, 0]] }', 'two templates are named'],
  ['{ "holes": [[0, 0], [1.5, 0]] }', 'whole tracks'],
  ['{ "holes": [[0, 0], [1, 20.5]] }', 'off the grid of 1 nm'],
  ['{ "holes": [[0, 0], [0, 0.036]] }', 'write 36'],
  ['{ "hoels": [[0, 0], [1, 0]] }', 'Did you mean "templates.holes"'],
  ['{ "holes": [[0, 0], [1]] }', 'pairs of numbers'],
  ['{ "holes": [[0, 0], [1, "36nm"]] }', 'without quotes or units'],
  ['{ "holes": [] }', 'at least one hole'],
  ['{ "name": "none" }', 'is missing'],
  ['{ "holes" [[0, 0]] }', 'not valid JSON'],
])('%s is refused, with its line', (text, cause) => {
  expect(() => read(withSecond(text))).toThrow(/^t\.json:3: /);
  expect(() => read(withSecond(text))).toThrow(cause);
});

test.each([
  ['{ "templates": [{ "holes": [[0, 0], [1, 0]] }] }', 'no template has a single hole'],
  ['{ "templates": [] }', 'no template has a single hole'],
  ['{ "unit": "um", "templates": [] }', 'must be "nm" or "holePitch"'],
  ['[]', 'holds one JSON object'],
])('%s is refused', (text, cause) => expect(() => read(text)).toThrow(cause));
