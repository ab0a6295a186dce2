// The cells' GDSII, in units of 1 nm.
import { fromNm, PER_NM } from '../../src-main/base/units.ts';
import { encodeFigure, rectFigure } from '../../src-main/formats/gds/figure.ts';
import { longs, reals, RECORD, record, shorts, text } from '../../src-main/formats/gds/records.ts';
import type { Layout, Shape } from './layout.ts';
import { GDS_LAYERS } from './process.ts';

/** Fixed, so that every run gives the same bytes. */
const DATE = [2000, 1, 1, 0, 0, 0];

const boundary = ({ layer, rect: [x0, y0, x1, y1] }: Shape): Buffer =>
  encodeFigure(rectFigure(GDS_LAYERS[layer], [fromNm(x0), fromNm(y0), fromNm(x1), fromNm(y1)]), PER_NM);

const pinLabel = ({ name, label }: Layout['pins'][number]): Buffer[] => [
  record(RECORD.TEXT),
  shorts(RECORD.LAYER, GDS_LAYERS.label.layer),
  shorts(RECORD.TEXTTYPE, GDS_LAYERS.label.datatype),
  longs(RECORD.XY, label),
  text(RECORD.STRING, name),
  record(RECORD.ENDEL),
];

const structure = ({ plan, shapes, pins }: Layout): Buffer[] => [
  shorts(RECORD.BGNSTR, ...DATE, ...DATE),
  text(RECORD.STRNAME, plan.name),
  ...shapes.map(boundary),
  ...pins.flatMap(pinLabel),
  record(RECORD.ENDSTR),
];

export const cellsGds = (layouts: Layout[]): Uint8Array =>
  Buffer.concat([
    shorts(RECORD.HEADER, 600),
    shorts(RECORD.BGNLIB, ...DATE, ...DATE),
    text(RECORD.LIBNAME, 'sidewall_demo'),
    reals(RECORD.UNITS, 1e-3, 1e-9),
    ...layouts.flatMap(structure),
    record(RECORD.ENDLIB),
  ]);
