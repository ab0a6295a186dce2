// LEF through the reader and the writer alone, and what it draws.
import { groupBy } from '../../src-main/base/collections.ts';
import { rectsOf } from '../../src-main/db/cell.ts';
import { readLef } from '../../src-main/formats/lef/read.ts';
import { writeLef } from '../../src-main/formats/lef/write.ts';
import { union } from '../../src-main/geometry/region.ts';

export const latin1 = (text) => Buffer.from(text, 'latin1');

/** The files are named 0.lef, 1.lef and so on. */
export const read = (...texts) => readLef(texts.map((text, i) => ({ name: `${i}.lef`, bytes: Buffer.from(text) })));

/** The technology file and the cell file, with a character for each byte. */
export function write(lef, change = (cell) => cell, edgeSpacing = lef.technology.edgeSpacing) {
  const files = writeLef(lef, {
    technology: { ...lef.technology, edgeSpacing },
    cells: lef.macros.map(({ cell }) => change(cell)),
  });
  return [files.tech, files.cells].map((bytes) => Buffer.from(bytes).toString('latin1'));
}

/** The area on each layer and mask, however it was drawn. */
export const areasOf = (shapes) =>
  Object.fromEntries(
    [...groupBy(shapes, ({ layer, mask }) => `${layer} ${mask ?? 0}`)]
      .map(([key, group]) => [key, union(rectsOf(group))])
      .filter(([, rects]) => rects.length > 0),
  );

export const withAreas = (cell) => ({
  ...cell,
  pins: cell.pins.map((pin) => ({ ...pin, shapes: areasOf(pin.shapes) })),
  obstructions: areasOf(cell.obstructions),
});
