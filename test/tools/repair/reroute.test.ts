import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromNm } from '../../../src-main/base/units.ts';
import { checkDrawing } from '../../../src-main/check/edit/drawing.ts';
import { applyEdit, contactsOn } from '../../../src-main/db/edit.ts';
import { readLef } from '../../../src-main/formats/lef/read.ts';
import { squaredDistance } from '../../../src-main/geometry/rect.ts';
import { analyseAccess } from '../../../src-main/tools/access/engine/index.ts';
import { analyseFeatures } from '../../../src-main/tools/coloring/engine/features.ts';
import { CellUnderRepair } from '../../../src-main/tools/repair/engine/cell-under-repair.ts';
import { contactRulesOf } from '../../../src-main/tools/repair/engine/reroute/contact-rules.ts';
import { DesignRules } from '../../../src-main/tools/repair/engine/reroute/design-rules.ts';
import { rerouteCell } from '../../../src-main/tools/repair/engine/reroute/index.ts';
import { Layout } from '../../../src-main/tools/repair/engine/reroute/layout.ts';
import { featureOf, METAL } from '../../../src-main/tools/repair/engine/reroute/model.ts';
import { selectRoutes } from '../../../src-main/tools/repair/engine/reroute/select.ts';
import { cellOf, HEIGHT, m1, rails, rect, rulesWith } from '../../support/cells.ts';
import { cellLef, macro, source, TECH } from '../../support/files.ts';
import { runs } from '../../support/runs.ts';

const rules = rulesWith();
const { technology } = readLef([source(TECH + cellLef(macro('ANY')))]);
const LAYERS = ['M1', 'V1', 'M2'];
const STACK = {
  well: 'well',
  active: 'active',
  poly: 'poly',
  links: [
    ['active', 'CT'],
    ['CT', 'M1'],
    ['M1', 'V1'],
    ['V1', 'M2'],
  ],
};
const rects = (list) => list.map((corners) => rect(...corners));
const baseInput = (cell) => ({ cell, rules, technology, margins: [], rails: { ground: 1, power: 1 }, method: 'joint' });

/** A cell whose wires join islands of diffusion. A contact is given by its lower left corner. */
function inputOf({ width = 400, pins = {}, wires = [], islands, contacts }) {
  const drawn = Object.fromEntries(Object.entries(pins).map(([name, own]) => [name, own.map((one) => m1(one))]));
  const lef = cellOf({ width, pins: { ...rails(width), ...drawn }, obstructions: wires.map((one) => m1(one)) });
  const layout = [...lef.pins.flatMap(({ shapes }) => shapes), ...lef.obstructions];
  const cuts = rects(contacts.map(([x, y]) => [x, y, x + 24, y + 24]));
  const layers = {
    active: rects(islands),
    CT: cuts,
    M1: layout.flatMap((shape) => shape.rects),
    V1: [],
    M2: [],
    poly: [],
  };
  const labels = lef.pins.map(({ name, shapes }) => ({ text: name, layer: 'M1', at: shapes[0].rects[0].slice(0, 2) }));
  const devices = {
    drawing: { width: fromNm(width), height: fromNm(HEIGHT), layers, labels },
    stack: STACK,
    contactLayers: [{ name: 'CT', key: '9/0' }],
    layers: { '1/0': layers.active },
  };
  const underlayers = { ...devices, contactRules: contactRulesOf([devices], LAYERS) };
  return { ...baseInput({ ...lef, layout }), contacts: cuts, underlayers, mayCut: false };
}

function expectCured(input, repair) {
  const { cell, contacts, underlayers: devices } = input;
  const edited = applyEdit(cell, repair.edit);
  expect(checkDrawing(cell, repair.edit, { rules, technology, contacts, devices })).toEqual([]);
  expect(analyseFeatures(edited, rules.pins).conflictsSame).toBe(0);
  expect(analyseAccess(edited, rules, { method: 'joint', engine: 'native' }).valid).toBeGreaterThan(0);
}

describe('the reroute', () => {
  it('draws one net of an odd cycle again, and leaves the others as they are', () => {
    const input = inputOf({
      wires: [
        [50, 84, 250, 108],
        [50, 132, 138, 156],
        [162, 132, 250, 156],
      ],
      islands: [50, 114, 162, 226].map((x) => [x, 132, x + 24, 220]).concat([50, 226].map((x) => [x, 84, x + 24, 108])),
      contacts: [50, 114, 162, 226].map((x) => [x, 132]).concat([50, 226].map((x) => [x, 84])),
    });
    const repair = rerouteCell(input);
    expectCured(input, repair);
    expect(repair).toMatchObject({ before: 1, after: 0, redraw: { jumpers: [0, 0], contacts: [6, 6] } });
    expect(repair.redraw.nets).toHaveLength(1);
    expect(contactsOn(repair.edit.added, '9/0').length).toBeGreaterThan(0);
  });

  it('gives access to a pin that lies between the tracks', () => {
    const input = inputOf({
      pins: { A: [[100, 110, 180, 134]] },
      islands: [[100, 110, 124, 134]],
      contacts: [[100, 110]],
    });
    expect(analyseAccess(input.cell, rules, { method: 'joint', engine: 'native' }).valid).toBe(0);
    const repair = rerouteCell(input);
    expectCured(input, repair);
    expect(repair.redraw.hitPoints[1]).toBeGreaterThan(0);
  });

  it('does not call a cell impossible that merely resists', () => {
    // Metal without contacts is not understood, and so stays.
    const wires = [
      [50, 84, 250, 108],
      [50, 132, 138, 156],
      [162, 132, 250, 156],
    ];
    expect(rerouteCell(inputOf({ wires, islands: [], contacts: [] }))).toMatch(/1 violation.*may still exist/);
  });
});

describe("the rules of a library's contacts", () => {
  it('are the least that it draws', () => {
    const { underlayers } = inputOf({
      wires: [[44, 100, 200, 124]],
      islands: [
        [47, 90, 77, 150],
        [100, 80, 160, 150],
      ],
      contacts: [
        [50, 100],
        [110, 100],
      ],
    });
    expect(underlayers.contactRules.CT).toMatchObject({
      size: rect(24, 24),
      spacing: fromNm(36),
      enclosure: { around: 0, along: fromNm(6) },
      landings: { active: { enclosure: { around: fromNm(3), along: fromNm(10) }, spacing: fromNm(26) } },
    });
  });
});

describe('the choice among listed routes', () => {
  const designRules = new DesignRules(new CellUnderRepair(baseInput(cellOf({ width: 400 }))), []);
  const wire = fc.record({ x: fc.nat(4), y: fc.nat(3), length: fc.nat(2), cost: fc.nat(9) });
  const nets = fc.array(fc.array(wire, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 5 });
  const rectOf = ({ x, y, length }) => rect(48 * x, 48 * y, 48 * (x + length) + 24, 48 * y + 24);

  function leastCost(listed, chosen = []) {
    if (chosen.length === listed.length) return chosen.reduce((total, { cost }) => total + cost, 0);
    const fits = (one) =>
      chosen.every(
        (other) => squaredDistance(rectOf(one), rectOf(other)) >= fromNm(one.mask === other.mask ? 49 : 24) ** 2,
      );
    const options = listed[chosen.length].flatMap((one) => [0, 1].map((mask) => ({ ...one, mask })));
    return Math.min(...options.filter(fits).map((one) => leastCost(listed, [...chosen, one])));
  }

  it('costs what the best of all combinations does', () => {
    const property = fc.property(nets, (wires) => {
      const costs = new Map();
      const listed = wires.map((own, net) =>
        own.map((one) => {
          const route = [featureOf(net, METAL, 'new', [rectOf(one)])];
          costs.set(route, one.cost);
          return route;
        }),
      );
      const goal = { costOf: (route) => costs.get(route), cutCost: 1, bound: 100, work: 1e6, refused: [] };
      const selection = selectRoutes(listed, new Layout(designRules), goal);
      expect(selection?.routes.reduce((total, route) => total + costs.get(route), 0) ?? Infinity).toBe(
        leastCost(wires),
      );
    });
    fc.assert(property, { numRuns: runs(150, 2000) });
  });
});
