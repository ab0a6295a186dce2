// How a preset or a rules file suits a library.
import { compact } from '../../base/collections.ts';
import { nm } from '../../base/text.ts';
import { isStandardCell, lefShapes, onLayer } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { MASK_RANGE, trackGaps } from '../../db/rules.ts';
import type { Deck, Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import { areOnTracks, wireCentres } from './derive/tracks.ts';

/** Raises the values under which a rule would go unapplied, and gives the reason for each. */
export function withRaisedMinimums(deck: Deck, technology: Technology): Deck {
  const [{ pins, access }, reasons] = [structuredClone(deck.rules), { ...deck.reasons }];
  const { sameMaskSpacing = 0 } = layerNamed(technology, pins.layer)!;
  if (pins.sameMaskSpacing < sameMaskSpacing) {
    reasons['pins.sameMaskSpacing'] =
      `the LEF's SAMEMASK spacing of ${nm(sameMaskSpacing)}, in place of ${nm(pins.sameMaskSpacing)}`;
    pins.sameMaskSpacing = sameMaskSpacing;
  }
  // Tracks with no room for another between them are adjacent, whatever the pitch is said to be.
  const closest = Math.min(...trackGaps(access.tracks));
  if (access.pitch < closest && closest < 2 * access.pitch) {
    reasons['access.pitch'] =
      `the ${nm(closest)} between the tracks, in place of ${nm(access.pitch)}, under which none would be adjacent`;
    access.pitch = closest;
  }
  return { ...deck, rules: { ...deck.rules, pins, access }, reasons };
}

/** Where the rules contradict the library, a clause each. */
export function mismatchesOf({ via, access }: Rules, library: Library): string[] {
  const [metal, cut] = [access, via].map(({ layer }) => layerNamed(library.technology, layer)!);
  const across = access.direction === 'horizontal' ? 1 : 0;
  const { width = access.width, direction = access.direction } = metal;
  const pitch = metal.rowTracks?.pitch ?? metal.pitch?.[across] ?? access.pitch;
  const [rowHeight, closest] = [rowSite(library).height, Math.min(...trackGaps(access.tracks))];
  const centres = wireCentres(library.cells.filter(isStandardCell), access.layer, across, width);
  return compact([
    width !== access.width && `make ${access.layer} ${nm(access.width)} wide, but the LEF ${nm(width)}`,
    direction !== access.direction && `make ${access.layer} ${access.direction}, but the LEF ${direction}`,
    pitch !== access.pitch && `give ${access.layer} a pitch of ${nm(access.pitch)}, but the LEF ${nm(pitch)}`,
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
