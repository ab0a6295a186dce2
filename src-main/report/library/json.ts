// What every report on a library says of its inputs: its files, its rules and its layers. Lengths are in nm.
import { toNm } from '../../base/units.ts';
import type { Deck } from '../../db/rules.ts';
import { layerKey } from '../../formats/gds/figure.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import type { LayerMap } from '../../formats/layer-map.ts';
import { rulesToJson } from '../../formats/rules/schema.ts';
import type { RulesJson } from '../../formats/rules/schema.ts';
import type { Rect } from '../../geometry/rect.ts';

export type InNm<T extends { where: unknown }> = Omit<T, 'where'> & { where: number[][] };
export type DeckJson = Omit<Deck, 'rules'> & { rules: RulesJson };

export interface InputsJson {
  files: string[];
  deck: DeckJson;
  layers?: { name: string; drawn: string; masks?: string[]; origin: string }[];
  notes: string[];
}

/** The files that a library was read from, and what was noted in reading them. */
export interface Provenance {
  files: string[];
  layouts?: Layouts;
  notes: string[];
}

export const inNm = <T extends { where: readonly Rect[] }>(item: T): InNm<T> => ({
  ...item,
  where: item.where.map((rect) => rect.map(toNm)),
});

export const deckJson = (deck: Deck): DeckJson => ({ ...deck, rules: rulesToJson(deck.rules) });

export const layersJson = (map: LayerMap | undefined): InputsJson['layers'] =>
  map?.map(({ name, drawn, masks, maskCount = 2, origin }) => ({
    name,
    drawn: layerKey(drawn),
    masks: masks.length > 0 ? masks.slice(0, maskCount).map(layerKey) : undefined,
    origin,
  }));
