// The step of `check` that looks below the metal: circuits against a netlist, and the rules of the MOL stack.
import { compact, minBy } from '../../base/collections.ts';
import { InputError, UnsupportedCell } from '../../base/errors.ts';
import { closestWord, listOf, plural } from '../../base/text.ts';
import { toNm } from '../../base/units.ts';
import { compareWidths, compareWithNetlist } from '../../check/circuit/compare.ts';
import type { Extraction } from '../../check/circuit/extract.ts';
import { extractCell } from '../../check/circuit/pins.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { allShapes, isStandardCell } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import type { Circuit, Drawing, Schematic } from '../../db/circuit.ts';
import { rowSite } from '../../db/library.ts';
import type { Violation } from '../../db/violation.ts';
import { circuitFinder } from '../../formats/cdl/read.ts';
import { findDevices } from '../../formats/gds/device-stack.ts';
import type { Devices } from '../../formats/gds/device-stack.ts';
import { drawingOf, wiredPins } from '../../formats/gds/drawing.ts';
import { layerKey } from '../../formats/gds/figure.ts';
import type { Layouts } from '../../formats/gds/layouts.ts';
import { DEFAULT_TARGET } from '../../formats/target/deck.ts';
import type { TargetDeck } from '../../formats/target/deck.ts';
import { statedTarget } from '../../formats/target/in-lef.ts';
import { targetLayers } from '../../formats/target/read.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import {
  checkMolShapes,
  deviceLayersText,
  isHopeless,
  layerError,
  MOL_STACK,
  molRules,
  molSite,
} from '../migrate/index.ts';
import type { MolRules, Reading } from '../migrate/index.ts';
import type { CircuitCounts } from './report/json.ts';

type CircuitsVerdict = Pick<LibraryVerdict, 'violations' | 'notes' | 'unchecked'> & { counts: CircuitCounts };

interface CircuitInputs {
  layouts: Layouts;
  devices: Devices;
  /** Absent without a netlist. */
  schematicOf?: (cell: string) => Schematic | undefined;
  /** Of the netlist's subcircuits that are no cell's. */
  names: string[];
  allowReordered: boolean;
  mol?: MolRules;
}

/** Undefined if there is nothing to do: no netlist, and no MOL library. */
export function checkCircuits(
  { lef, library, layouts }: LoadedLibrary,
  netlist: ReadonlyMap<string, Schematic> | undefined,
  isChosen: (cell: string) => boolean,
  allowReordered = false,
): CircuitsVerdict | undefined {
  if (!layouts && netlist)
    throw new InputError('--cdl', 'the transistors to compare it with are in the GDSII.', 'Add --gds CELLS.gds.');
  const target = layouts && (statedTarget(lef) ?? unstatedTarget(layouts, rowSite(library)));
  const mol = target && rulesOfRow(target, rowSite(library).height);
  if (!layouts || !(netlist || mol)) return undefined;
  const devices = target ? molDevices(layouts, target) : findDevices(layouts, library.technology);
  const cells = library.cells.filter(({ name }) => isChosen(name));
  const cellNames = new Set(library.cells.map(({ name }) => name.toLowerCase()));
  const names = [...(netlist?.keys() ?? [])].filter((name) => !cellNames.has(name.toLowerCase()));
  const inputs = { layouts, devices, schematicOf: netlist && circuitFinder(netlist), names, allowReordered, mol };
  const verdicts = cells.filter(isStandardCell).map((cell) => ({ cell: cell.name, ...checkCircuit(cell, inputs) }));
  const cause = sharedCause(verdicts, devices);

  const namesOf = (test: (verdict: CircuitVerdict) => unknown): string[] =>
    verdicts.filter(test).map(({ cell }) => cell);
  const widthNotes = verdicts.flatMap(({ cell, widths = [] }) => widths.slice(0, 1).map((text) => `${cell}: ${text}`));
  const passedOver = namesOf(({ isPassedOver }) => isPassedOver);
  const reordered = namesOf(({ isReordered }) => isReordered);
  const blocks = cells.filter((cell) => !isStandardCell(cell)).map(({ name }) => name);
  const compared = namesOf(({ isEqual }) => isEqual !== undefined).length;
  return {
    counts: {
      ...(netlist && { compared, equal: namesOf(({ isEqual }) => isEqual).length }),
      molTracks: mol?.tracks,
    },
    violations: verdicts.flatMap(({ cell, violations }) => violations.map((violation) => ({ cell, ...violation }))),
    notes: compact([
      cause,
      widthNotes.length > 0 &&
        `Widths differ from the CDL's in ${plural(widthNotes.length, 'cell')}, such as ${widthNotes[0]}`,
      reordered.length > 0 &&
        `Equal to the CDL but for the order in series, which changes the timing: ${plural(reordered.length, 'cell')}, ${listOf(reordered)}.`,
    ]),
    unchecked: compact([
      passedOver.length > 0 &&
        `The circuits of ${plural(passedOver.length, 'cell')} without GDSII: ${listOf(passedOver)}.`,
      !!netlist && blocks.length > 0 && `The circuits of macros that are no standard cells: ${listOf(blocks)}.`,
      netlist
        ? 'Gate lengths, threshold flavours, bulk terminals and diodes are not compared with the CDL.'
        : 'The circuits are not verified: --cdl FILE compares them with a netlist.',
    ]),
  };
}

/**
 * Where nearly no cell is equal to its netlist, the layers are suspect. In a library that is bad input. One cell or two
 * may really be drawn so, and there it is a note.
 */
function sharedCause(verdicts: readonly CircuitVerdict[], devices: Devices): string | false {
  const read = verdicts.filter(({ reading }) => reading);
  const differing = read.filter(({ isEqual }) => !isEqual).length;
  const isCertain = isHopeless(differing, read.length);
  if (!isCertain && (differing === 0 || differing < read.length)) return false;
  const readings = read.map(({ reading }) => reading!);
  const error = layerError(readings, devices);
  if (error && isCertain) throw error;
  return (
    error?.message.replace('\n', ' ') ??
    `The circuits were read from the layers ${deviceLayersText(devices)}. If one is wrong or missing, give --layer-map FILE.`
  );
}

const rulesOfRow = (target: TargetDeck, height: number): MolRules =>
  molRules(Math.round(toNm(height) / target.metalPitch) - 1, undefined, target);

/** A library of the default target is known by its site and by the numbers of its layers. */
function unstatedTarget({ gds }: Layouts, site: { width: number; height: number }): TargetDeck | undefined {
  const { width, height } = molSite(rulesOfRow(DEFAULT_TARGET, site.height));
  if (site.width !== width || site.height !== height) return undefined;
  const used = new Set([...gds.structures.values()].flatMap(({ elements }) => elements.map(layerKey)));
  const { poly, CA, CB } = DEFAULT_TARGET.layers;
  return [poly, CA, CB].every((layer) => used.has(layer)) ? DEFAULT_TARGET : undefined;
}

const molDevices = ({ map }: Layouts, target: TargetDeck): Devices => ({
  stack: MOL_STACK,
  layers: targetLayers(target).map((layer) => map.find(({ name }) => name === layer.name) ?? layer),
  contact: 'V0',
  metals: ['M1', 'M2'],
});

interface CircuitVerdict {
  violations: Violation[];
  /** Absent unless it was compared. */
  isEqual?: boolean;
  isReordered?: boolean;
  isPassedOver?: boolean;
  widths?: string[];
  /** Of a cell that should have transistors. */
  reading?: Reading;
}

function checkCircuit(
  cell: Cell,
  { layouts, devices, schematicOf, names, allowReordered, mol }: CircuitInputs,
): CircuitVerdict {
  const layer = devices.metals[0];
  const violation = (rule: string, message: string): Violation => ({ rule, layer, message, where: [] });
  const unchecked = (why: string): CircuitVerdict => ({
    violations: [violation('unchecked', `Its circuit cannot be checked: ${why}.`)],
  });
  const wanted = schematicOf?.(cell.name);
  if (!layouts.cells.has(cell.name))
    return wanted?.transistors.length || mol ? unchecked('it has no GDSII') : { violations: [], isPassedOver: true };
  let drawing: Drawing;
  try {
    drawing = drawingOf(cell, layouts, devices);
  } catch (error) {
    if (error instanceof UnsupportedCell) return unchecked(error.message);
    throw error;
  }
  const extraction = extractCell(drawing, devices.stack, wiredPins(cell, devices), devices.metals);
  const { circuit } = extraction;
  const { violations: extracted, untied } = withoutTies(extraction.violations, wanted?.ties ?? []);
  const shapes = mol ? checkMolShapes(drawing, extraction, mol) : [];
  const violations = [...extracted, ...shapes.filter((violation) => !isOfAccessPattern(violation, cell))];
  if (!schematicOf || (!wanted && circuit.transistors.length === 0)) return { violations };
  if (!wanted)
    return { violations: [...violations, violation('circuit', missingSubcircuit(cell.name, names))], isEqual: false };
  const { differences, isReordered } = compareWithNetlist(circuit, wanted);
  // Swapped labels reorder a stack too, and are reported already.
  const isExcused = isReordered && (allowReordered || extracted.some(({ rule }) => rule === 'label'));
  const counted = [
    ...(isExcused ? [] : differences),
    ...untied.map((pins) => `The CDL joins pins ${listOf(pins)}, but the layout does not.`),
  ];
  const isEqual = counted.length + extracted.length === 0;
  return {
    violations: [...violations, ...counted.map((message) => violation('circuit', message))],
    isEqual,
    isReordered: isReordered && isEqual,
    widths: isEqual ? compareWidths(circuit, wanted) : [],
    reading: wanted.transistors.length > 0 ? readingOf(cell, drawing, extraction, wanted) : undefined,
  };
}

/** A resistor counts as a wire, so pins that the netlist ties must be joined, and are no short. */
function withoutTies(
  all: Extraction['violations'],
  ties: readonly string[][],
): { violations: Violation[]; untied: string[][] } {
  const keyOf = (pins: readonly string[] = []): string =>
    pins
      .map((pin) => pin.toLowerCase())
      .sort()
      .join(' ');
  const [tied, joined] = [new Set(ties.map(keyOf)), new Set(all.map(({ pins }) => keyOf(pins)))];
  return {
    violations: all.flatMap(({ pins, ...violation }) => (tied.has(keyOf(pins)) ? [] : violation)),
    untied: ties.filter((pins) => !joined.has(keyOf(pins))),
  };
}

function missingSubcircuit(cell: string, names: readonly string[]): string {
  const lower = cell.toLowerCase();
  const partial = names.filter((name) => lower.includes(name.toLowerCase()) || name.toLowerCase().includes(lower));
  const nearest = minBy(partial, (name) => Math.abs(name.length - cell.length)) ?? closestWord(cell, names);
  return `The CDL has no subcircuit of this name${nearest ? `; the nearest is ${nearest}` : ''}.`;
}

/** Wrong layers leave pins shorted, in parts, or without the transistors that the netlist gives them. */
function readingOf({ name }: Cell, drawing: Drawing, { circuit, violations }: Extraction, wanted: Circuit): Reading {
  const reaches = ({ transistors }: Circuit, pin: string): boolean =>
    transistors.some(({ gate, left, right }) =>
      [gate, left, right].some((net) => net.toLowerCase() === pin.toLowerCase()),
    );
  const loose = circuit.pins.find((pin) => reaches(wanted, pin.name) && !reaches(circuit, pin.name));
  const cause = violations
    .find(({ rule }) => rule !== 'label')
    ?.message.replace(/^./, (first) => first.toLowerCase())
    .slice(0, -1);
  const error = cause ?? (loose && `pin ${loose.name} reaches no transistor`);
  return error ? { name, drawing, error } : { name, drawing, circuit };
}

/** A promoted access pattern has masks, and may leave the grid and run to the cell's edge. The deck's rules apply to it instead. */
const isOfAccessPattern = ({ rule, layer }: Violation, cell: Cell): boolean =>
  ((rule === 'grid' && layer === 'V1') || (rule === 'abutment' && (layer === 'V1' || layer === 'M2'))) &&
  allShapes(cell).some((shape) => shape.layer === 'M2' && shape.mask);
