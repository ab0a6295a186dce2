import { describe, expect, it } from 'vitest';
import { rulesToJson } from '../../src-main/formats/rules/schema.ts';
import { ruleRows, rulesText } from '../../src-main/formats/rules/write.ts';
import { loadLef } from '../../src-main/runtime/library/load.ts';
import { accessRulesOf } from '../../src-main/db/rules.ts';
import { jsonOf, textsOf } from '../../src-renderer/views/rules/fields.ts';
import { RULES_JSON } from '../support/cells.ts';
import { cellLef, macro, obs, source, TECH } from '../support/files.ts';

const deckOf = (rules, tech = TECH, cells = macro('INV')) =>
  loadLef({ lef: [source(tech, 'tech.lef'), source(cellLef(cells))], gds: [], rules }).deck;
const read = (text) => rulesToJson(deckOf(source(text, 'my.json')).rules);
const TEXT = JSON.stringify(RULES_JSON, null, 2);

describe('a rules file', () => {
  it("gives the paper's line-end rules for the paper's process", () => {
    expect(read(TEXT).access).toMatchObject({
      onTrackSpace: 32,
      offTrackOverlap: 58,
      offTrackSpace: 22,
      offTrackOffset: 44,
    });
  });

  it('lets a rule override the process', () => {
    expect(read(TEXT.replace('"escape"', '"onTrackSpace": 40, "escape"')).access).toMatchObject({
      onTrackSpace: 40,
      offTrackOverlap: 58,
    });
  });

  it("may give the routing methods' distances, on which pin access does not depend", () => {
    const keys = { sameMaskSpacing: 60, opcSpacing: 100, forbiddenSpacing: 80, stitchOverlap: 10 };
    const text = JSON.stringify({ ...RULES_JSON, access: { ...RULES_JSON.access, ...keys } });
    const [{ rules }, plain] = [text, TEXT].map((own) => deckOf(source(own, 'my.json')));
    expect(rulesToJson(rules).access).toMatchObject(keys);
    expect(JSON.stringify(accessRulesOf(rules))).toBe(JSON.stringify(accessRulesOf(plain.rules)));
  });

  it('may have comments, trailing commas, CRLF and a byte-order mark', () => {
    expect(
      read(`\ufeff// µm? No: nm.\r\n${TEXT.replace('"step": 2', '"step": 2, /* fine */').replaceAll('\n', '\r\n')}`),
    ).toEqual(read(TEXT));
  });

  it.each([
    ['"minLength"', '"minLenght"', /^my\.json:\d+: "access.minLenght" is no rule.\nDid you mean "access.minLength"/],
    ['"grid": 1', '"grid": 1, "escape": 5', /^my\.json:2: .*\nDid you mean "access.escape"/],
    [
      '"sameMaskSpacing": 49',
      '"sameMaskSpacing": 0.049',
      /^my\.json:11: "pins.sameMaskSpacing" is 0.049, which looks like µm: rules are in nm, so write 49/,
    ],
    ['"size": 24', '"size": 0.024', /"via.size" is 0.024, which looks like µm/],
    ['"grid": 1', '"grid": 0.001', /^my\.json:2: "grid" is 0.001, which looks like µm/],
    ['"escape": 60', '"escape": "60"', /"access.escape" must be a number of nm/],
    ['"escape": 60', '"escape": -60', /"access.escape" must not be negative/],
    ['"escape": 60,', '', /"access.escape" is missing/],
    ['"size": 24,', '', /"via.size" is missing/],
    [/"process": {[^}]*},/, '', /"access.onTrackSpace" is missing.\nGive it, or give "process"/],
    ['"horizontal"', '"across"', /"access.direction" must be "horizontal" or "vertical"/],
    ['"M2"', '"metal2"', /^my\.json:\d+: "access.layer" is "metal2", which no LEF file defines/],
    ['"V1"', '"M2"', /"via.layer" is "M2", which is not a cut layer/],
    ['"pitch": 48', '"pitch": 24', /"access.pitch" \(24\) must exceed/],
    ['"escape"', '"sameMaskSpacing": 20, "escape"', /"access.sameMaskSpacing" \(20\) is less than the space between/],
    ['"escape"', '"sameMaskSpacing": 60, "opcSpacing": 50, "escape"', /"access.opcSpacing" \(50\) is less than/],
    ['"period": 48', '"period": 20', /two tracks 20 nm apart/],
    ['"grid": 1', '"grid": 5', /"via.step" \(2\) must be a multiple of "grid"/],
    ['"grid": 1', '"grid": 1, "grid": 2', /^my\.json:2: "grid" is given twice/],
    ['"grid": 1,', '"grid": 1', /^my\.json:3: this is not valid JSON: comma expected/],
    [/"via"[^]*/, '', /^my\.json:13: this is not valid JSON: it ends too early/],
    [/^[^]*$/, '[]', /^my\.json:1: a rules file holds one JSON object/],
    [/^[^]*$/, ' ', /^my\.json:1: this is not valid JSON/],
  ])('is refused with %s as %s', (from, to, message) => expect(() => read(TEXT.replace(from, to))).toThrow(message));
});

describe('further patterned layers', () => {
  const M3 = 'LAYER M3 TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 0.048 ; WIDTH 0.024 ; END M3\n';
  const wires = { layer: 'M3', direction: 'vertical', width: 24, pitch: 48, minLength: 50 };
  const withRouting = (...routing) =>
    deckOf(source(JSON.stringify({ ...RULES_JSON, routing }), 'my.json'), TECH.replace('VIA V12', `${M3}VIA V12`));

  it('take their line ends from the process, and survive printing and the Rules view', () => {
    const deck = withRouting({ ...wires, offTrackSpace: 30, escape: 40, stitchOverlap: 10 });
    const json = rulesToJson(deck.rules);
    expect(json.routing).toMatchObject([{ ...wires, onTrackSpace: 32, offTrackSpace: 30, stitchOverlap: 10 }]);
    expect([JSON.parse(rulesText(deck, false)), JSON.parse(jsonOf(textsOf(json), json))]).toEqual([json, json]);
  });

  it.each([
    [[{ ...wires, layer: 'M9' }], /"M9", which no LEF file defines.\nChoose from M3/],
    [[{ ...wires, layer: 'M2' }], /"M2", which is no routing layer above the access layer/],
    [[wires, wires], /lists M3 twice/],
    [[{ ...wires, pitch: 24 }], /"routing.pitch" of M3 \(24\) must exceed/],
  ])('are refused as %j', (routing, message) => expect(() => withRouting(...routing)).toThrow(message));

  it('are left out of a preset where the LEF stops at the access layer', () =>
    expect(deckOf('asap7').rules.routing).toBeUndefined());
});

describe('auto', () => {
  it('derives a deck from the LEF, with a reason for every value, and prints it as a rules file', () => {
    const deck = deckOf('auto');
    const json = rulesToJson(deck.rules);
    expect(json).toMatchObject({
      grid: 1,
      pins: { layer: 'M1', sameMaskSpacing: 49 },
      via: { layer: 'V1', size: 24, pinEnclosure: [0, 2], wireEnclosure: 6, minDistance: 48 },
      access: {
        layer: 'M2',
        direction: 'horizontal',
        width: 24,
        pitch: 48,
        tracks: { period: 48, offsets: [24] },
        offTrackOverlap: 58,
      },
    });
    expect(Object.keys(deck.reasons)).toEqual(ruleRows(json).map(([key]) => key));
    expect([read(rulesText(deck, true)), JSON.parse(rulesText(deck, false))]).toEqual([json, json]);
  });

  it('moves the tracks, and then lessens the enclosure, when the pins need it', () => {
    const pins = (y0, y1) => macro('INV', { a: `RECT 0.012 ${y0} 0.036 ${y1} ;`, y: `RECT 0.06 ${y0} 0.084 ${y1} ;` });
    const chosen = (cells) => rulesToJson(deckOf('auto', TECH, cells).rules);
    expect(chosen(pins(0.082, 0.11))).toMatchObject({
      via: { pinEnclosure: [0, 2] },
      access: { tracks: { offsets: [0] } },
    });
    expect(chosen(pins(0.06, 0.084))).toMatchObject({
      via: { pinEnclosure: [0, 0] },
      access: { tracks: { offsets: [24] } },
    });
  });

  it("takes the tracks from the cells' own wires, in whatever rectangles they are drawn", () => {
    const tracks = (...rects) => {
      const extra = obs(rects.map(([y0, y1]) => `RECT 0.1 ${y0} 0.2 ${y1} ;`).join(' '), 'M2');
      return rulesToJson(deckOf('auto', TECH, macro('INV', { extra })).rules).access.tracks.offsets;
    };
    expect([tracks([0.1, 0.124]), tracks([0.1, 0.11], [0.11, 0.124])]).toEqual([[16], [16]]);
  });

  it('says what the LEF lacks', () => {
    expect(() => deckOf('auto', TECH.replace(/LAYER V1\n[^]*END V12/, ''))).toThrow(
      /^tech\.lef.*no cut layer and routing layer above M1/,
    );
  });

  it('refuses a preset for another technology', () => {
    expect(() => deckOf('nangate45')).toThrow(/preset nangate45.*"metal1", which no LEF file defines/);
  });
});

describe('a deck and its library', () => {
  const withM2 = (more) => TECH.replace('END M2', `${more}\nEND M2`);
  const rowPitch = (edge) => withM2(`PROPERTY LEF58_PITCH "PITCH 0.048 FIRSTLASTPITCH ${edge} ;" ;`);
  const wired = (y) => macro('INV', { extra: obs(`RECT 0.1 ${(y - 12) / 1000} 0.2 ${(y + 12) / 1000} ;`, 'M2') });
  const tracks = (...inputs) => rulesToJson(deckOf('auto', ...inputs).rules).access.tracks;
  const load = (rules, tech = TECH, cells = macro('INV')) =>
    loadLef({ lef: [source(tech), source(cellLef(cells))], gds: [], rules });
  const sameMask = TECH.replace('END M1', 'MASK 2 ; PROPERTY LEF58_SPACING "SPACING 0.07 SAMEMASK ;" ;\nEND M1');

  it("take LEF58_PITCH only where it suits the row and the cells' wires", () => {
    expect(tracks(rowPitch(0.048), wired(96))).toEqual({ period: 288, offsets: [48, 96, 144, 192, 240] });
    expect(tracks(rowPitch(0.048), wired(120))).toEqual({ period: 48, offsets: [24] });
    expect(tracks(rowPitch(0.06))).toEqual({ period: 48, offsets: [24] });
  });

  it('have the same tracks in each row, where that is no whole number of pitches', () => {
    const taller = (text) => text.replace('BY 0.288', 'BY 0.3');
    expect(tracks(taller(TECH), taller(macro('INV')))).toEqual({ period: 300, offsets: [30, 78, 126, 174, 222, 270] });
  });

  it("keep the LEF's spacing on one mask, whether derived or given", () => {
    const given = load(source(TEXT), sameMask);
    expect([given.deck, deckOf('auto', sameMask)].map(({ rules }) => rulesToJson(rules).pins.sameMaskSpacing)).toEqual([
      70, 70,
    ]);
    expect(given.notes).toContainEqual(expect.stringContaining('SAMEMASK'));
  });

  it('have adjacent tracks even if the pitch is given too small', () => {
    const { deck, notes } = load(source(TEXT.replace('"pitch": 48', '"pitch": 40')));
    expect(deck.rules).toEqual(deckOf(source(TEXT)).rules);
    expect(notes).toContainEqual(expect.stringMatching(/"access.pitch" is taken to be the 48 nm between the tracks/));
  });

  it('say how a preset does not fit, and auto then passes it over', () => {
    const tech = TECH.replaceAll('0.024', '0.018')
      .replaceAll('PITCH 0.048', 'PITCH 0.036')
      .replace('BY 0.288', 'BY 0.27');
    const on = (y) =>
      macro('INV', { extra: obs(`RECT 0.1 ${(y - 9) / 1000} 0.2 ${(y + 9) / 1000} ;`, 'M2') }).replace(
        'BY 0.288',
        'BY 0.27',
      );
    expect(load('auto', tech, on(81))).toMatchObject({ deck: { name: 'asap7' }, notes: [] });
    expect(load('auto', tech, on(90)).deck.source).toBe('derived');
    expect(load('asap7', tech, on(90)).notes).toEqual([
      expect.stringMatching(/asap7 preset does not fit.*own M2 wires/),
    ]);
    expect(load('asap7', tech.replace('BY 0.27', 'BY 0.216')).notes).toEqual([
      expect.stringContaining('a row is 216 nm high'),
    ]);
  });
});
