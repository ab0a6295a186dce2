// The GDSII of migrated cells, in units of the target's grid.
import { fromNm } from '../../../base/units.ts';
import { areaOfFigure, layerKey } from '../../../formats/gds/figure.ts';
import type { GdsLayer } from '../../../formats/gds/figure.ts';
import { figuresAndLabels } from '../../../formats/gds/flatten.ts';
import { writeFlatCells } from '../../../formats/gds/new-library.ts';
import type { Gds } from '../../../formats/gds/read.ts';
import type { TargetDeck } from '../../../formats/target/deck.ts';
import { gdsLayerOf } from '../../../formats/target/read.ts';
import { IDENTITY } from '../../../geometry/transform.ts';
import type { MigratedCell, MolLayer } from '../model.ts';

export type MolLayout = Pick<MigratedCell, 'shapes' | 'labels'>;

export const writeMolGds = (
  library: string,
  cells: ReadonlyMap<string, MolLayout>,
  { layers, grid }: TargetDeck,
): Uint8Array =>
  writeFlatCells(
    library,
    [...cells].map(([name, { shapes, labels }]) => ({
      name,
      shapes: shapes.map(({ layer, rect }) => ({ on: gdsLayerOf(layers[layer as MolLayer]), rect })),
      labels: labels.map((label) => ({ ...label, on: gdsLayerOf(layers.labels) })),
    })),
    fromNm(grid),
  );

/** A cell as the file has it, so with no nets. */
export function readMolCell(gds: Gds, name: string, { layers }: TargetDeck): MolLayout {
  const { figures, labels } = figuresAndLabels(gds, gds.structures.get(name)!, IDENTITY);
  const nameOf = (on: GdsLayer): string =>
    Object.entries(layers).find(([, key]) => key === layerKey(on))?.[0] ?? layerKey(on);
  return {
    shapes: figures.flatMap(({ item }) => areaOfFigure(item).rects.map((rect) => ({ layer: nameOf(item), rect }))),
    labels: labels.map(({ item: { element, point } }) => ({
      text: element.text ?? '',
      layer: element.layer === gdsLayerOf(layers.labels).layer ? 'M1' : String(element.layer),
      at: point,
    })),
  };
}
