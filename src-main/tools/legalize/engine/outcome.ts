// Reads the result off the board.
import { remember } from '../../../base/collections.ts';
import type { Instance } from '../../../db/design.ts';
import type { AccessChoice, Legalization } from '../../../db/legalization.ts';
import { shift } from '../../../geometry/transform.ts';
import { isUnmoved } from './board.ts';
import type { Board, Piece } from './board.ts';
import { placeWiring } from './cell-wiring.ts';

/** `lifted` are the fillers that were taken out; those that are not `standing` again are gone. New ones get their names. */
export function instancesOf(
  board: Board,
  lifted: readonly Piece[],
  standing: readonly Piece[],
): Pick<Legalization, 'instances' | 'fillers' | 'variants'> {
  const variants: Legalization['variants'] = [];
  const variantIndex = new Map<string, number>();
  const all = board.pieces.map((piece): Instance => {
    const { home, look, x, y } = piece;
    const { master, orientation, candidate } = look.body;
    if ((isUnmoved(piece) && candidate < 0) || !board.masterOf(piece).cell.inRows) return home;
    const variant = (): number =>
      remember(variantIndex, `${master} ${candidate}`, () => variants.push({ master, candidate }) - 1);
    return {
      ...home,
      x,
      y,
      orientation,
      unplaced: undefined,
      master: candidate < 0 ? master : board.input.masters.length + variant(),
    };
  });
  const instances: (Instance | undefined)[] = [...all];
  for (const { index } of lifted) instances[index] = undefined;

  const prefix = 'SW_FILLER_';
  let number = board.pieces.reduce(
    (last, { home: { name } }) =>
      name.startsWith(prefix) ? Math.max(last, Number(name.slice(prefix.length)) || 0) : last,
    0,
  );
  const fillers: Instance[] = [];
  for (const { index, home } of standing) {
    if (index < 0) fillers.push(Object.assign(home, { name: `${prefix}${++number}` }));
    else instances[index] = all[index];
  }
  return { instances, fillers, variants };
}

/** A wire takes the mask of the die's track that it lies on. */
export function accessChoices({ pieces, interplay, die, input }: Board): Map<number, AccessChoice> {
  const choices = new Map<number, AccessChoice>();
  for (const { index, home, look, x, y } of pieces) {
    if (look.pattern < 0 || !look.wiring) continue;
    const wiring = placeWiring(look.wiring, shift(x, y));
    if (!wiring.fixedMasks) for (const wire of wiring.wires) wire.mask = interplay.trackMask(wire.rect) ?? wire.mask;
    const nets = die.nets.of(index, home);
    const wired = input.masters[home.master].cell.pins.flatMap(({ name }, pin) => (die.isWired(nets[pin]) ? name : []));
    const [wires, vias] = [wiring.wires, wiring.vias].map((parts) =>
      parts.filter(({ pin }) => !pin || !wired.includes(pin)),
    );
    choices.set(index, { pattern: look.pattern, wiring: { ...wiring, wires, vias } });
  }
  return choices;
}
