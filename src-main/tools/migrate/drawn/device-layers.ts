// Finds out from the extracted circuits whether the layer map is wrong, and names the layer.
import { InputError } from '../../../base/errors.ts';
import { count, listOf } from '../../../base/text.ts';
import type { Circuit, Drawing } from '../../../db/circuit.ts';
import { wrongLayer } from '../../../formats/gds/device-stack.ts';
import type { Devices } from '../../../formats/gds/device-stack.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { MappedLayer } from '../../../formats/layer-map.ts';
import { meets } from '../../../geometry/rect.ts';

/** A logic cell's shapes, and its circuit or why there is none. */
export interface Reading {
  name: string;
  drawing: Drawing;
  circuit?: Circuit;
  error?: string;
}

/** If this share of at least this many logic cells fails, the cause is one that they share. */
const [HOPELESS_SHARE, HOPELESS_CELLS] = [0.9, 3];

export const isHopeless = (failing: number, all: number): boolean =>
  failing >= Math.max(HOPELESS_CELLS, HOPELESS_SHARE * all);

const layerOf = ({ layers }: Devices, name: string): MappedLayer => layers.find((layer) => layer.name === name)!;
const described = (devices: Devices, name: string): string => `${name} (${layerKey(layerOf(devices, name).drawn)})`;

/** The layers from the well to the lowest metal, with their GDSII numbers. */
export function deviceLayersText(devices: Devices): string {
  const { layers, metals } = devices;
  const below = layers.slice(0, layers.findIndex(({ name }) => name === metals[0]) + 1);
  const texts = below.map(({ name }) => described(devices, name));
  return listOf(texts, 20);
}

export function layerError(cells: readonly Reading[], devices: Devices): InputError | undefined {
  if (cells.length === 0) return undefined;
  return overlapError(cells, devices) ?? unreadError(cells, devices) ?? wellError(cells, devices);
}

/** Somewhere poly must cross active, and both must have a way up to the metal. */
function overlapError(cells: readonly Reading[], devices: Devices): InputError | undefined {
  const { stack, metals } = devices;
  const needed = [[stack.poly, stack.active, 'no cell has a gate']];
  for (const [what, start] of Object.entries({ gate: stack.poly, diffusion: stack.active })) {
    for (let layer = start; layer !== metals[0];) {
      const [, above] = stack.links.find(([from]) => from === layer)!;
      needed.push([...(above === metals[0] ? [layer, above] : [above, layer]), `no ${what} has a contact`]);
      layer = above;
    }
  }
  const apart = needed.find(
    ([name, other]) => !cells.some(({ drawing: { layers } }) => meets(layers[name], layers[other])),
  );
  if (!apart) return undefined;
  const [name, other, consequence] = apart;
  return cells.every(({ drawing }) => drawing.layers[other].length === 0)
    ? wrongLayer(layerOf(devices, other), 'no logic cell has shapes there')
    : wrongLayer(layerOf(devices, name), `nothing there overlaps ${described(devices, other)}, so ${consequence}`);
}

function unreadError(cells: readonly Reading[], devices: Devices): InputError | undefined {
  const unread = cells.filter(({ circuit }) => !circuit?.transistors.length);
  if (!isHopeless(unread.length, cells.length)) return undefined;
  const { name, error = 'it has no transistor' } = unread[0];
  return new InputError(
    `layers ${deviceLayersText(devices)}`,
    `with these, ${count(unread.length)} of ${count(cells.length)} logic cells have no readable circuit. In ${name}, ${error}.`,
    'Check their numbers, and give the right ones, and any that are missing, in --layer-map FILE.',
  );
}

function wellError(cells: readonly Reading[], devices: Devices): InputError | undefined {
  const { well, active } = devices.stack;
  const circuits = cells.flatMap(({ circuit }) => circuit ?? []);
  const types = new Set(circuits.flatMap(({ transistors }) => transistors.map(({ type }) => type)));
  const refuse = (cause: string): InputError => wrongLayer(layerOf(devices, well), cause);
  if (types.size === 0) return undefined;
  if (!types.has('p'))
    return refuse(`no gate on ${described(devices, active)} lies in it, so there is no P transistor`);
  if (!types.has('n'))
    return refuse(`every gate on ${described(devices, active)} lies in it, so there is no N transistor`);
  const isReversed = pOnSupply(circuits, 'ground') > pOnSupply(circuits, 'power');
  return isReversed ? refuse('the transistors in it are on ground, so it is not the N well') : undefined;
}

function pOnSupply(circuits: readonly Circuit[], supply: 'power' | 'ground'): number {
  return circuits.flatMap(({ pins, transistors }) => {
    const nets = pins.filter(({ use }) => use === supply).map(({ name }) => name);
    return transistors.filter(({ type, left, right }) => type === 'p' && (nets.includes(left) || nets.includes(right)));
  }).length;
}
