// How a preset or a rules file suits a library.
import { compact } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { isStandardCell, lefShapes, onLayer } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { MASK_RANGE, patternedLayers, trackGaps } from '../../db/rules.ts';
import type { Deck, PatternedLayer, Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Direction, Layer, Technology } from '../../db/technology.ts';
import { areOnTracks, wireCentres } from './derive/tracks.ts';

/** Raises the values under which a rule would go unapplied, and gives the reason for each. */
export function withRaisedMinimums(deck: Deck, technology: Technology): Deck {
  const [rules, reasons] = [structuredClone(deck.rules), { ...deck.reasons }];
  const { pins, access } = rules;
  const { sameMaskSpacing = 0 } = layerNamed(technology, pins.layer)!;
  if (pins.sameMaskSpacing < sameMaskSpacing) {
    reasons['pins.sameMaskSpacing'] =
      `the LEF's SAMEMASK spacing of ${nm(sameMaskSpacing)}, in place of ${nm(pins.sameMaskSpacing)}`;
    pins.sameMaskSpacing = sameMaskSpacing;
  }
  // Tracks with no room for another between them are adjacent, whatever the pitch is said to be.
  for (const wires of patternedLayers(rules)) {
    const { layer, direction, tracks, pitch } = wires;
    const closest = tracks
      ? Math.min(...trackGaps(tracks))
      : (pitchOf(layerNamed(technology, layer)!, direction) ?? pitch);
    if (closest <= pitch || closest >= 2 * pitch) continue;
    reasons[wires === access ? 'access.pitch' : `routing.${layer}.pitch`] =
      `the ${nm(closest)} between the tracks, in place of ${nm(pitch)}, under which none would be adjacent`;
    wires.pitch = closest;
  }
  return { ...deck, rules, reasons };
}

/** The LEF's, between the tracks of this direction. */
export const pitchOf = ({ rowTracks, pitch }: Layer, direction: Direction): number | undefined =>
  rowTracks?.pitch ?? pitch?.[direction === 'horizontal' ? 1 : 0];

function wireMismatches({ layer, width, direction, pitch }: PatternedLayer, technology: Technology): string[] {
  const metal = layerNamed(technology, layer)!;
  const lef = {
    width: metal.width ?? width,
    direction: metal.direction ?? direction,
    pitch: pitchOf(metal, direction) ?? pitch,
  };
  return compact([
    lef.width !== width && `make ${layer} ${nm(width)} wide, but the LEF ${nm(lef.width)}`,
    lef.direction !== direction && `make ${layer} ${direction}, but the LEF ${lef.direction}`,
    lef.pitch !== pitch && `give ${layer} a pitch of ${nm(pitch)}, but the LEF ${nm(lef.pitch)}`,
  ]);
}

/** Where the rules contradict the library, a clause each. */
export function mismatchesOf({ via, access, routing = [] }: Rules, library: Library): string[] {
  const [metal, cut] = [access, via].map(({ layer }) => layerNamed(library.technology, layer)!);
  const across = access.direction === 'horizontal' ? 1 : 0;
  const { width = access.width } = metal;
  const [rowHeight, closest] = [rowSite(library).height, Math.min(...trackGaps(access.tracks))];
  const centres = wireCentres(library.cells.filter(isStandardCell), access.layer, across, width);
  return compact([
    ...[access, ...routing].flatMap((wires) => wireMismatches(wires, library.technology)),
    closest < access.pitch && `put tracks ${nm(closest)} apart, which is less than their pitch of ${nm(access.pitch)}`,
    !!cut.width &&
      cut.width !== Math.min(...via.size) &&
      `make ${via.layer} ${nm(Math.min(...via.size))} wide, but the LEF ${nm(cut.width)}`,
    across === 1 &&
      rowHeight % access.tracks.period !== 0 &&
      `repeat their tracks every ${nm(access.tracks.period)}, but a row is ${nm(rowHeight)} high`,
    !areOnTracks(centres, access.tracks) && `have no tracks where most of the cells' own ${access.layer} wires lie`,
  ]);
}

/** A deck that departs from its library may be meant to, so that is only noted. */
export function deckNotes({ name, source, rules, reasons }: Deck, library: Library): string[] {
  if (source === 'derived') return [];
  const clauses = mismatchesOf(rules, library);
  const misfit = `The ${name} preset does not fit this library: its rules ${clauses.join('; ')}. "--rules auto" derives a deck that does.`;
  return [
    ...(source === 'preset' && clauses.length > 0 ? [misfit] : clauses.map((clause) => `The rules ${clause}.`)),
    ...Object.entries(reasons).map(([key, reason]) => `The rules' "${key}" is taken to be ${reason}.`),
  ];
}

/** The rules with the number of masks that is `given`, or else their own, or else that of a library coloured already. */
export function withMaskCount(rules: Rules, library: Library, given?: number): Rules {
  const { layer, masks: own, ...others } = rules.pins;
  const masks = given ?? own ?? coloredMaskCount(library, layer);
  return masks ? { ...rules, pins: { layer, masks, ...others } } : rules;
}

/** The number of masks that the LEF gives the layer, if its cells use more than two. It never follows from shapes alone. */
function coloredMaskCount({ technology, cells }: Library, layer: string): number | undefined {
  const { masks = 0 } = layerNamed(technology, layer)!;
  const usesMore = (cell: Cell): boolean => onLayer(lefShapes(cell), layer).some(({ mask = 0 }) => mask > 2);
  return masks > 2 && masks <= MASK_RANGE[1] && cells.filter(isStandardCell).some(usesMore) ? masks : undefined;
}
