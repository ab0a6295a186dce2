// A net's stamp sums up all that its wiring was made for. The net is out of date once its stamp is another.
import { createHash } from 'node:crypto';
import { once, range } from '../../../base/collections.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Design, Instance } from '../../../db/design.ts';
import { editKey } from '../../../db/edit.ts';
import type { CellEdit } from '../../../db/edit.ts';
import { placedAt } from '../../../db/moves.ts';
import type { Place } from '../../../db/moves.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { Snapshot } from '../../../runtime/workbench/open-library.ts';
import type { DesignState } from './model.ts';

const DIGEST_LENGTH = 10;

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64').slice(0, DIGEST_LENGTH);

const shapesOf = ({ width, height, pins, obstructions }: Cell): unknown[] => [width, height, pins, obstructions];

/**
 * A stamp begins with the places and the shapes of the net's cells, and goes on with their masks and the rules. Wiring
 * that came with the design was made for rules that nobody knows, so its stamp has only the beginning.
 */
export function stampsOf(
  { instances, nets }: Design,
  places: ReadonlyMap<number, Place>,
  { imported: { library }, edits, rules }: Snapshot,
  preparation: Preparation,
): DesignState['stamps'] {
  const members = range(nets.first.length - 1).map((net) =>
    [...nets.instance.subarray(nets.first[net], nets.first[net + 1])].filter((index) => index >= 0),
  );
  const beginnings = (placed: readonly Instance[], edited: ReadonlyMap<string, CellEdit>): string[] => {
    const masters = library.cells.map((cell) => once(() => digest([shapesOf(cell), editKey(edited.get(cell.name))])));
    const describe = ({ master, x, y, orientation }: Instance): unknown[] => [masters[master](), x, y, orientation];
    return members.map((own) => digest(own.map((index) => describe(placed[index]))));
  };
  const colored = preparation.cells.map(({ exported }) => once(() => digest(shapesOf(exported))));
  const terms = digest([rules, library.technology]);
  const standing = instances.map((instance, index) => placedAt(instance, places.get(index)));
  return {
    given: beginnings(instances, new Map()),
    now: beginnings(standing, edits).map(
      (beginning, net) => beginning + digest([terms, members[net].map((index) => colored[instances[index].master]())]),
    ),
  };
}

export const haveCellsChanged = (stamp: string, now: string): boolean => !now.startsWith(stamp.slice(0, DIGEST_LENGTH));

export const isOutOfDate = (stamp: string, now: string): boolean => !now.startsWith(stamp);
