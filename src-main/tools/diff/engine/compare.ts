// What is drawn or declared differently in two releases.
import { groupBy, unique, uniqueBy } from '../../../base/collections.ts';
import { listOf, nm } from '../../../base/text.ts';
import { marksOf, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Shape } from '../../../db/cell.ts';
import { isOwnEdgeType } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { intersect, subtract } from '../../../geometry/region.ts';
import { EDGE_TABLE } from '../model.ts';
import type { AreaChange, CellDiff, CellState, Pair, Release } from '../model.ts';

export const both = <T, R>(pair: Pair<T>, take: (one: T) => R): Pair<R> => ({
  old: take(pair.old),
  new: take(pair.new),
});

/** Every cell of either release, in the new one's order. */
export function compareCells(releases: Pair<Release>, isChosen: (name: string) => boolean): CellDiff[] {
  const byName = both(releases, ({ cells }) => new Map(cells.map((cell) => [cell.name, cell])));
  const withGds = releases.old.hasGds && releases.new.hasGds;
  return unique([...byName.new.keys(), ...byName.old.keys()])
    .filter(isChosen)
    .map((name): CellDiff => {
      const found = both(byName, (cells) => cells.get(name));
      if (!found.old || !found.new) return { name, ...found, properties: [], shapes: [], masks: [] };
      const cell = withSameLayerNames({ old: found.old, new: found.new });
      const { shapes, masks } = compareShapes(both(cell, (one) => shapesByOwner(one, withGds)));
      const marks = compareMarks(cell, releases.new.rules.pins.layer);
      const properties = [...differences(both(cell, propertiesOf)), ...(withGds ? compareGds(cell) : [])];
      return { name, ...cell, properties, shapes, masks: [...masks, ...marks] };
    });
}

/** A device layer that only one side's layer map names goes by that name on both. */
function withSameLayerNames(cell: Pair<CellState>): Pair<CellState> {
  const named = [...cell.old.devices, ...cell.new.devices].filter(({ layer, key }) => layer !== key);
  const nameOf = (key: string): string => named.find((other) => other.key === key)?.layer ?? key;
  return both(cell, (one) => ({
    ...one,
    devices: one.devices.map((own) => (own.layer === own.key ? { ...own, layer: nameOf(own.key) } : own)),
  }));
}

function shapesByOwner(
  { pins, obstructions, layout = [], devices }: CellState,
  withGds: boolean,
): Map<string, Shape[]> {
  return new Map([
    ...pins.map(({ name, shapes }) => [`pin ${name}`, shapes] as const),
    ['obstructions', obstructions],
    ['GDSII', withGds ? [...layout, ...devices] : []],
  ]);
}

/** Areas are compared, so it does not matter how a shape is cut into rectangles. */
function compareShapes(owners: Pair<Map<string, Shape[]>>): Pick<CellDiff, 'shapes' | 'masks'> {
  const shapes: AreaChange[] = [];
  const masks: AreaChange[] = [];
  for (const of of unique([...owners.new.keys(), ...owners.old.keys()])) {
    const own = both(owners, (map) => map.get(of) ?? []);
    for (const layer of unique([...own.new, ...own.old].map((shape) => shape.layer))) {
      const drawn = both(own, (all) => onLayer(all, layer));
      const metal = both(drawn, rectsOf);
      shapes.push(...areaChange(layer, of, metal));
      const kept = intersect(metal.old, metal.new);
      for (const mask of unique([...drawn.new, ...drawn.old].flatMap((shape) => shape.mask ?? [])).sort()) {
        const masked = both(drawn, (all) => intersect(rectsOf(all.filter((shape) => shape.mask === mask)), kept));
        masks.push(...areaChange(layer, of, masked).map((change) => ({ ...change, mask })));
      }
    }
  }
  return { shapes, masks };
}

function compareMarks(cell: Pair<CellState>, layer: string): AreaChange[] {
  const cuts = both(cell, (one) => marksOf(one, 'cut'));
  const stitches = both(cell, (one) => marksOf(one, 'stitch'));
  return [...areaChange(layer, 'trim cuts', cuts), ...areaChange(layer, 'stitches', stitches)];
}

function areaChange(layer: string, of: string, region: Pair<Rect[]>): AreaChange[] {
  const added = subtract(region.new, region.old);
  const removed = subtract(region.old, region.new);
  return added.length + removed.length > 0 ? [{ layer, of, added, removed }] : [];
}

function compareGds(cell: Pair<CellState>): string[] {
  const layers = differingKeys(both(cell, ({ digests = {} }) => digests));
  return [
    ...differences(both(cell, ({ labels }) => labels)),
    ...(layers.length > 0 ? [`GDSII: differs in ${listOf(layers, 10)}`] : []),
  ];
}

type Properties = Record<string, string | undefined>;

/** Our own edge types are left out: their numbers shift with any change of the library. See `ownGapsDiffer`. */
function propertiesOf(cell: CellState): Properties {
  const edgeTypes = cell.edgeTypes.filter(({ name }) => !isOwnEdgeType(name));
  return {
    size: `${nm(cell.width)} by ${nm(cell.height)}`,
    FIXEDMASK: cell.fixedMask ? 'given' : '',
    'edge types': edgeTypes.map(({ side, name }) => `${side} ${name}`).join(', '),
    ...Object.fromEntries(cell.pins.map(({ name, use }) => [`pin ${name}`, use])),
    ...cell.statements,
  };
}

export const differences = (properties: Pair<Properties>): string[] =>
  differingKeys(properties).map((key) => `${key}: ${properties.old[key] || 'none'} → ${properties.new[key] || 'none'}`);

const differingKeys = (properties: Pair<Properties>): string[] =>
  Object.keys({ ...properties.old, ...properties.new }).filter((key) => properties.old[key] !== properties.new[key]);

/** The definitions outside the macros that are not alike. */
export function compareTechnologies(releases: Pair<Release>, cells: readonly CellDiff[]): string[] {
  const keys = differingKeys(both(releases, ({ statements }) => statements));
  return unique([...keys, ...(ownGapsDiffer(releases, cells) ? [EDGE_TABLE] : [])]);
}

/** Whether our own edge types, whatever their numbers, keep some two of these cells at another distance. */
function ownGapsDiffer(releases: Pair<Release>, cells: readonly CellDiff[]): boolean {
  const edges = cells.flatMap(({ old, new: now }) => {
    if (!old || !now) return [];
    const types = both({ old, new: now }, ({ edgeTypes }) => edgeTypes.filter(({ name }) => isOwnEdgeType(name)));
    return [...types.old, ...types.new].map(({ side, row }) =>
      both(types, (own) => own.find((type) => type.side === side && type.row === row)?.name),
    );
  });
  const distinct = uniqueBy(edges, (edge) => `${edge.old} ${edge.new}`);
  const keyOf = (a?: string, b?: string): string => String([a, b].sort());
  const tables = both(releases, ({ technology }) =>
    groupBy(
      technology.edgeSpacing.filter(({ spacing }) => spacing > 0),
      ({ a, b }) => keyOf(a, b),
    ),
  );
  const gap = (side: 'old' | 'new', a?: string, b?: string): string =>
    JSON.stringify(tables[side].get(keyOf(a, b))?.map((entry) => ({ ...entry, a: 0, b: 0 })));
  return distinct.some((a) => distinct.some((b) => gap('old', a.old, b.old) !== gap('new', a.new, b.new)));
}
