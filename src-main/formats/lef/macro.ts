// From a MACRO to a cell.
import { groupBy, mostCommon, sum } from '../../base/collections.ts';
import { closestWord } from '../../base/text.ts';
import { PER_MICRON } from '../../base/units.ts';
import { rectsOf } from '../../db/cell.ts';
import type { Cell, Pin, Shape, Supply } from '../../db/cell.ts';
import { rowSite } from '../../db/library.ts';
import type { Technology } from '../../db/technology.ts';
import type { Point } from '../../geometry/rect.ts';
import { ORIENTATIONS } from '../../geometry/transform.ts';
import type { Orientation } from '../../geometry/transform.ts';
import { readAll, readOnce } from './arguments.ts';
import type { Arguments } from './arguments.ts';
import { GEOMETRY, readGeometries } from './figures.ts';
import type { Definitions, Geometries, Scope } from './figures.ts';
import { LIMITS, refuseSize } from './limits.ts';
import { readEdgeTypes, readMarks, refuseSwallowed } from './properties.ts';
import { childOf, childrenOf, failAt, nameOf, refuseRunOn, wordsOf } from './syntax.ts';
import type { Statement } from './syntax.ts';
import { readSize, refuseNoSize } from './technology.ts';

/** A PORT or an OBS. */
export interface Section extends Geometries {
  block: Statement;
}

/** Where a macro's GDSII is. */
export interface Foreign {
  name: string;
  offset: Point;
  orientation: Orientation;
  statement: Statement;
}

/** A cell and the statements that it was read from. Its lists of shapes are those of the sections, in order. */
export interface Macro {
  block: Statement;
  cell: Cell;
  origin: Point;
  /** All of them are placed. */
  foreigns: Foreign[];
  /** For each of the cell's pins. */
  ports: Section[][];
  obstructions: Section[];
}

const CLASSES = ['CORE', 'ENDCAP', 'BLOCK', 'PAD', 'COVER', 'RING', 'NONE', 'VIRTUAL', 'BUMP', 'CORNER'];
const USES = ['SIGNAL', 'POWER', 'GROUND', 'CLOCK', 'ANALOG', 'DATA', 'SCAN', 'RESET', 'TIEOFF'];
/** Unknown statements are carried through, but a misspelling of one of these would change the cell unseen. */
const INTERPRETED = ['CLASS', 'FIXEDMASK', 'FOREIGN', 'ORIGIN', 'SYMMETRY', 'PROPERTY'];
const USUAL = {
  MACRO: new Set([...INTERPRETED, 'SIZE', 'PIN', ';']),
  PIN: new Set('DIRECTION USE SHAPE ANTENNAGATEAREA ANTENNADIFFAREA FOREIGN ;'.split(' ')),
};

export const sectionShapes = (sections: readonly Section[]): Shape[] =>
  sections.length === 1 ? sections[0].shapes : sections.flatMap(({ shapes }) => shapes);

/** `inRows` follows from the class alone, until `settleStandardCells` has compared all macros. */
export function readMacro(block: Statement, known: Definitions): Macro {
  const name = nameOf(block);
  const origin = readOnce(block, 'ORIGIN', (args) => args.point()) ?? [0, 0];
  // LEF lets a pin be given in several PIN blocks.
  const pinBlocks = groupBy(childrenOf(block, 'PIN'), nameOf);
  if (pinBlocks.size > LIMITS.pinsInMacro) refuseSize(block, `macro ${name}`, LIMITS.pinsInMacro, 'pins');
  const ports: Section[][] = [];
  const pins: Pin[] = [];
  pinBlocks.forEach((blocks, pin) => {
    const sections = readSections(blocks, 'PORT', { known, owner: `pin ${pin} of ${name}`, origin });
    ports.push(sections);
    pins.push(readPin(pin, blocks, sectionShapes(sections), known));
  });
  const obstructions = readSections([block], 'OBS', { known, owner: `an obstruction of ${name}`, origin });

  const words = readOnce(block, 'CLASS', readClass) ?? ['CORE'];
  const inRows = words[0] === 'CORE' || words[0] === 'NONE' || (words[0] === 'ENDCAP' && !isCorner(words));
  const size = readSize(block);
  const isDrawn = ({ shapes, use }: Pin): boolean => shapes.length > 0 && (inRows || use === 'signal');
  if (!size && (pins.some(isDrawn) || (inRows && obstructions.length > 0))) refuseNoSize(block);
  const site = childOf(block, 'SITE');
  const equivalent = childOf(block, 'EEQ');
  const foreigns = childrenOf(block, 'FOREIGN').map((statement) => ({ ...readAll(statement, readForeign), statement }));
  const marks = readMarks(block, origin);
  const cell: Cell = {
    name,
    class: words,
    inRows,
    width: size?.[0] ?? 0,
    height: size?.[1] ?? 0,
    site: site && nameOf(site),
    symmetry: childrenOf(block, 'SYMMETRY').flatMap((statement) => readAll(statement, readSymmetry)),
    fixedMask: readOnce(block, 'FIXEDMASK', () => true) ?? false,
    edgeTypes: readEdgeTypes(block),
    pins,
    obstructions: sectionShapes(obstructions),
    ...(equivalent && { equivalentTo: nameOf(equivalent) }),
    ...(marks.length > 0 && { marks }),
  };
  return { block, cell, origin, foreigns, ports, obstructions };
}

/** The PORTs of a pin, or the OBS of a macro. The other statements of these blocks are checked on the way. */
function readSections(parents: readonly Statement[], keyword: string, scope: Scope): Section[] {
  const sections: Section[] = [];
  for (const parent of parents) {
    for (const block of parent.children) {
      if (block.keyword !== keyword) refuseStray(block, parent);
      else {
        const { shapes, others } = readGeometries(block.children, scope);
        sections.push({ block, shapes, others });
      }
    }
  }
  return sections.slice();
}

function readPin(name: string, blocks: readonly Statement[], shapes: Shape[], known: Definitions): Pin {
  const stated = useOf(name, blocks);
  const use = (stated === 'signal' && wellSupply(name, shapes, known)) || stated;
  const partner = blocks.map((block) => childOf(block, 'MUSTJOIN')).find(Boolean);
  return partner ? { name, use, shapes, mustJoin: nameOf(partner) } : { name, use, shapes };
}

/** ENDCAP TOPLEFT and the like: the corner of a pad ring or, in some libraries, of the rows. */
const isCorner = ([kind, where = '']: readonly string[]): boolean =>
  kind === 'ENDCAP' && /^(TOP|BOTTOM)(LEFT|RIGHT)$/.test(where);

/** Refuses a statement that is out of place or misspelt, or that has lost its ";" and swallowed the next. */
function refuseStray(statement: Statement, parent: Statement): void {
  const { keyword } = statement;
  if (keyword === 'PROPERTY') return refuseSwallowed(statement, INTERPRETED);
  if ((parent.keyword === 'PIN' ? USUAL.PIN : USUAL.MACRO).has(keyword)) return;
  if (parent.keyword === 'PIN' ? USUAL.MACRO.has(keyword) : keyword === 'USE')
    failAt(statement, `${keyword} is no statement of a ${parent.keyword}, but stands in ${nameOf(parent)}.`);
  if (keyword !== 'WIDTH' && GEOMETRY.includes(keyword))
    failAt(statement, `${keyword} stands outside any PORT or OBS of ${parent.keyword} ${nameOf(parent)}.`);
  const words = wordsOf(statement);
  if (words.some((word, i) => word === 'FIXEDMASK' || (USUAL.MACRO.has(word) && i < words.length - 1)))
    refuseRunOn(statement);
  if (keyword === 'SITE') return;
  const meant = keyword.length <= 12 && closestWord(keyword, USES.includes(words.join(' ')) ? ['USE'] : INTERPRETED);
  if (meant) failAt(statement, `"${keyword}" is no LEF keyword.`, `Did you mean ${meant}?`);
}

function readClass(args: Arguments): string[] {
  const kind = args.oneOf(CLASSES);
  return args.done || args.at('FIXEDMASK') ? [kind] : [kind, args.name().toUpperCase()];
}

function readSymmetry(args: Arguments): string[] {
  const axes: string[] = [];
  while (!args.done) axes.push(args.oneOf(['X', 'Y', 'R90']));
  return axes;
}

const readUse = (args: Arguments): string => args.oneOf(USES);

function useOf(name: string, blocks: readonly Statement[]): Pin['use'] {
  for (const pinBlock of blocks) {
    const use = readOnce(pinBlock, 'USE', readUse);
    if (use) return use === 'POWER' ? 'power' : use === 'GROUND' ? 'ground' : 'signal';
  }
  const runOn = blocks
    .flatMap((pinBlock) => pinBlock.children)
    .find((child) => wordsOf(child).slice(0, -1).includes('USE'));
  if (runOn) refuseRunOn(runOn);
  // Older libraries leave USE off their rails.
  return /^(vdd|vcc|vpwr)!?$/i.test(name) ? 'power' : /^(vss|gnd|vgnd)!?$/i.test(name) ? 'ground' : 'signal';
}

/** A pin that lies on a well alone biases the transistors' bodies, and no router has to reach it. */
function wellSupply(name: string, shapes: readonly Shape[], { layers }: Definitions): Supply | undefined {
  const own = shapes.map(({ layer }) => layers.get(layer)!);
  if (own.length === 0 || own.some(({ type }) => type !== 'other')) return undefined;
  if (own.every(({ purpose }) => purpose === 'nwell' || purpose === 'pwell'))
    return own[0].purpose === 'nwell' ? 'power' : 'ground';
  if (/^(vpb|vbp|vnw|vdd|vcc)/i.test(name)) return 'power';
  return /^(vnb|vbn|vpw|vss|gnd|v?sub)/i.test(name) ? 'ground' : undefined;
}

function readForeign(args: Arguments): Omit<Foreign, 'statement'> {
  const name = args.name();
  const offset: Point = args.atNumber ? args.point() : [0, 0];
  return { name, offset, orientation: args.done ? 'N' : args.oneOf(Object.keys(ORIENTATIONS) as Orientation[]) };
}

/** Decides which macros stand in rows, and so go to the engines; and what the others cover. */
export function settleStandardCells(macros: readonly Macro[], technology: Technology): void {
  const cells = macros.map(({ cell }) => cell);
  const site = rowSite({ technology, cells });
  const usualHeight = mostCommon(cells.flatMap((cell) => (cell.inRows && cell.height > 0 ? [cell.height] : []))) ?? 0;
  for (const { block, cell } of macros) {
    const rows = cell.height / usualHeight;
    // Abstract generators call any cell a BLOCK unless told otherwise.
    const isLikeCell = cell.class[0] === 'BLOCK' ? rows === 1 : isCorner(cell.class) && rows > 0 && rows <= 2;
    if (!cell.inRows) {
      cell.inRows = isLikeCell && !excessOf(cell, site.height);
      continue;
    }
    const excess = excessOf(cell, site.height);
    if (excess && childOf(block, 'CLASS'))
      refuseSize(block, `standard cell ${cell.name}`, ...excess, 'If it is a block, give it CLASS BLOCK.');
    if (excess) [cell.class, cell.inRows] = [['BLOCK'], false];
  }
  const overlapLayers = technology.layers.flatMap(({ name, purpose }) => (purpose === 'overlap' ? name : []));
  for (const cell of cells.filter(({ inRows }) => !inRows)) {
    const footprint = rectsOf(cell.obstructions.filter(({ layer }) => overlapLayers.includes(layer)));
    if (footprint.length > 0) cell.footprint = footprint;
  }
}

const rectCount = (shapes: readonly Shape[]): number => shapes.reduce((total, { rects }) => total + rects.length, 0);

/** The limit that the cell is past, if any. */
function excessOf(cell: Cell, rowHeight: number): [limit: number, things: string] | undefined {
  const { pins, rectangles, rows, microns } = LIMITS.standardCell;
  if (cell.pins.length > pins) return [pins, 'pins'];
  if (sum(cell.pins.map(({ shapes }) => rectCount(shapes))) + rectCount(cell.obstructions) > rectangles)
    return [rectangles, 'rectangles'];
  if (cell.height > rows * rowHeight) return [rows, 'rows'];
  return Math.max(cell.width, cell.height) > microns * PER_MICRON ? [microns, 'µm on a side'] : undefined;
}
