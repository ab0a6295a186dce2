import { describe, expect, it } from 'vitest';
import { checkDrawing } from '../../src-main/check/edit/drawing.ts';
import { applyEdit, contactBox } from '../../src-main/db/edit.ts';
import { devicesFinder } from '../../src-main/formats/gds/cell-devices.ts';
import { contactsOf } from '../../src-main/formats/gds/devices.ts';
import { figuresAndLabels } from '../../src-main/formats/gds/flatten.ts';
import { resource } from '../../src-main/formats/rules/presets.ts';
import { holdsPoint } from '../../src-main/geometry/rect.ts';
import { loadLibrary } from '../../src-main/runtime/library/load.ts';
import { withEditsWritten } from '../../src-main/runtime/library/write-edits.ts';
import { box, macroText, REDRAWN_AND2 } from '../support/edits.ts';
import { gds, source } from '../support/files.ts';

const demo = (name) => resource(`demo/${name}`);
const inputs = { lef: [demo('tech.lef'), demo('cells.lef')], gds: [demo('cells.gds')], rules: 'auto' };
const loaded = loadLibrary(inputs);
const { library, layouts, deck } = loaded;
const terms = { rules: deck.rules, technology: library.technology, contacts: [] };
const devicesIn = ({ layouts }) => devicesFinder(layouts, library.technology, deck.rules);
const and2 = ({ library }) => library.cells.find(({ name }) => name === 'AND2_X1');
const [cell, devices] = [and2(loaded), devicesIn(loaded)(and2(loaded))];

const contact = (x, y, key = '18/0') => contactBox(key, box(null, [x, y, x + 20, y + 20]).rect);
const [A, B] = [box('A', [84, 156, 108, 324]), box('B', [180, 156, 204, 324])];
const found = (removed, added, options = { devices }) =>
  checkDrawing(cell, { removed, added }, { ...terms, ...options }).map(({ message }) => message);

describe('an edit, by extraction', () => {
  it('passes a cell whose nets are drawn again on other contacts, with a jumper', () => {
    expect(found(REDRAWN_AND2.removed, REDRAWN_AND2.added)).toEqual([]);
  });

  it.each([
    ['a contact that is left out', [contact(86, 254)], [], /^A is split into 2/],
    [
      'an inner net that loses a diffusion',
      [contact(38, 494), contact(38, 110), contact(38, 158)],
      [],
      /^The wire .* split/,
    ],
    ['a tie to a rail that is lost', [contact(230, 62)], [], /^VSS is split/],
    [
      'two pins that swap gates',
      [A, B],
      [
        { ...A, pin: 'B' },
        { ...B, pin: 'A' },
      ],
      /^Short between A and B/,
    ],
    ['a pin that becomes an obstruction', [A], [{ ...A, pin: null }], /^A has no metal left/],
    ['a part of a pin on nothing', [], [box('A', [132, 204, 156, 324])], /^A is split/],
    ['an obstruction that touches a pin', [], [box(null, [84, 132, 108, 168])], /^Short between A and an obs/],
    ['a contact onto the next diffusion', [], [contact(230, 398)], /^Short between VDD and the wire/],
    ['a contact without metal', [], [contact(134, 110)], /at \(144, 120\) is not covered/],
    ['a contact half off its poly', [contact(86, 254)], [contact(80, 290)], /not wholly on a conductor/],
    ['a contact over a channel', [], [contact(86, 160)], /not wholly on a conductor/],
    ['a contact that touches a kept one', [], [contact(86, 274)], /touches another/],
    ['two new contacts that touch', [contact(86, 254)], [contact(86, 210), contact(86, 230)], /touches another/],
    ['the removal of a contact that is not there', [contact(86, 210)], [], /is not in the GDSII/],
    ['a contact on another layer', [], [contact(86, 210, '7/0')], /is on no contact layer/],
  ])('finds %s', (_, removed, added, message) => {
    expect(found(removed, added)).toContainEqual(expect.stringMatching(message));
  });

  it('passes no moved contact where the devices are not known', () => {
    expect(found([contact(86, 254)], [contact(86, 210)])).toEqual([]);
    expect(found([contact(86, 254)], [contact(86, 210)], {})).toEqual([expect.stringMatching(/cannot be checked/)]);
  });
});

describe('a redrawn cell in the files', () => {
  const edits = new Map([['AND2_X1', REDRAWN_AND2]]);
  const written = withEditsWritten(loaded, edits);

  it('has the devices and contacts that the edit gives before it is written, and no contact in its LEF', () => {
    const draft = applyEdit(cell, REDRAWN_AND2);
    expect(written.editViolations).toEqual([]);
    expect(and2(written).edited).toBe('geometry');
    const { layers } = devicesIn(written)(and2(written)).drawing;
    expect(layers).toEqual(devicesIn(loaded)(draft).drawing.layers);
    expect(layers).toEqual({
      ...devices.drawing.layers,
      ...Object.fromEntries(['contact', 'M1', 'V1', 'M2'].map((name) => [name, layers[name]])),
    });
    const contacts = contactsOf(written.layouts, 'M1', 'AND2_X1').map(String).sort();
    expect(contacts).toEqual(contactsOf(layouts, 'M1', 'AND2_X1', draft.movedContacts).map(String).sort());
    expect(contacts).toContain(String(contact(86, 206).rect));
    expect(contacts).not.toContain(String(contact(86, 254).rect));
    expect(macroText(written, 'AND2_X1')).toMatch(/OBS[^]*LAYER V1[^]*LAYER M2/);
    expect(macroText(written, 'AND2_X1')).not.toMatch(/contact/);
  });

  it('keeps each label on its net, and drops one that new metal would capture', () => {
    const { file, end } = layouts.gds.structures.get('AND2_X1');
    const more = [gds.label([48, 288], 'inner'), gds.label([264, 408], 'inner'), gds.label([168, 360], 'note')];
    const bytes = Buffer.concat([file.bytes.subarray(0, end - 4), ...more, file.bytes.subarray(end - 4)]);
    const edit = {
      ...REDRAWN_AND2,
      added: [...REDRAWN_AND2.added, box('B', [156, 348, 204, 372]), box('B', [180, 300, 204, 372])],
    };
    const after = loadLibrary({ ...inputs, gds: [source(bytes)], edits: new Map([['AND2_X1', edit]]) });
    const { structure, toCell } = after.layouts.cells.get('AND2_X1');
    const labels = figuresAndLabels(after.layouts.gds, structure, toCell).labels.map(({ item }) => item);
    const { pins, obstructions } = and2(after);
    const netAt = (point) =>
      [...pins, { name: 'inner', shapes: obstructions }].find(({ shapes }) =>
        shapes.some(({ layer, rects }) => layer === 'M1' && holdsPoint(rects, point)),
      )?.name;
    expect(labels.map(({ element }) => element.text).sort()).toEqual(['A', 'B', 'VDD', 'VSS', 'Y', 'inner', 'inner']);
    expect(labels.map(({ point }) => netAt(point))).toEqual(labels.map(({ element }) => element.text));
  });

  it('is refused by a GDSII that lacks its contacts, and without one', () => {
    expect(() => withEditsWritten(written, new Map([['AND2_X1', { removed: [contact(86, 254)], added: [] }]]))).toThrow(
      /no longer has the contacts/,
    );
    expect(() => loadLibrary({ ...inputs, gds: [], edits })).toThrow(/no longer has the contacts/);
  });
});
