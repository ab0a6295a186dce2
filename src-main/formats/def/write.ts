// Writes a DEF by changing only what moved, so that a diff of the two files shows the work.
import type { Cell } from '../../model/cell.ts';
import { groupBy } from '../../model/collections.ts';
import { coreRight, rowEnd } from '../../model/design.ts';
import type { Instance } from '../../model/design.ts';
import type { Interval } from '../../model/geometry.ts';
import type { Legalization } from '../../model/legalization.ts';
import type { Edit } from '../splice.ts';
import { COMPONENT_PLACES } from './def.ts';
import type { Def } from './def.ts';

export interface DefChanges extends Pick<Legalization, 'instances' | 'fillers' | 'growth'> {
  /** The masters, variants included. */
  cells: readonly Cell[];
  /** The nets whose wiring is dropped. */
  unrouted: ReadonlySet<number>;
  /** The layer whose masks the masters fix, so that no instance may shift them. */
  fixedLayer: string;
}

const replace = ([start, end]: Interval, text: string): Edit => ({ start, end, text });

export function writeDef(def: Def, changes: DefChanges): Buffer {
  const edits = [
    componentEdits(def, changes),
    fillerEdits(def, changes),
    wiringEdits(def, changes),
    shiftEdits(def, changes),
    growthEdits(def, changes),
  ].flat();
  edits.sort((a, b) => a.start - b.start || b.end - a.end);
  const output = Buffer.allocUnsafe(edits.reduce((size, { text }) => size + Buffer.byteLength(text), def.bytes.length));
  let [read, written] = [0, 0];
  for (const { start, end, text } of edits) {
    // An edit inside a lifted filler goes with it.
    if (start < read && end > start) continue;
    written += def.bytes.copy(output, written, read, Math.max(read, start));
    written += output.write(text, written);
    read = Math.max(read, end);
  }
  return output.subarray(0, written + def.bytes.copy(output, written, read));
}

const placeText = ({ x, y, orientation }: Instance, unit: number): string =>
  `( ${x / unit} ${y / unit} ) ${orientation}`;

/** The start of the line, if only white space lies between it and `position`. */
function lineStart(bytes: Buffer, position: number): number {
  let at = position;
  while (bytes[at - 1] === 0x20 || bytes[at - 1] === 0x09) at--;
  return bytes[at - 1] === 0x0a ? at : position;
}

/** A statement's whole lines, if it has them to itself. */
function wholeLines(bytes: Buffer, [start, end]: Interval): Interval {
  const first = lineStart(bytes, start);
  const rest = /^[ \t]*\r?\n/.exec(bytes.toString('latin1', end, end + 80));
  return rest && bytes[first - 1] === 0x0a ? [first, end + rest[0].length] : [start, end];
}

function componentEdits({ bytes, components, design }: Def, { instances, cells }: DefChanges): Edit[] {
  const edits: Edit[] = [];
  design.instances.forEach((before, i) => {
    const after = instances[i];
    if (after === before) return;
    const place = (part: number): Interval => [
      components[COMPONENT_PLACES * i + 2 * part],
      components[COMPONENT_PLACES * i + 2 * part + 1],
    ];
    if (!after) return void edits.push(replace(wholeLines(bytes, place(0)), ''));
    if (after.master !== before.master) edits.push(replace(place(1), cells[after.master].name));
    if (placeText(after, 1) !== placeText(before, 1)) edits.push(replace(place(2), placeText(after, design.unit)));
  });
  return edits;
}

function fillerEdits(def: Def, { instances, fillers, cells }: DefChanges): Edit[] {
  const { bytes, components, componentsEnd, design } = def;
  const kept = instances.reduce((total, instance) => total + Number(instance !== undefined), 0);
  if (kept === instances.length && fillers.length === 0) return [];
  const indent = bytes.toString('latin1', lineStart(bytes, components[0]), components[0]);
  const newline = bytes[bytes.indexOf(0x0a) - 1] === 0x0d ? '\r\n' : '\n';
  const lines = fillers.map(
    (filler) =>
      `${indent}- ${filler.name} ${cells[filler.master].name} + SOURCE DIST + PLACED ${placeText(filler, design.unit)} ;${newline}`,
  );
  const end = lineStart(bytes, componentsEnd);
  // Where the supplies list the old fillers one by one, they list the new ones too.
  const lifted = def.supplies.filter(({ instance }) => !instances[instance]);
  const connections = [...groupBy(lifted, ({ net, pin }) => `${net} ${pin}`).values()].map(([{ pin, place }]) => {
    const having = fillers.filter(({ master }) => cells[master].pins.some(({ name }) => name === pin));
    return replace([place[1], place[1]], having.map(({ name }) => ` ( ${name} ${pin} )`).join(''));
  });
  return [
    replace(def.componentCount!, String(kept + fillers.length)),
    replace([end, end], lines.join('')),
    ...[...lifted, ...def.members.filter(({ instance }) => !instances[instance])].map(({ place }) =>
      replace(place, ''),
    ),
    ...connections,
  ];
}

function wiringEdits({ wiring }: Def, { unrouted }: DefChanges): Edit[] {
  const edits: Edit[] = [];
  for (let i = 0; i < wiring.length; i += 3)
    if (unrouted.has(wiring[i])) edits.push(replace([wiring[i + 1], wiring[i + 2]], ''));
  return edits;
}

/** Shifts on other layers stay. Where none is left the keywords go too, since OpenROAD stops on them. */
function shiftEdits({ bytes, shiftLayers, shifts }: Def, { fixedLayer }: DefChanges): Edit[] {
  const index = shiftLayers?.layers.indexOf(fixedLayer) ?? -1;
  if (index < 0) return [];
  const left = shifts.map(({ digits }) => [...digits].with(index, '0').join(''));
  const isNone = (digits: string): boolean => /^0+$/.test(digits);
  return [
    ...shifts.flatMap(({ digits, place }, i) =>
      isNone(left[i]) ? [replace(place, '')] : left[i] === digits ? [] : [replace(place, ` + MASKSHIFT ${left[i]}`)],
    ),
    ...(left.every(isNone) ? [replace(wholeLines(bytes, shiftLayers!.place), '')] : []),
  ];
}

/** The rows that reach the core's right edge, the die beyond it, and the vertical tracks all grow alike. */
function growthEdits({ design: { rows, unit }, rowCounts, diePoints, columns }: Def, { growth }: DefChanges): Edit[] {
  if (growth === 0) return [];
  const right = coreRight(rows);
  return [
    ...rows.flatMap((row, i) =>
      rowEnd(row) === right && rowCounts[i]
        ? [replace(rowCounts[i], String(row.sites + Math.floor(growth / row.step)))]
        : [],
    ),
    ...diePoints.flatMap(({ point: [x, y], place }) =>
      x >= right ? [replace(place, `( ${(x + growth) / unit} ${y / unit} )`)] : [],
    ),
    ...columns.flatMap(({ count, step, place }) =>
      growth >= step ? [replace(place, String(count + Math.floor(growth / step)))] : [],
    ),
  ];
}
