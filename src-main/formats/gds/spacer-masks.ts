// Where the core, trim and dummy of a routed design lie in its GDSII: in the top cell, beside their layer.
import type { SpacerMasks } from '../../db/patterning.ts';
import type { Rect } from '../../geometry/rect.ts';
import { numbersOf, SPACER_DATATYPES, SPACER_PARTS } from '../layer-map.ts';
import type { LayerMap, MappedLayer, SpacerPart } from '../layer-map.ts';
import { isFigure } from './element.ts';
import { areaOfFigure, figureOf, layerCode } from './figure.ts';
import type { GdsLayer } from './figure.ts';
import type { Layouts } from './layouts.ts';

/** Those that the map names, or else the usual ones: 100 higher where the map has other uses for them. */
export function withSpacerNumbers(map: LayerMap, layers: readonly string[]): LayerMap {
  const named = (entry: MappedLayer, part: SpacerPart): GdsLayer | undefined =>
    part === 'trim' ? entry.trim : entry.unread?.find(({ purpose }) => purpose === part);
  const taken = new Set(map.flatMap((entry) => [...numbersOf(entry), ...(entry.unread ?? [])]).map(layerCode));
  return map.map((entry) => {
    if (!layers.includes(entry.name)) return entry;
    const [core, trim, dummy] = SPACER_PARTS.map((part): GdsLayer => {
      const given = named(entry, part);
      const on = { layer: (given ?? entry.drawn).layer, datatype: given?.datatype ?? SPACER_DATATYPES[part] };
      while (!given && taken.has(layerCode(on))) on.datatype += 100;
      taken.add(layerCode(on));
      return on;
    });
    return { ...entry, spacer: { core, trim, dummy } };
  });
}

/** If the GDSII has the design's cell, a function that gives the masks of each layer whose number is known. */
export function spacerMasksIn(
  { gds, map }: Layouts,
  design: string,
): ((layer: string) => SpacerMasks | undefined) | undefined {
  const top = gds.structures.get(design);
  if (!top) return undefined;
  return (layer) => {
    const { spacer, origin } = withSpacerNumbers(map, [layer]).find(({ name }) => name === layer) ?? {};
    if (!spacer || origin === 'unused number') return undefined;
    const [core, trim, dummy] = SPACER_PARTS.map((part): Rect[] => {
      const isOfPart = (on: GdsLayer): boolean => layerCode(on) === layerCode(spacer[part]);
      const elements = top.elements.filter(isFigure).filter(isOfPart);
      return elements.flatMap((element) => areaOfFigure(figureOf(element, top.file)).rects);
    });
    return { layer, core, trim, dummy };
  };
}
