import { PER_NM } from '../../src-main/base/units.ts';
import { writeFlatCells } from '../../src-main/formats/gds/new-library.ts';
import { apply, applyToRect, scale } from '../../src-main/geometry/transform.ts';
import type { Layout } from './layout.ts';
import { GDS_LAYERS } from './process.ts';

const FROM_NM = scale(PER_NM);

export const cellsGds = (layouts: Layout[]): Uint8Array =>
  writeFlatCells(
    'sidewall_demo',
    layouts.map(({ plan, shapes, pins }) => ({
      name: plan.name,
      shapes: shapes.map(({ layer, rect }) => ({ on: GDS_LAYERS[layer], rect: applyToRect(FROM_NM, rect) })),
      labels: pins.map(({ name, label }) => ({ on: GDS_LAYERS.label, at: apply(FROM_NM, label), text: name })),
    })),
  );
