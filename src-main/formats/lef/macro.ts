import type { Cell, Pin } from '../../model/cell.ts';
import { groupBy } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';
import type { Point } from '../../model/geometry.ts';
import { closestWord } from '../../model/text.ts';
import { ORIENTATIONS } from '../../model/transform.ts';
import type { Orientation } from '../../model/transform.ts';
import { Arguments, readAll } from './arguments.ts';
import { readFigures, shapesOf } from './geometry.ts';
import type { Figure, Scope } from './geometry.ts';
import { readMarks } from './marks.ts';
import { readEdgeTypes } from './properties.ts';
import { childOf, childrenOf, nameOf, placeOf, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';
import { readSize } from './technology.ts';

/** A PORT or an OBS. */
export interface Section {
  block: Statement;
  figures: Figure[];
}

/** Where a macro's GDSII is. */
export interface Foreign {
  name: string;
  offset: Point;
  orientation: Orientation;
}

/** A cell and the statements that it was read from. Its lists of shapes are those of the sections, in order. */
export interface Macro {
  block: Statement;
  cell: Cell;
  origin: Point;
  foreign?: Foreign;
  /** For each of the cell's pins. */
  ports: Section[][];
  obstructions: Section[];
}

export const sectionShapes = (sections: readonly Section[]): Cell['obstructions'] =>
  shapesOf(([] as Figure[]).concat(...sections.map((section) => section.figures)));

export function readMacro(block: Statement, known: Pick<Scope, 'layers' | 'vias'>): Macro {
  const name = nameOf(block);
  const origin = optional(block, 'ORIGIN', (args) => args.point()) ?? [0, 0];
  const { layers, vias } = known;
  const sections = (blocks: Statement[], owner: string): Section[] =>
    blocks.map((section) => ({
      block: section,
      figures: readFigures(section.children, { layers, vias, owner, origin }),
    }));

  // LEF lets a pin be given in several parts.
  const pinBlocks = [...groupBy(childrenOf(block, 'PIN'), nameOf)];
  const ports = pinBlocks.map(([pin, parts]) =>
    sections(
      parts.flatMap((part) => childrenOf(part, 'PORT')),
      `pin ${pin} of ${name}`,
    ),
  );
  const obstructions = sections(childrenOf(block, 'OBS'), `an obstruction of ${name}`);
  for (const parent of [block, ...childrenOf(block, 'PIN')]) refuseStrayGeometry(parent);

  const classStatement = childOf(block, 'CLASS');
  const site = childOf(block, 'SITE');
  const words = classStatement ? wordsOf(classStatement) : ['CORE'];
  const marks = readMarks(block, origin);
  const cell: Cell = {
    name,
    class: words,
    inRows: !['BLOCK', 'PAD', 'COVER', 'RING'].includes(words[0]),
    ...sizeOf(block),
    site: site && nameOf(site),
    symmetry: childrenOf(block, 'SYMMETRY').flatMap(wordsOf),
    fixedMask: childOf(block, 'FIXEDMASK') !== undefined,
    edgeTypes: readEdgeTypes(block),
    pins: pinBlocks.map(([pin, parts], i) => ({ name: pin, use: useOf(parts), shapes: sectionShapes(ports[i]) })),
    obstructions: sectionShapes(obstructions),
    ...(marks.length > 0 && { marks }),
  };
  return { block, cell, origin, foreign: optional(block, 'FOREIGN', readForeign), ports, obstructions };
}

function optional<T>(block: Statement, keyword: string, read: (args: Arguments) => T): T | undefined {
  const statement = childOf(block, keyword);
  return statement && readAll(statement, read);
}

function sizeOf(block: Statement): Pick<Cell, 'width' | 'height'> {
  const size = readSize(block);
  if (!size && childOf(block, 'PIN')?.children.some((child) => child.keyword === 'PORT')) {
    throw new InputError(placeOf(block), `macro ${nameOf(block)} has no SIZE.`, 'Add one: SIZE width BY height ;');
  }
  return { width: size?.[0] ?? 0, height: size?.[1] ?? 0 };
}

const USUAL = new Set(
  'CLASS FOREIGN ORIGIN SIZE SYMMETRY SITE PIN OBS DIRECTION USE SHAPE PORT ANTENNAGATEAREA ANTENNADIFFAREA'.split(' '),
);

/** Other unknown statements are carried through; passing over these would lose or misplace metal. */
function refuseStrayGeometry(parent: Statement): void {
  for (const statement of parent.children) {
    const { keyword } = statement;
    if (USUAL.has(keyword)) continue;
    const args = new Arguments(statement);
    if (['RECT', 'POLYGON', 'PATH', 'LAYER'].includes(keyword)) {
      args.fail(`${keyword} stands outside any PORT or OBS of ${parent.keyword} ${nameOf(parent)}.`);
    }
    if (keyword !== 'ORIGIN' && closestWord(keyword, ['ORIGIN'])) {
      args.fail(`"${keyword}" is no LEF keyword.`, 'Did you mean ORIGIN?');
    }
  }
}

function useOf(parts: readonly Statement[]): Pin['use'] {
  const uses = ['SIGNAL', 'ANALOG', 'POWER', 'GROUND', 'CLOCK', 'DATA', 'SCAN', 'RESET', 'TIEOFF'] as const;
  const use = parts.map((part) => optional(part, 'USE', (args) => args.oneOf(uses))).find(Boolean);
  if (use) return use === 'POWER' ? 'power' : use === 'GROUND' ? 'ground' : 'signal';
  // Older libraries leave USE off their rails.
  const name = nameOf(parts[0]);
  return /^(vdd|vcc|vpwr)!?$/i.test(name) ? 'power' : /^(vss|gnd|vgnd)!?$/i.test(name) ? 'ground' : 'signal';
}

function readForeign(args: Arguments): Foreign {
  const name = args.name();
  const offset: Point = args.atNumber ? args.point() : [0, 0];
  return { name, offset, orientation: args.done ? 'N' : args.oneOf(Object.keys(ORIENTATIONS) as Orientation[]) };
}
