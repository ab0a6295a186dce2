// The GDSII of migrated cells, in units of 1 nm.
import { PER_NM } from '../../../base/units.ts';
import type { NetLabel, NetShape } from '../../../db/circuit.ts';
import { areaOfFigure, encodeFigure, rectFigure } from '../../../formats/gds/figure.ts';
import { partsOf } from '../../../formats/gds/flatten.ts';
import type { Gds } from '../../../formats/gds/read.ts';
import { longs, reals, RECORD, record, shorts, text } from '../../../formats/gds/records.ts';
import { IDENTITY } from '../../../geometry/transform.ts';
import { LABEL_DATATYPE, MOL_LAYERS } from '../model.ts';
import type { MigratedCell, MolLayer } from '../model.ts';

export type MolLayout = Pick<MigratedCell, 'shapes' | 'labels'>;

/** Fixed, so that every run gives the same bytes. */
const DATE = [2000, 1, 1, 0, 0, 0];

const numberOf = (layer: string): number => MOL_LAYERS[layer as MolLayer];

const boundary = ({ layer, rect }: NetShape): Buffer =>
  encodeFigure(rectFigure({ layer: numberOf(layer), datatype: 0 }, rect), PER_NM);

const labelRecords = (label: NetLabel): Buffer[] => [
  record(RECORD.TEXT),
  shorts(RECORD.LAYER, numberOf(label.layer)),
  shorts(RECORD.TEXTTYPE, LABEL_DATATYPE),
  longs(
    RECORD.XY,
    label.at.map((length) => Math.round(length / PER_NM)),
  ),
  text(RECORD.STRING, label.text),
  record(RECORD.ENDEL),
];

export const writeMolGds = (library: string, cells: ReadonlyMap<string, MolLayout>): Uint8Array =>
  Buffer.concat([
    shorts(RECORD.HEADER, 600),
    shorts(RECORD.BGNLIB, ...DATE, ...DATE),
    text(RECORD.LIBNAME, library),
    reals(RECORD.UNITS, 1e-3, 1e-9),
    ...[...cells].flatMap(([name, { shapes, labels }]) => [
      shorts(RECORD.BGNSTR, ...DATE, ...DATE),
      text(RECORD.STRNAME, name),
      ...shapes.map(boundary),
      ...labels.flatMap(labelRecords),
      record(RECORD.ENDSTR),
    ]),
    record(RECORD.ENDLIB),
  ]);

/** A cell as the file has it, so with no nets. */
export function readMolCell(gds: Gds, name: string): MolLayout {
  const { figures, labels } = partsOf(gds, gds.structures.get(name)!, IDENTITY);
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
