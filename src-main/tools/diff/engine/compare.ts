// What is drawn or declared differently in two releases.
import { unique } from '../../../base/collections.ts';
import { nm } from '../../../base/text.ts';
import { marksOf, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Shape } from '../../../db/cell.ts';
import { isOwnEdgeType } from '../../../db/technology.ts';
import type { Technology } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { intersect, subtract } from '../../../geometry/region.ts';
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
      const cell = { old: found.old, new: found.new };
      const { shapes, masks } = compareShapes(both(cell, (one) => shapesByOwner(one, withGds)));
      const marks = compareMarks(cell, releases.new.rules.pins.layer);
      return { name, ...cell, properties: differences(both(cell, propertiesOf)), shapes, masks: [...masks, ...marks] };
    });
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
        masks.push(...areaChange(layer, `${of}, mask ${mask}`, masked));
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

type Properties = Record<string, string | undefined>;

/** Our own edge types are left out: their numbers shift with any change of the library. */
function propertiesOf(cell: CellState): Properties {
  const edgeTypes = cell.edgeTypes.filter(({ name }) => !isOwnEdgeType(name));
  return {
    size: `${nm(cell.width)} by ${nm(cell.height)}`,
    'edge types': edgeTypes.map(({ side, name }) => `${side} ${name}`).join(', '),
    ...Object.fromEntries(cell.pins.map(({ name, use }) => [`pin ${name}`, use])),
    ...cell.statements,
  };
}

export const differences = (properties: Pair<Properties>): string[] =>
  differingKeys(properties).map((key) => `${key}: ${properties.old[key] || 'none'} → ${properties.new[key] || 'none'}`);

const differingKeys = (properties: Pair<Properties>): string[] =>
  Object.keys({ ...properties.old, ...properties.new }).filter((key) => properties.old[key] !== properties.new[key]);

/** The layers, vias and sites that are not defined alike. */
export const compareTechnologies = (technologies: Pair<Technology>): string[] =>
  differingKeys(
    both(technologies, ({ layers, vias, sites }) => ({
      ...Object.fromEntries(layers.map((layer) => [`layer ${layer.name}`, JSON.stringify(layer)])),
      ...Object.fromEntries(vias.map((via) => [`via ${via.name}`, JSON.stringify(via)])),
      ...Object.fromEntries(sites.map((site) => [`site ${site.name}`, JSON.stringify(site)])),
    })),
  );
