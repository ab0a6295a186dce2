// How GDSII cells place each other. A cell is measured before it is flattened, so that one past a limit costs nothing.
import { InputError } from '../../base/errors.ts';
import { count } from '../../base/text.ts';
import { compose } from '../../geometry/transform.ts';
import type { Transform } from '../../geometry/transform.ts';
import { isReference, pointsOf } from './element.ts';
import type { Element, GdsFile, Reference } from './element.ts';
import { locationOf } from './read.ts';
import type { Gds, Structure } from './read.ts';
import { RECORD } from './records.ts';

const MAX_DEPTH = 256;
const MAX_MAGNIFICATION = 1_000_000;

/** What is being flattened, and how much of it a cell may have. */
interface Measure {
  /** What a structure has itself. */
  own: (structure: Structure) => Pick<Extent, 'size' | 'fixedSize'>;
  most: number;
  /** What is counted, in the plural. */
  noun: string;
  remedy: string;
  /** May refuse a reference that places something. */
  check?: (reference: Reference, parent: Structure) => void;
}

/** A structure with all that it places. */
interface Extent {
  size: number;
  /** Its elements, without the references that place nothing of any size: those are never visited, nor counted. */
  elements: Element[];
  instances: number;
  depth: number;
  /** The largest, over all levels together. */
  magnification: number;
  /** Whether it has something that is not to be magnified, or not to be turned. */
  fixedSize: boolean;
  fixedAngle: boolean;
}

const NOTHING_PLACED = { elements: [], instances: 0, depth: 0, magnification: 1, fixedAngle: false };

export const refusal = (structure: Structure, cause: string, remedy: string, start = structure.start): InputError =>
  new InputError(locationOf(structure.file, start), `cell ${structure.name} ${cause}.`, remedy);

/** As under a magnification, or in an array whose length is no multiple of its count. */
export const offGrid = (structure: Structure, what: string): InputError =>
  refusal(structure, `${what} off every grid, and Sidewall does not round geometry`, 'Snap it to the grid.');

export class Hierarchy {
  private readonly gds: Gds;
  private readonly measure: Measure;
  private readonly extents = new Map<Structure, Extent>();

  constructor(gds: Gds, measure: Measure) {
    this.gds = gds;
    this.measure = measure;
  }

  /** Refuses a structure that cannot be flattened. `above` leads from the top down to it. */
  extentOf(structure: Structure, above: Structure[] = []): Extent {
    const known = this.extents.get(structure);
    if (known) return known;
    const { own, most, noun, remedy } = this.measure;
    const extent: Extent = { ...NOTHING_PLACED, ...own(structure) };
    above.push(structure);
    extent.elements = structure.elements.filter(
      (element) => !isReference(element) || this.include(element, extent, above),
    );
    above.pop();
    const excess = extent.size > most ? noun : extent.instances > most && 'placed cells';
    if (excess) throw refusal(structure, `flattens to more than ${count(most)} ${excess}, the limit`, remedy);
    this.extents.set(structure, extent);
    return extent;
  }

  /** Visits each instance of a reference in a structure that `outer` puts in its place. */
  instances(
    reference: Reference,
    { file }: Structure,
    outer: Transform,
    visit: (child: Structure, transform: Transform) => void,
  ): void {
    const child = this.gds.structures.get(reference.target)!;
    const { columns, rows } = reference.placing;
    const placement = placementOf(reference, file);
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++) visit(child, compose(outer, placement(column, row)));
  }

  /** Adds to the extent of the last of `chain`, and says whether there was anything to add. */
  private include(reference: Reference, extent: Extent, chain: Structure[]): boolean {
    const { start, target, placing } = reference;
    const parent = chain.at(-1)!;
    const refuse = (cause: string, remedy: string): InputError => refusal(parent, cause, remedy, start);
    const child = this.gds.structures.get(target);
    if (!child) throw refuse(`places cell ${target}, which no GDSII file defines`, 'Add its file to --gds.');
    const known = this.extents.get(child);
    if (!known && chain.includes(child))
      throw refuse(`places ${target}, which contains it`, 'Remove the circular reference.');
    if (chain.length + (known?.depth ?? 0) > MAX_DEPTH)
      throw refuse(`is in a chain of more than ${MAX_DEPTH} references, the limit`, 'Flatten the cell.');
    const inner = known ?? this.extentOf(child, chain);
    extent.depth = Math.max(extent.depth, inner.depth + 1);
    if (inner.size === 0) return false;

    this.measure.check?.(reference, parent);
    // The format exempts what is absolute from the references above it, but KLayout does not.
    const ambiguity =
      inner.fixedSize && placing.magnification !== 1
        ? `magnifies ${target}, which has an absolute width or magnification`
        : inner.fixedAngle &&
          (placing.angle % 360 !== 0 || placing.mirrored) &&
          `turns or mirrors ${target}, which has an absolute angle`;
    if (ambiguity) throw refuse(`${ambiguity}, and tools disagree on what that draws`, 'Flatten the cell.');
    extent.magnification = Math.max(extent.magnification, placing.magnification * inner.magnification);
    if (extent.magnification > MAX_MAGNIFICATION)
      throw refuse(
        `magnifies shapes more than ${count(MAX_MAGNIFICATION)} times, the limit`,
        'Draw them at their size.',
      );
    extent.fixedSize ||= inner.fixedSize || placing.absoluteMagnification;
    extent.fixedAngle ||= inner.fixedAngle || placing.absoluteAngle;
    extent.size += placing.columns * placing.rows * inner.size;
    extent.instances += placing.columns * placing.rows * (inner.instances + 1);
    return true;
  }
}

/** A reference mirrors about the x axis, then magnifies and rotates, then moves. An array's lattice may be skewed. */
export function placementOf(reference: Reference, file: GdsFile): (column: number, row: number) => Transform {
  const { mirrored, magnification, angle, columns, rows } = reference.placing;
  const exact = angle % 90 === 0 ? Math.round : Number;
  const cos = exact(Math.cos((angle * Math.PI) / 180)) * magnification;
  const sin = exact(Math.sin((angle * Math.PI) / 180)) * magnification;
  const flip = mirrored ? -1 : 1;
  const points = pointsOf(reference, file);
  const [[x, y], [columnX, columnY], [rowX, rowY]] =
    reference.kind === RECORD.AREF ? points : [points[0], points[0], points[0]];
  return (column, row) => [
    cos,
    -sin * flip,
    sin,
    cos * flip,
    x + ((columnX - x) * column) / columns + ((rowX - x) * row) / rows,
    y + ((columnY - y) * column) / columns + ((rowY - y) * row) / rows,
  ];
}
