// A library's names mostly share a long piece, such as "sky130_fd_sc_hd__" or "_ASAP7_75t_R", which tells none apart.
import { groupBy, minBy } from './collections.ts';

const MOST = 2 / 3;
const [SHORTEST_SHARED, SHORTEST_LEFT] = [5, 3];

/** The runs of whole words that a name can do without, each with the underscores that join it to the rest. */
function piecesOf(name: string): string[] {
  const joints = [...name.matchAll(/_+/g)];
  const starts = joints.map(({ index }) => index);
  const prefixes = joints.map((joint) => name.slice(0, joint.index + joint[0].length));
  const others = starts.flatMap((from, i) => [...starts.slice(i + 1), name.length].map((to) => name.slice(from, to)));
  return [...new Set([...prefixes, ...others])].filter((piece) => {
    const left = name.replace(piece, '');
    return piece.length >= SHORTEST_SHARED && left.length >= SHORTEST_LEFT && /\p{L}/u.test(left);
  });
}

/** For each name that has one, the longest piece that most names share. No two names read the same without it. */
export function sharedPieces(names: readonly string[]): Map<string, string> {
  const uses = names.flatMap((name) => piecesOf(name).map((piece) => ({ name, piece })));
  const common = [...groupBy(uses, ({ piece }) => piece).values()].filter(
    ({ length }) => length > 1 && length >= MOST * names.length,
  );
  // A piece that all have beats one that is a little longer, but that many lack.
  const best = minBy(common, (users) => -users[0].piece.length * users.length ** 2) ?? [];
  const pieces = new Map(best.map(({ name, piece }) => [name, piece]));
  for (const alike of groupBy(names, (name) => name.replace(pieces.get(name) ?? '', '')).values())
    if (alike.length > 1) for (const name of alike) pieces.delete(name);
  return pieces;
}
