// The rules of the MOL stack, on the shapes of one cell.
import { pairs } from '../../../base/collections.ts';
import { clusters } from '../../../base/disjoint-sets.ts';
import { at, nm } from '../../../base/text.ts';
import { brokenLineEndRules } from '../../../check/cell/access-rules.ts';
import type { Extraction } from '../../../check/circuit/extract.ts';
import type { Circuit, Drawing } from '../../../db/circuit.ts';
import type { LineEndRules } from '../../../db/rules.ts';
import type { Violation } from '../../../db/violation.ts';
import {
  between,
  boundsOf,
  centreOf,
  grow,
  heightOf,
  meets,
  overlaps,
  squaredDistance,
  touches,
  transpose,
  widthOf,
} from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { covers, grown, subtract, union } from '../../../geometry/region.ts';
import { m2Tracks, molSite } from '../model.ts';
import type { MolLayer, MolRules } from '../model.ts';

const VERTICAL: readonly MolLayer[] = ['poly', 'CA', 'M2'];
const WIRES: readonly MolLayer[] = [...VERTICAL, 'M1'];
const CUTS: readonly MolLayer[] = ['V0', 'V1'];
const INSIDE: readonly MolLayer[] = ['active', 'CB', ...WIRES, ...CUTS];

interface Subject extends Omit<Drawing, 'layers'>, Pick<Extraction, 'netAt'> {
  rules: MolRules;
  space: number;
  /** The rectangles of each feature. */
  features: (layer: MolLayer) => Rect[][];
  rects: (layer: MolLayer) => Rect[];
}

/** The least, which is also the greatest on all layers but poly, active and the well. */
function widthOn(layer: MolLayer, { width, contactWidth, gateLength, finPitch }: MolRules): number {
  if (layer === 'poly') return gateLength;
  if (layer === 'active') return Math.min(contactWidth, finPitch);
  return ['CA', 'CB', 'V0'].includes(layer) ? contactWidth : width;
}

function violation(rule: string, layer: MolLayer, where: Rect[], cause: string): Violation {
  const places = where.map((rect) => at(centreOf(rect)));
  return { rule, layer, message: `${layer} at ${places.join(' and ')} ${cause}.`, where };
}

/** `extraction` is of the same drawing. */
export function checkMolShapes(drawing: Drawing, { circuit, netAt }: Extraction, rules: MolRules): Violation[] {
  const merged = new Map(
    Object.entries(drawing.layers).map(([layer, rects]) => [layer, clusters(union(rects), touches)]),
  );
  const features = (layer: MolLayer): Rect[][] => merged.get(layer) ?? [];
  const rects = (layer: MolLayer): Rect[] => features(layer).flat();
  const cell: Subject = { ...drawing, netAt, rules, space: rules.pitch - rules.width, features, rects };
  return [
    ...[...INSIDE, 'nwell' as const].flatMap((layer) => [...widthAndSpace(cell, layer)]),
    ...[...WIRES, ...CUTS].flatMap((layer) => [...onGrid(cell, layer)]),
    ...lineEnds(cell, 'M1'),
    ...lineEnds(cell, 'M2'),
    ...betweenLayers(cell),
    ...INSIDE.flatMap((layer) => [...margins(cell, layer)]),
    ...frame(cell, circuit.pins),
    ...strayLabels(cell, circuit.pins),
  ];
}

function* strayLabels({ labels, netAt }: Subject, pins: Circuit['pins']): Generator<Violation> {
  for (const { text, layer, at: point } of labels) {
    if (layer === 'M1' && netAt(layer, point) && pins.some(({ name }) => name === text)) continue;
    const message = `The label "${text}" at ${at(point)} is not the name of a pin over M1.`;
    yield { rule: 'label', layer, message, where: [] };
  }
}

function* widthAndSpace({ rects, rules, space }: Subject, layer: MolLayer): Generator<Violation> {
  const [all, least] = [rects(layer), widthOn(layer, rules)];
  const upright = union(all.map(transpose)).map(transpose);
  const narrow = [...all.filter((r) => widthOf(r) < least), ...upright.filter((r) => heightOf(r) < least)];
  for (const rect of narrow) yield violation('width', layer, [rect], `is narrower than ${nm(least)}`);
  for (const [a, b] of pairs(all)) {
    const gap = squaredDistance(a, b);
    if (gap >= space ** 2) continue;
    const box = between(a, b);
    const [flatX, flatY] = [Number(widthOf(box) === 0), Number(heightOf(box) === 0)];
    // Two rectangles of one feature may be near each other, if the feature fills what is between them.
    const isOpen = gap > 0 ? !covers(grown(all, flatX, flatY), grow(box, flatX, flatY)) : flatX && flatY;
    if (isOpen) yield violation('spacing', layer, [a, b], `are less than ${nm(space)} apart`);
  }
}

/** A shape as if its layer ran along x. */
const alongX = (rect: Rect, layer: MolLayer): Rect => (VERTICAL.includes(layer) ? transpose(rect) : rect);

function* onGrid({ features, rules }: Subject, layer: MolLayer): Generator<Violation> {
  const { columnPitch, pitch } = rules;
  const [isCut, width, m2] = [CUTS.includes(layer), widthOn(layer, rules), m2Tracks(rules)];
  // A longer gate is held by its space from the contacts.
  const most = layer === 'poly' && rules.keepGateLengths ? 2 * columnPitch : width;
  for (const feature of features(layer)) {
    const bounds = boundsOf(feature);
    const [run, [x, y]] = [alongX(bounds, layer), centreOf(bounds)];
    const way = isCut ? 'a square' : `one ${VERTICAL.includes(layer) ? 'vertical' : 'horizontal'} wire`;
    if (feature.length > 1 || heightOf(run) > most || (isCut && widthOf(run) > most))
      yield violation('direction', layer, [bounds], `is not ${way}, ${nm(width)} wide`);
    else if (layer !== 'M1' && x % columnPitch !== 0)
      yield violation('grid', layer, [bounds], `is off the ${nm(columnPitch)} grid`);
    else if (!VERTICAL.includes(layer) && y % pitch !== 0)
      yield violation('grid', layer, [bounds], `is off the ${nm(pitch)} grid`);
    else if ((layer === 'M2' || layer === 'V1') && (x - m2.offset) % m2.pitch !== 0)
      yield violation('grid', layer, [bounds], 'is between the tracks of M2');
    else if ((layer === 'poly' || layer === 'CA') && Math.abs(x / columnPitch) % 2 !== Number(layer === 'CA'))
      yield violation('grid', layer, [bounds], `is in a column of ${layer === 'CA' ? 'poly' : 'CA'}`);
  }
}

const railAt = ({ width, rules }: Subject, y: number): Rect => grow([0, y, width, y], 0, rules.width / 2);

const isRail = (cell: Subject, rect: Rect): boolean =>
  [0, cell.height].some((y) => railAt(cell, y).join() === rect.join());

function* lineEnds(cell: Subject, layer: 'M1' | 'M2'): Generator<Violation> {
  const [rules, { pitch }] = [cell.rules[layer], layer === 'M1' ? cell.rules : m2Tracks(cell.rules)];
  const wires = cell
    .features(layer)
    .map(boundsOf)
    .filter((rect) => !isRail(cell, rect))
    .map((rect) => {
      const run = alongX(rect, layer);
      return { rect, lo: run[0], hi: run[2], track: centreOf(run)[1] };
    });
  for (const { rect, lo, hi } of wires)
    if (hi - lo < rules.minLength)
      yield violation('minLength', layer, [rect], `is shorter than ${nm(rules.minLength)}`);
  for (const [a, b] of pairs(wires)) {
    if (Math.abs(a.track - b.track) > pitch) continue;
    for (const [rule, cause] of brokenLineEndRules(a, b, a.track === b.track, { access: rules }))
      yield violation(rule.replace('access.', ''), layer, [a.rect, b.rect], cause);
  }
}

const COVERS: readonly [cut: MolLayer, by: MolLayer[]][] = [
  ['V0', ['CA', 'CB']],
  ['V0', ['M1']],
  ['V1', ['M1']],
  ['V1', ['M2']],
];

function* betweenLayers({ rects, features, rules }: Subject): Generator<Violation> {
  const space = rules.contactSpace;
  for (const [layer, by] of COVERS) {
    for (const cut of rects(layer))
      if (!covers(by.flatMap(rects), cut))
        yield violation('uncovered', layer, [cut], `is not covered by ${by.join(' or ')}`);
  }
  for (const rect of rects('CB'))
    if (rects('active').some((other) => touches(rect, other)))
      yield violation('device', 'CB', [rect], 'is over active');
  // With no cut between them, these layers connect wherever they touch.
  for (const layer of ['CA', 'poly'] as const) {
    for (const rect of rects('CB')) {
      for (const other of rects(layer))
        if (!overlaps(rect, other) && squaredDistance(rect, other) < space ** 2)
          yield violation('spacing', 'CB', [rect], `is less than ${nm(space)} from ${layer} that it does not overlap`);
    }
  }
  for (const rect of rects('CA'))
    if (rects('poly').some((other) => squaredDistance(rect, other) < space ** 2))
      yield violation('spacing', 'CA', [rect], `is less than ${nm(space)} from poly`);
  for (const feature of features('active')) {
    if (subtract(feature, rects('nwell')).length > 0 && meets(feature, rects('nwell')))
      yield violation('device', 'active', [boundsOf(feature)], 'crosses the edge of the well');
    for (const poly of rects('poly')) {
      const under = feature.filter((own) => overlaps(own, poly));
      if (under.some((own) => own[1] <= poly[1] || own[3] >= poly[3]))
        yield violation('device', 'poly', [poly], 'does not run past the active under it');
      if (under.some((own) => own[0] >= poly[0] || own[2] <= poly[2]))
        yield violation('device', 'poly', [poly], 'lies over an end or a step of the active');
    }
  }
}

/** A neighbour's shapes keep the same margins, so any two cells abut, flipped or not. */
function* margins(cell: Subject, layer: MolLayer): Generator<Violation> {
  const { rules, space, width, height, netAt } = cell;
  const endSpace = ({ onTrackSpace, offTrackSpace }: LineEndRules): number =>
    Math.max(space, onTrackSpace, offTrackSpace) / 2;
  // Past what a neighbour may have on the edge itself: a dummy poly at the side, and a contact under the rail.
  const pastDummy = rules.gateLength / 2 + (layer === 'poly' ? space : rules.contactSpace);
  const pastRail = rules.contactWidth / 2 + space;
  const reachesRails = layer === 'CA' || layer === 'V0';
  const side = layer === 'M1' ? endSpace(rules.M1) : ['poly', 'CB', 'active'].includes(layer) ? pastDummy : space / 2;
  const end = layer === 'M2' ? endSpace(rules.M2) : reachesRails || layer === 'CB' ? pastRail : space / 2;
  for (const rect of cell.features(layer).map(boundsOf)) {
    if (layer === 'M1' && isRail(cell, rect)) continue;
    const [x] = centreOf(rect);
    const isEdgeDummy = layer === 'poly' && (x === 0 || x === width);
    if (!isEdgeDummy && Math.min(rect[0], width - rect[2]) < side)
      yield violation('abutment', layer, [rect], `is less than ${nm(side)} from the side of the cell`);
    if (isEdgeDummy && cell.rects('CB').some((other) => overlaps(rect, other)))
      yield violation('abutment', layer, [rect], 'is shared with the next cell, but has a contact');
    const isNear = (gap: number, y: number): boolean =>
      gap < end &&
      !(reachesRails && gap >= -rules.width / 2 && gap < 0 && netAt(layer, [x, y]) === netAt('M1', [x, y]));
    if (isNear(rect[1], 0) || isNear(height - rect[3], height))
      yield violation('abutment', layer, [rect], `is less than ${nm(end)} from the next row`);
  }
}

function* frame(cell: Subject, pins: Circuit['pins']): Generator<Violation> {
  const { width, height, netAt } = cell;
  const site = molSite(cell.rules);
  const size = `${nm(site.width)} by ${nm(site.height)}`;
  if (height !== site.height || width % site.width !== 0)
    yield violation('abutment', 'outline', [[0, 0, width, height]], `is no row of sites, ${size}`);
  for (const use of ['ground', 'power']) {
    const rail = railAt(cell, use === 'ground' ? 0 : height);
    const supplies = pins.filter((pin) => pin.use === use).map(({ name }) => name);
    if (!covers(cell.rects('M1'), rail) || !supplies.includes(netAt('M1', centreOf(rail))!))
      yield violation('rails', 'M1', [rail], `is not a whole ${use} rail`);
  }
  const top: Rect = [0, height - 1, width, height];
  if (!covers(cell.rects('nwell'), top))
    yield violation('abutment', 'nwell', [top], 'does not run along the whole power rail');
}
