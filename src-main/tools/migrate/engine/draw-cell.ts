// Draws a cell from its columns and its routes.
import { minBy, range, remember } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { floorTo } from '../../../base/units.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Circuit, NetLabel, Polarity, Transistor } from '../../../db/circuit.ts';
import { grow, holdsPoint, rectOf } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { union } from '../../../geometry/region.ts';
import { molSite } from '../model.ts';
import type { MigratedCell, MigrateInput, MolRules, NetShape } from '../model.ts';
import type { Columns } from './columns.ts';
import { cut, wireOn } from './route/choices.ts';
import { mergeShapes } from './route/grid.ts';
import type { Grid, GridShape } from './route/grid.ts';
import type { Solution } from './route/solution.ts';
import { gateLengthOf, inFins, maxWidth, splitWith } from './tracks.ts';

type Layout = Pick<MigratedCell, 'width' | 'height' | 'shapes' | 'labels' | 'circuit'>;

/** The width of a diffusion that has no transistor, such as a tap's. */
const ISLAND_FINS = 2;

export function drawCell({ grid, routes }: Solution, { circuit, scale, rules }: MigrateInput): Layout {
  const { columns } = grid;
  const { columnPitch, pitch, width: wire } = rules;
  const [width, { height }] = [columns.last * columnPitch, molSite(rules)];
  const placed = placedCircuit(circuit, columns, scale, rules);
  const active = activeOf(placed, rules);
  const byNet = new Map(columns.nets.map(({ name }, i) => [name, routes[i].flatMap(({ shapes }) => shapes)]));
  for (const [net, contact] of diffusionContacts(grid, active, rules)) remember(byNet, net, () => []).push(contact);

  // The well is the same in every cell, whatever its split.
  const widest = splitWith(rules.middleTracks, rules);
  const wellBottom = (widest.n + (widest.middle + 1) / 2) * pitch;
  const railAt = { p: height, n: 0 };
  const shapes: NetShape[] = [
    { layer: 'outline', rect: [0, 0, width, height] },
    { layer: 'nwell', rect: [0, wellBottom, width, height + wire / 2] },
    ...union(active).map((rect) => ({ layer: 'active', rect })),
    ...range(columns.last / 2 + 1).map((i): NetShape => {
      const { p, n } = columns.polys[i - 1] ?? {};
      const [finger, x, gap] = [p ?? n, 2 * i * columnPitch, (pitch - wire) / 2];
      const length = finger ? gateLengthOf(finger, rules) : rules.gateLength;
      return { layer: 'poly', rect: grow([x, gap, x, height - gap], length / 2, 0), net: finger?.gate };
    }),
    ...POLARITIES.map((type) => ({
      layer: 'M1',
      rect: grow([0, railAt[type], width, railAt[type]], 0, wire / 2),
      net: columns.rails[type],
    })),
    ...[...byNet].flatMap(([net, own]) => mergeShapes(own).flatMap((shape) => shapesOf(shape, net, rules))),
  ];
  const labels = circuit.pins.map(({ name }): NetLabel => {
    const rail = POLARITIES.find((type) => columns.rails[type] === name);
    if (rail) return { text: name, layer: 'M1', at: [width / 2, railAt[rail]] };
    const m1 = mergeShapes(byNet.get(name)!).filter(({ layer }) => layer === 'M1');
    const { line, lo, hi } = minBy(m1, (shape) => shape.lo - shape.hi)!;
    const [x, y] = pointAt((lo + hi) / 2, line, rules);
    return { text: name, layer: 'M1', at: [floorTo(x, rules.grid), y] };
  });
  return { width, height, shapes, labels, circuit: placed };
}

const pointAt = (column: number, track: number, { columnPitch, pitch }: MolRules): Point => [
  column * columnPitch,
  (track + 1) * pitch,
];

function shapesOf({ layer, line, lo, hi }: GridShape, net: string, rules: MolRules): NetShape[] {
  const [from, to] = [lo, hi].map((at) =>
    layer === 'CA' || layer === 'M2' ? pointAt(line, at, rules) : pointAt(at, line, rules),
  );
  const rect = grow(rectOf(from, to), (layer === 'CA' || layer === 'V0' ? rules.contactWidth : rules.width) / 2);
  return [...(layer === 'V0' && lo % 2 === 0 ? [{ layer: 'CB', rect, net }] : []), { layer, rect, net }];
}

function placedCircuit(circuit: Circuit, { polys, islands }: Columns, scale: number, rules: MolRules): Circuit {
  const columnOf = new Map(
    polys.flatMap((poly, i) => Object.values(poly).map((transistor) => [transistor, 2 * i + 2])),
  );
  const transistors = circuit.transistors.map((transistor): Transistor => {
    const width = inFins(transistor.width * scale, rules);
    if (width > maxWidth(transistor.type, rules))
      throw new UnsupportedCell(`a transistor on ${transistor.gate} is too wide for ${rules.tracks} tracks`);
    return {
      ...transistor,
      width,
      length: gateLengthOf(transistor, rules),
      x: columnOf.get(transistor)! * rules.columnPitch,
    };
  });
  const moved = circuit.islands.map((island, i) => ({ ...island, x: islands[i] * rules.columnPitch }));
  return { ...circuit, transistors, islands: moved };
}

/** Each active area starts beside its rail, and extends inward by the transistor's width. */
function activeOf({ transistors, islands }: Circuit, rules: MolRules): Rect[] {
  const { columnPitch, pitch, contactWidth, finPitch } = rules;
  const rect = (type: Polarity, x: number, reach: number, width: number): Rect => {
    const bottom = type === 'n' ? pitch / 2 : molSite(rules).height - pitch / 2 - width;
    return [x - reach - contactWidth / 2, bottom, x + reach + contactWidth / 2, bottom + width];
  };
  return [
    ...transistors.map(({ type, x, width }) => rect(type, x, columnPitch, width)),
    ...islands.map(({ type, x }) => rect(type, x, 0, ISLAND_FINS * finPitch)),
  ];
}

/** The CA over each diffusion that a wire or a rail must reach, and its net. */
function* diffusionContacts(grid: Grid, active: readonly Rect[], rules: MolRules): Generator<[string, GridShape]> {
  const { diffusion, rails, nets, islands } = grid.columns;
  for (const type of POLARITIES) {
    for (const [column, net] of diffusion[type]) {
      const isWired = nets.some((other) => other.name === net && other[type].includes(column));
      if (!isWired && net !== rails[type] && !islands.includes(column)) continue;
      // A wire may contact it on any track of its side.
      const tracks = grid.bands[type].filter((track) => isWired || holdsPoint(active, pointAt(column, track, rules)));
      const rail = type === 'p' ? grid.tracks : -1;
      if (net === rails[type]) tracks.push(rail);
      yield [net, wireOn('CA', column, Math.min(...tracks), Math.max(...tracks))];
      if (net === rails[type]) yield [net, cut('V0', rail, column)];
    }
  }
}
