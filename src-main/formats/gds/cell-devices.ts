// Each cell's devices, for an edit that moves its contacts.
import { once, unique } from '../../base/collections.ts';
import { InputError, UnsupportedCell } from '../../base/errors.ts';
import type { Cell } from '../../db/cell.ts';
import { editedDevices } from '../../db/circuit.ts';
import type { CellDevices } from '../../db/circuit.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import { findDevices } from './device-stack.ts';
import { drawingOf } from './drawing.ts';
import { layerKey } from './figure.ts';
import type { Layouts } from './layouts.ts';

/** A function that gives a cell's devices, with the edits that it has, or the reason why they are not known. */
export function devicesFinder(
  layouts: Layouts | undefined,
  technology: Technology,
  rules: Rules,
): (cell: Cell) => CellDevices | string {
  const { pins, via } = rules;
  const library = once(() => orReason(() => findDevices(layouts!, technology)));
  return (cell) => {
    if (!layouts?.cells.has(cell.name)) return 'it has no GDSII';
    const devices = library();
    if (typeof devices === 'string') return devices;
    const { stack, layers } = devices;
    const linked = unique(stack.links.filter((link) => link.includes(pins.layer)).flat());
    const contactLayers = layers
      .filter(({ name }) => linked.includes(name) && name !== pins.layer && name !== via.layer)
      .map(({ name, drawn }) => ({ name, key: layerKey(drawn) }));
    const read = orReason(() => ({ drawing: drawingOf(cell, layouts, devices), stack, contactLayers }));
    const isEdited = cell.movedContacts || (cell.layout && cell.layout !== layouts.cells.get(cell.name)!.shapes);
    return isEdited && typeof read !== 'string' ? editedDevices(read, cell, ruleLayers(rules)) : read;
  };
}

function orReason<T>(find: () => T): T | string {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError || error instanceof UnsupportedCell) return error.message.replace('\n', ' ');
    throw error;
  }
}
