// Writes a DEF by changing only what moved, so that a diff of the two files shows the work.
import { groupBy } from '../../base/collections.ts';
import type { Cell } from '../../db/cell.ts';
import { coreRight, rowEnd } from '../../db/design.ts';
import type { Instance } from '../../db/design.ts';
import type { Legalization } from '../../db/legalization.ts';
import { samePlace } from '../../db/moves.ts';
import type { Interval } from '../../geometry/rect.ts';
import type { Edit } from '../splice.ts';
import { componentSpan } from './def.ts';
import type { Def } from './def.ts';
import { busName } from './names.ts';
import { MAX_NUMBER } from './scanner.ts';

interface DefChanges extends Pick<Legalization, 'instances' | 'fillers' | 'rows' | 'growth' | 'rails' | 'stripped'> {
  /** The masters, variants included. */
  cells: readonly Cell[];
  /** The layer whose masks the masters fix, so that no instance may shift them. */
  fixedLayer: string;
}

export const replace = ([start, end]: Interval, text: string): Edit => ({ start, end, text });

export function writeDef(def: Def, changes: DefChanges): Buffer {
  const edits = [
    componentEdits(def, changes),
    fillerEdits(def, changes),
    wiringEdits(def, changes),
    shiftEdits(def, changes),
    rowEdits(def, changes),
    growthEdits(def, changes),
    railEdits(def, changes),
  ].flat();
  return withEdits(def, edits);
}

/** The file's bytes with these edits. Insertions at one place keep their order. */
export function withEdits(def: Def, edits: Edit[]): Buffer {
  edits.sort((a, b) => a.start - b.start || b.end - a.end);
  const output = Buffer.allocUnsafe(edits.reduce((size, { text }) => size + Buffer.byteLength(text), def.bytes.length));
  let [read, written] = [0, 0];
  for (const { start, end, text } of edits) {
    // An edit inside a removed filler goes with it.
    if (start < read && end > start) continue;
    written += def.bytes.copy(output, written, read, Math.max(read, start));
    written += output.write(text, written);
    read = Math.max(read, end);
  }
  return output.subarray(0, written + def.bytes.copy(output, written, read));
}

const placeText = ({ x, y, orientation }: Instance, unit: number): string =>
  `( ${x / unit} ${y / unit} ) ${orientation}`;

export const newlineOf = (bytes: Buffer): string => (bytes[bytes.indexOf(0x0a) - 1] === 0x0d ? '\r\n' : '\n');

/** The start of the line, if only white space lies between it and `position`. */
export function lineStart(bytes: Buffer, position: number): number {
  let at = position;
  while (bytes[at - 1] === 0x20 || bytes[at - 1] === 0x09) at--;
  return bytes[at - 1] === 0x0a ? at : position;
}

/** A statement's whole lines, if it has them to itself. */
export function wholeLines(bytes: Buffer, [start, end]: Interval): Interval {
  const first = lineStart(bytes, start);
  const rest = /^[ \t]*\r?\n/.exec(bytes.toString('latin1', end, end + 80));
  return rest && bytes[first - 1] === 0x0a ? [first, end + rest[0].length] : [start, end];
}

function componentEdits(def: Def, { instances, cells }: DefChanges): Edit[] {
  const edits: Edit[] = [];
  def.instances.forEach((before, i) => {
    const after = instances[i];
    if (after === before) return;
    if (!after) return void edits.push(replace(wholeLines(def.bytes, componentSpan(def, i, 'whole')), ''));
    if (after.master !== before.master) edits.push(replace(componentSpan(def, i, 'master'), cells[after.master].name));
    const status = before.unplaced ? ' + PLACED ' : '';
    if (!samePlace(after, before))
      edits.push(replace(componentSpan(def, i, 'placement'), status + placeText(after, def.unit)));
  });
  return edits;
}

/** New fillers go at the end of the last COMPONENTS. */
function fillerEdits(def: Def, { instances, fillers, cells }: DefChanges): Edit[] {
  const { bytes, componentSections: sections, unit } = def;
  if (fillers.length === 0 && !instances.includes(undefined)) return [];
  const counts = sections.map(({ count, instances: range }, i) => {
    const kept = instances.slice(...range).filter(Boolean).length;
    return replace(count, String(kept + (i === sections.length - 1 ? fillers.length : 0)));
  });
  const [first] = componentSpan(def, 0, 'whole');
  const indent = bytes.toString('latin1', lineStart(bytes, first), first);
  const newline = newlineOf(bytes);
  const lines = fillers.map(
    (filler) =>
      `${indent}- ${filler.name} ${cells[filler.master].name} + SOURCE DIST + PLACED ${placeText(filler, unit)} ;${newline}`,
  );
  const end = lineStart(bytes, sections.at(-1)!.end);
  // Where the supplies list the old fillers one by one, they list the new ones too.
  const removed = def.supplies.filter(({ instance }) => !instances[instance]);
  const connections = [...groupBy(removed, ({ net, pin }) => `${net} ${pin}`).values()].map(([{ pin, span }]) => {
    const having = fillers.filter(({ master }) => cells[master].pins.some(({ name }) => name === pin));
    return replace([span[1], span[1]], having.map(({ name }) => ` ( ${name} ${pin} )`).join(''));
  });
  const members = def.members.filter(({ instance }) => !instances[instance]);
  return [
    ...counts,
    replace([end, end], lines.join('')),
    ...[...removed, ...members].map(({ span }) => replace(span, '')),
    ...connections,
  ];
}

function wiringEdits({ wiring }: Def, { stripped }: DefChanges): Edit[] {
  const edits: Edit[] = [];
  for (let i = 0; i < wiring.length; i += 3)
    if (stripped.has(wiring[i])) edits.push(replace([wiring[i + 1], wiring[i + 2]], ''));
  return edits;
}

/** Shifts on other layers stay, as do those of blocks. Where none is left the keywords go too, since OpenROAD stops on them. */
function shiftEdits({ bytes, shiftLayers, shifts, instances }: Def, { cells, fixedLayer }: DefChanges): Edit[] {
  const index = shiftLayers?.layers.indexOf(fixedLayer) ?? -1;
  if (index < 0) return [];
  const left = shifts.map(({ instance, digits }) =>
    cells[instances[instance].master].inRows ? [...digits].with(index, '0').join('') : digits,
  );
  const isNone = (digits: string): boolean => /^0+$/.test(digits);
  return [
    ...shifts.flatMap(({ digits, span }, i) =>
      isNone(left[i]) ? [replace(span, '')] : left[i] === digits ? [] : [replace(span, ` + MASKSHIFT ${left[i]}`)],
    ),
    ...(left.every(isNone) ? [replace(wholeLines(bytes, shiftLayers!.span), '')] : []),
  ];
}

/** The rows that reach the core's right edge grow. A statement of several rows is split if some of them are turned. */
function rowEdits({ design, rows: statements, unit, bytes }: Def, { rows, growth }: DefChanges): Edit[] {
  if (growth === 0 && rows.every((row, i) => row.orientation === design.rows[i].orientation)) return [];
  const right = coreRight(design.rows);
  let next = 0;
  return statements.flatMap(({ name, site, columns, rows: copies, orientation, columnsSpan, sitesSpan }) => {
    if (columns * copies === 0) return [];
    const own = rows.slice(next, (next += copies));
    const sites = columns + (rowEnd(own[0]) === right ? Math.floor(growth / own[0].step) : 0);
    const array = ` DO ${sites} BY 1 STEP ${own[0].step / unit} 0`;
    if (own.every((row) => row.orientation === orientation))
      return sites === columns ? [] : replace(columnsSpan, columnsSpan[0] < columnsSpan[1] ? String(sites) : array);
    const head = (i: number): string => (i > 0 ? ` ;${newlineOf(bytes)}ROW ${name}_${i} ${site} ` : '');
    return replace(
      sitesSpan,
      own.map((row, i) => `${head(i)}${row.x / unit} ${row.y / unit} ${row.orientation}${array}`).join(''),
    );
  });
}

function railEdits({ specialNets, unit, bytes }: Def, { rails }: DefChanges): Edit[] {
  return rails.map(({ net, layer, mask, rect }) => {
    const { end } = specialNets.find(({ name }) => busName(name) === busName(net))!;
    const [x0, y0, x1, y1] = rect.map((length) => Math.round(length / unit));
    const shape = `+ RECT ${layer}${mask ? ` + MASK ${mask}` : ''} ( ${x0} ${y0} ) ( ${x1} ${y1} )`;
    return replace([end, end], `${newlineOf(bytes)}      ${shape}`);
  });
}

/** The die beyond the core's right edge, and the vertical tracks, grow as the rows do. */
function growthEdits({ design, unit, diePoints, verticals }: Def, { growth }: DefChanges): Edit[] {
  if (growth === 0) return [];
  const right = coreRight(design.rows);
  return [
    ...diePoints.flatMap(({ point: [x, y], span }) =>
      x >= right ? [replace(span, `( ${(x + growth) / unit} ${y / unit} )`)] : [],
    ),
    ...verticals.flatMap(({ count, step, span }) =>
      growth >= step ? [replace(span, String(Math.min(MAX_NUMBER, count + Math.floor(growth / step))))] : [],
    ),
  ];
}
