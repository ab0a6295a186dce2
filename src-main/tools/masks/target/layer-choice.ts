// What `--layer` means, in the LEF and in GDSII.
import { compact, range, unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import { listOf } from '../../../base/text.ts';
import { rowSite } from '../../../db/library.ts';
import type { Library } from '../../../db/library.ts';
import type { Layer } from '../../../db/technology.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { GdsLayer } from '../../../formats/gds/figure.ts';
import { FIRST_SPARE_LAYER } from '../../../formats/gds/find-layers.ts';
import { MASK_1_DATATYPE, MASK_COUNT, numbersOf } from '../../../formats/layer-map.ts';
import type { LayerMap, LayerNumber } from '../../../formats/layer-map.ts';
import { readLayerMap } from '../../../formats/read-layer-map.ts';
import { fittingPreset, presetLayers } from '../../../formats/rules/presets.ts';
import type { Source } from '../../../formats/source.ts';

/** One of the layers that `--layer` joins. */
export interface JoinedLayer {
  /** The LEF's or the map's, or else its number. */
  name: string;
  layer?: Layer;
  drawn: GdsLayer;
  masks: GdsLayer[];
  alsoOn?: LayerNumber[];
  /** No input gives it a number. */
  isSpare: boolean;
}

/** The map that is given, and then the one built in for the technology. */
export function knownLayers(
  library: Library | undefined,
  given: Source | undefined,
  needed: readonly string[] = [],
): LayerMap {
  const map = given ? readLayerMap(given, 'map file', needed) : [];
  const preset = library && fittingPreset(library.technology, rowSite(library).height);
  const isFree = ({ name, drawn }: LayerMap[number]): boolean =>
    !map.some((other) => other.name === name || layerKey(other.drawn) === layerKey(drawn));
  return [...map, ...(preset ? presetLayers(preset).filter(isFree) : [])];
}

const named = <T extends { name: string }>(items: readonly T[], name: string): T | undefined =>
  items.find((item) => item.name === name) ?? items.find((item) => item.name.toLowerCase() === name.toLowerCase());

/** `present` lists the GDSII's layers, for the message about an unknown name. */
export function chooseLayers(
  text: string,
  layers: readonly Layer[],
  map: LayerMap,
  present?: () => string[],
): JoinedLayer[] {
  let spare = FIRST_SPARE_LAYER;
  const nextSpare = (): GdsLayer => {
    while (map.some(({ drawn }) => drawn.layer === spare)) spare++;
    return { layer: spare++, datatype: 0 };
  };
  const words = (named(layers, text) ?? named(map, text)) ? [text] : text.split(',').map((word) => word.trim());
  return unique(words).map((word) => {
    const isName = named(layers, word) ?? named(map, word);
    const digits = isName ? null : /^(\d{1,5})(?:\/(\d{1,5}))?$/.exec(word);
    const number = digits && { layer: Number(digits[1]), datatype: Number(digits[2] ?? 0) };
    if (!isName && !(number && Math.max(number.layer, number.datatype) <= 0xffff))
      throw unknownLayer(word, layers, map, present?.());
    const entry = number ? map.find(({ drawn }) => layerKey(drawn) === layerKey(number)) : named(map, word);
    const layer = named(layers, entry?.name ?? word);
    const drawn = entry?.drawn ?? number ?? nextSpare();
    // A usual datatype may be another layer's, as where a metal and its via share a number.
    const others = map.flatMap((other): GdsLayer[] => (other === entry ? (other.unread ?? []) : numbersOf(other)));
    const taken = new Set([...others, ...(entry?.alsoOn ?? [])].map(layerKey));
    const usual = range(MASK_COUNT).map(
      (i) => entry?.masks[i] ?? { layer: drawn.layer, datatype: MASK_1_DATATYPE + i },
    );
    const masks = usual.some((mask) => taken.has(layerKey(mask))) ? (entry?.masks ?? []) : usual;
    const name = layer?.name ?? entry?.name ?? layerKey(drawn);
    const isSpare = entry ? entry.origin === 'unused number' : !number;
    return { name, layer, drawn, masks, alsoOn: entry?.alsoOn, isSpare };
  });
}

function unknownLayer(word: string, layers: readonly Layer[], map: LayerMap, present: string[] = []): InputError {
  const names = unique([...layers.filter(({ type }) => type !== 'other'), ...map].map(({ name }) => name));
  const remedy = compact([
    names.length > 0 && `The layers are ${listOf(names, 40)}.`,
    present.length > 0 && `The GDSII has shapes on ${listOf(present, 40)}.`,
    names.length === 0 && 'Give layer/datatype, or the names in --layer-map FILE.',
  ]);
  return new InputError('--layer', `there is no layer "${word}".`, remedy.join(' '));
}
