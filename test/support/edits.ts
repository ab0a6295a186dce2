// Edits as the workbench makes them, and ways to compare what they give.
import fc from 'fast-check';
import { groupBy } from '../../src-main/base/collections.ts';
import { fromNm } from '../../src-main/base/units.ts';
import { rectsOf } from '../../src-main/db/cell.ts';
import type { CellGeometry, Shape } from '../../src-main/db/cell.ts';
import { boxesOf, contactBox, editBetween } from '../../src-main/db/edit.ts';
import type { Box, CellEdit } from '../../src-main/db/edit.ts';
import { hasArea, translate } from '../../src-main/geometry/rect.ts';
import type { Rect } from '../../src-main/geometry/rect.ts';
import { union } from '../../src-main/geometry/region.ts';
import type { LoadedLibrary } from '../../src-main/runtime/library/loaded.ts';
import { EditLog } from '../../src-main/store/edit-log.ts';
import type { Subject } from '../../src-main/store/edits.ts';
import { LibraryFile } from '../../src-main/store/library-file.ts';

export const box = (pin: string | null, corners: number[], more: Partial<Box> = {}): Box => ({
  layer: 'M1',
  pin,
  rect: corners.map(fromNm) as unknown as Rect,
  ...more,
});

const demoContact = (x: number, y: number): Box => contactBox('18/0', box(null, [x, y, x + 20, y + 20]).rect);

/** The demo's AND2_X1 with pin A shortened onto another contact, and a jumper in its inner net. */
export const REDRAWN_AND2: CellEdit = {
  removed: [box('A', [84, 156, 108, 324]), box(null, [36, 396, 300, 420]), demoContact(86, 254)],
  added: [
    box('A', [84, 156, 108, 252]),
    demoContact(86, 206),
    box(null, [36, 396, 156, 420]),
    box(null, [134, 398, 154, 418], { layer: 'V1' }),
    box(null, [278, 398, 298, 418], { layer: 'V1' }),
    box(null, [126, 396, 306, 420], { layer: 'M2' }),
  ],
};

export function inLibrary<T>(path: string, work: (file: LibraryFile, log: EditLog) => T): T {
  const file = new LibraryFile(path);
  try {
    return work(file, new EditLog(file));
  } finally {
    file.close();
  }
}

export const storeEdits = (library: string, edits: Iterable<readonly [unknown, unknown]>, subject: Subject = 'cells') =>
  inLibrary(library, (_, log) => {
    const old = log.edits(subject);
    const changes = [...edits].map(([item, edit]) => [String(item), old.get(String(item)) ?? null, edit] as const);
    log.commit({ label: 'Edit', subject, changes });
  });

const step = fc.record({
  kind: fc.constantFrom('move', 'stretch', 'delete', 'draw', 'lock', 'free'),
  pick: fc.nat(999),
  dx: fc.integer({ min: -12, max: 12 }),
  dy: fc.integer({ min: -12, max: 12 }),
});
export const steps = fc.array(step, { minLength: 1, maxLength: 5 });
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

export function editOf(cell: CellGeometry, layers: string[], sequence: readonly Step[], grid = fromNm(5)): CellEdit {
  const before = boxesOf(cell, layers);
  const after = sequence.reduce((boxes, { kind, pick, dx, dy }) => {
    const chosen = boxes[pick % boxes.length] as Box | undefined;
    if (!chosen) return boxes;
    const { layer, pin, rect } = chosen;
    const moved = translate(rect, dx * grid, dy * grid);
    const made: Record<Step['kind'], Box[]> = {
      move: [{ ...chosen, rect: moved }],
      stretch: [{ ...chosen, rect: [rect[0], rect[1], moved[2], moved[3]] }],
      delete: [],
      draw: [chosen, { layer: layers[pick % layers.length], pin: pick % 2 ? pin : null, rect: moved }],
      lock: [{ ...chosen, mask: 1 + (dx & 1) }],
      free: [{ layer, pin, rect }],
    };
    return [...boxes.filter((other) => other !== chosen), ...made[kind].filter((one) => hasArea(one.rect))];
  }, before);
  return editBetween(before, after);
}

/** The area of each pin, the obstructions and the GDSII on each layer, and on each mask if asked for. */
export function areasOf({ pins, obstructions, layout = [] }: CellGeometry, byMask = false): Record<string, Rect[]> {
  const lists: [string, Shape[]][] = [
    ['OBS', obstructions],
    ['GDS', layout],
    ...pins.map((pin): [string, Shape[]] => [pin.name, pin.shapes]),
  ];
  return Object.fromEntries(
    lists.flatMap(([owner, shapes]) =>
      [...groupBy(shapes, ({ layer, mask }) => `${owner} ${layer}${byMask && mask ? ` ${mask}` : ''}`)].map(
        ([key, group]) => [key, union(rectsOf(group))],
      ),
    ),
  );
}

export const macroText = ({ lef }: LoadedLibrary, name = 'INV'): string => {
  const { file, start, end } = lef.macros.find(({ cell }) => cell.name === name)!.block;
  return file.text.slice(start, end);
};

export function structureBytes({ layouts }: LoadedLibrary, name: string): string {
  const { file, start, end } = layouts!.gds.structures.get(name)!;
  return file.bytes.toString('hex', start, end);
}
