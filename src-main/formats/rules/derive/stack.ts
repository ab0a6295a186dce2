import { InputError } from '../../../base/errors.ts';
import { lefShapes, onLayer, rectsOf } from '../../../db/cell.ts';
import type { Cell } from '../../../db/cell.ts';
import type { Layer, Technology } from '../../../db/technology.ts';
import type { Rect } from '../../../geometry/rect.ts';

/** A value, and why it was chosen. */
export type Chosen<T> = [value: T, reason: string];

/** The pin layer, the cut above it and the metal above that, with the sizes that every rule starts from. */
export interface Stack {
  grid: number;
  pins: Layer;
  cut: Layer;
  metal: Layer;
  pinWidth: number;
  width: number;
  pitch: number;
  /** The axis across the metal's tracks: 0 for x, 1 for y. */
  across: 0 | 1;
}

export const rectsOn = (cell: Cell, { name }: Layer): Rect[] => rectsOf(onLayer(lefShapes(cell), name));

export function stackOf({ layers, grid }: Technology, cells: readonly Cell[]): Stack {
  const signalPins = cells.flatMap((cell) => cell.pins.filter((pin) => pin.use === 'signal'));
  const routing = layers.filter((layer) => layer.type === 'routing');
  if (routing.length === 0) refuse('the LEF has no routing layer');
  const held = routing.map(({ name }) => signalPins.filter((pin) => onLayer(pin.shapes, name).length > 0).length);
  const index = held.findIndex((pins) => 2 * pins >= Math.max(...held));
  const [pins, metal] = [routing[index], routing.at(index + 1)];
  const cut = metal && layers.slice(layers.indexOf(pins), layers.indexOf(metal)).find((layer) => layer.type === 'cut');
  if (!cut) refuse(`the LEF has no cut layer and routing layer above ${pins.name}, which holds the pins`);

  const [pinWidth, width] = [pins, metal].map(({ name, width }) =>
    width! > 0 ? width! : refuse(`layer ${name} has no WIDTH in the LEF`),
  );
  const across = (metal.direction ? metal.direction === 'horizontal' : pins.direction !== 'horizontal') ? 1 : 0;
  const pitch = Math.max(
    width + grid,
    metal.rowTracks?.pitch ?? metal.pitch?.[across] ?? width + (metal.spacing ?? width),
  );
  return { grid, pins, cut, metal, pinWidth, width, pitch, across };
}

function refuse(cause: string): never {
  const remedy = 'Add the whole technology LEF, or give a deck with --rules FILE.';
  throw new InputError(undefined, `No rules can be derived: ${cause}.`, remedy);
}
