// The GDSII of migrated cells, in units of 1 nm.
import { areaOfFigure } from '../../../formats/gds/figure.ts';
import { figuresAndLabels } from '../../../formats/gds/flatten.ts';
import { writeFlatCells } from '../../../formats/gds/new-library.ts';
import type { Gds } from '../../../formats/gds/read.ts';
import { IDENTITY } from '../../../geometry/transform.ts';
import { LABEL_DATATYPE, MOL_LAYERS } from '../model.ts';
import type { MigratedCell, MolLayer } from '../model.ts';

export type MolLayout = Pick<MigratedCell, 'shapes' | 'labels'>;

const numberOf = (layer: string): number => MOL_LAYERS[layer as MolLayer];

export const writeMolGds = (library: string, cells: ReadonlyMap<string, MolLayout>): Uint8Array =>
  writeFlatCells(
    library,
    [...cells].map(([name, { shapes, labels }]) => ({
      name,
      shapes: shapes.map(({ layer, rect }) => ({ on: { layer: numberOf(layer), datatype: 0 }, rect })),
      labels: labels.map((label) => ({ ...label, on: { layer: numberOf(label.layer), datatype: LABEL_DATATYPE } })),
    })),
  );

/** A cell as the file has it, so with no nets. */
export function readMolCell(gds: Gds, name: string): MolLayout {
  const { figures, labels } = figuresAndLabels(gds, gds.structures.get(name)!, IDENTITY);
  const nameOf = ({ layer }: { layer: number }): string =>
    Object.keys(MOL_LAYERS).find((known) => numberOf(known) === layer) ?? String(layer);
  return {
    shapes: figures.flatMap(({ item }) => areaOfFigure(item).rects.map((rect) => ({ layer: nameOf(item), rect }))),
    labels: labels.map(({ item: { element, point } }) => ({
      text: element.text ?? '',
      layer: nameOf(element),
      at: point,
    })),
  };
}
