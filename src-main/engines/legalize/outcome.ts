// Reads the result off the board.
import { remember } from '../../model/collections.ts';
import type { Instance } from '../../model/design.ts';
import type { AccessChoice, Legalization } from '../../model/legalization.ts';
import { shift } from '../../model/transform.ts';
import { placeWiring } from '../../model/wiring.ts';
import type { Board, Piece } from './board.ts';

/** `lifted` are the fillers that were taken out; those that are not back in a segment are gone. */
export function instancesOf(
  board: Board,
  lifted: readonly Piece[],
): Pick<Legalization, 'instances' | 'fillers' | 'variants'> {
  const variants: Legalization['variants'] = [];
  const variantIndex = new Map<string, number>();
  const instances = board.pieces.map(({ home, look, x, y }): Instance | undefined => {
    const { master, orientation, candidate } = look.body;
    if (x === home.x && y === home.y && orientation === home.orientation && candidate < 0) return home;
    const variant = (): number =>
      remember(variantIndex, `${master} ${candidate}`, () => variants.push({ master, candidate }) - 1);
    return { ...home, x, y, orientation, master: candidate < 0 ? master : board.input.masters.length + variant() };
  });
  for (const { index } of lifted) instances[index] = undefined;

  const prefix = 'SW_FILLER_';
  let number = board.pieces.reduce(
    (last, { home: { name } }) =>
      name.startsWith(prefix) ? Math.max(last, Number(name.slice(prefix.length)) || 0) : last,
    0,
  );
  const fillers: Instance[] = [];
  for (const { pieces } of board.segments.flat()) {
    for (const { index, home } of pieces) {
      if (index < 0) fillers.push({ ...home, name: `${prefix}${++number}` });
      else instances[index] ??= home;
    }
  }
  return { instances, fillers, variants };
}

/** A wire takes the mask of the die's track that it lies on. */
export function accessChoices({ pieces, interplay }: Board): Map<number, AccessChoice> {
  const choices = new Map<number, AccessChoice>();
  for (const { index, look, x, y } of pieces) {
    if (look.pattern < 0 || !look.wiring) continue;
    const wiring = placeWiring(look.wiring, shift(x, y));
    if (!wiring.fixedMasks) for (const wire of wiring.wires) wire.mask = interplay.trackMask(wire.rect) ?? wire.mask;
    choices.set(index, { pattern: look.pattern, wiring });
  }
  return choices;
}
