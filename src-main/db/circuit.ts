// Transistors and nets, and the drawn layers that they are found in.
import { centreOf, holdsPoint } from '../geometry/rect.ts';
import type { Point, Rect } from '../geometry/rect.ts';
import { intersect, union } from '../geometry/region.ts';
import { onLayer, rectsOf } from './cell.ts';
import type { CellGeometry, Pin } from './cell.ts';
import { movedRects } from './edit.ts';

/** P lies in the well, toward the power rail. */
export type Polarity = 'p' | 'n';
export const POLARITIES: readonly Polarity[] = ['p', 'n'];

/** One finger. Current runs between `left` and `right`, which are nets, as `gate` is. */
export interface Transistor {
  type: Polarity;
  gate: string;
  left: string;
  right: string;
  width: number;
  length: number;
  /** The middle of its gate, across the cell. 0 where there is no layout. */
  x: number;
}

/** Diffusion with a contact and no gate: a tap or a diode. */
export interface Island {
  type: Polarity;
  net: string;
  x: number;
}

/** A pin's net has the pin's name. */
export interface Circuit {
  pins: Pick<Pin, 'name' | 'use'>[];
  transistors: Transistor[];
  islands: Island[];
}

/** As CDL's PININFO has them: input, output, both, power and ground. */
export const PORT_DIRECTIONS = ['I', 'O', 'B', 'P', 'G'] as const;

export interface Port {
  name: string;
  direction?: (typeof PORT_DIRECTIONS)[number];
}

/** The circuit of a netlist. Other netlists call it by the order of its ports. A pin that is no port is global. */
export interface Schematic extends Circuit {
  ports: Port[];
  /** The groups of pins that resistors join. */
  ties: string[][];
}

/** Which layers make transistors, and which join them. */
export interface DeviceStack {
  well: string;
  active: string;
  poly: string;
  /** Takes away the poly under it. */
  gateCut?: string;
  /** Shapes of these two layers connect where they overlap. `active` stands for what the poly leaves of it. */
  links: (readonly [string, string])[];
}

export interface NetLabel {
  text: string;
  /** The layer whose net it names. */
  layer: string;
  at: Point;
}

/** All layers of a cell, flat and in cell coordinates. */
export interface Drawing {
  width: number;
  height: number;
  layers: Record<string, Rect[]>;
  labels: NetLabel[];
}

/** A cell's GDSII below and on its metal, which tells what each contact reaches. */
export interface CellDevices {
  drawing: Drawing;
  stack: DeviceStack;
  /** The layers of the drawing that join the pin layer to what is under it. `key` is the GDSII's "layer/datatype". */
  contactLayers: { name: string; key: string }[];
}

/** The devices of an edited cell, from those of the imported one. On the edited `metals`, the LEF's pins give the labels. */
export function editedDevices(devices: CellDevices, cell: CellGeometry, metals: readonly string[]): CellDevices {
  const { drawing, contactLayers } = devices;
  const layers = { ...drawing.layers };
  for (const layer of metals) layers[layer] = union(rectsOf(onLayer(cell.layout ?? [], layer)));
  for (const { name, key } of contactLayers) layers[name] = union(movedRects(layers[name], key, cell.movedContacts));
  const labelsOf = ({ name: text, shapes }: Pin, layer: string): NetLabel[] => {
    const own = intersect(rectsOf(onLayer(shapes, layer)), layers[layer]);
    const kept = drawing.labels.filter((one) => one.text === text && one.layer === layer && holdsPoint(own, one.at));
    return kept.length > 0 ? kept : own.map((rect) => ({ text, layer, at: centreOf(rect) }));
  };
  const labels = [
    ...metals.flatMap((layer) => cell.pins.flatMap((pin) => labelsOf(pin, layer))),
    ...drawing.labels.filter(({ layer }) => !metals.includes(layer)),
  ];
  return { ...devices, drawing: { ...drawing, layers, labels } };
}
