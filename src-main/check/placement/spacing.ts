// Whether two cells keep clear of each other: outlines, padding, halos, and the library's own edge spacing table.
import type { Cell } from '../../model/cell.ts';
import { footprintOf, haloOf, isFiller, isMirrored, isSideways, isUpright, outlineOf } from '../../model/design.ts';
import type { Instance, Padding } from '../../model/design.ts';
import { meets, overlaps } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { rowSite } from '../../model/library.ts';
import type { Library } from '../../model/library.ts';
import { forbids, isOwnEdgeType } from '../../model/technology.ts';
import type { EdgeSpacing } from '../../model/technology.ts';
import { nm } from '../../model/text.ts';
import type { Fault } from './finding.ts';

export interface SpacingJudge {
  /** The farthest that two keep-outs can be apart and still break a rule. */
  reach: number;
  keepOut: (instance: Instance) => Rect;
  faultOf: (a: Instance, b: Instance) => Fault | undefined;
}

/** `padding` is by master. */
export function spacingJudge(library: Library, padding?: readonly Padding[]): SpacingJudge {
  const { cells } = library;
  const site = rowSite(library);
  // Sidewall's own edge types only restate the colours, which are judged from the shapes.
  const table = library.technology.edgeSpacing.filter(({ a }) => !isOwnEdgeType(a));
  const fillers = cells.map(isFiller);
  const isMovable = ({ fixed, master }: Instance): boolean => !fixed && cells[master].inRows;
  const outline = (instance: Instance): Rect => outlineOf(instance, cells[instance.master]);

  const footprint = (instance: Instance): Rect[] => footprintOf(instance, cells[instance.master]);

  const keepOut = (instance: Instance, [x0, y0, x1, y1] = outline(instance)): Rect => {
    const [left, right] = padding?.[instance.master] ?? [0, 0];
    const halo = haloOf(instance, instance.orientation);
    return [
      x0 - Math.max(left * site.width, halo[0]),
      y0 - halo[1],
      x1 + Math.max(right * site.width, halo[2]),
      y1 + halo[3],
    ];
  };

  const faultOf = (a: Instance, b: Instance): Fault | undefined => {
    if (cells[a.master].class[0] === 'COVER' || cells[b.master].class[0] === 'COVER') return undefined;
    if (overlaps(outline(a), outline(b)) && meets(footprint(a), footprint(b))) return ['overlap', 'overlap'];
    // Fillers may stand in padding and halos.
    const isPadded =
      (padding !== undefined || a.halo !== undefined || b.halo !== undefined) &&
      !fillers[a.master] &&
      !fillers[b.master] &&
      (isMovable(a) || isMovable(b));
    const keepOuts = (instance: Instance): Rect[] => footprint(instance).map((rect) => keepOut(instance, rect));
    if (isPadded && meets(keepOuts(a), keepOuts(b))) return ['overlap', 'are closer than their padding or halo allows'];
    if (table.length === 0) return undefined;
    const entry =
      a.x < b.x ? brokenEntry(a, b, cells, table, site.height) : brokenEntry(b, a, cells, table, site.height);
    return (
      entry && ['edgeSpacing', `break the spacing of ${nm(entry.spacing)} between edge types ${entry.a} and ${entry.b}`]
    );
  };

  return {
    reach: table.reduce((most, { spacing }) => Math.max(most, spacing), 0),
    keepOut: (instance) => keepOut(instance),
    faultOf,
  };
}

function brokenEntry(
  left: Instance,
  right: Instance,
  cells: readonly Cell[],
  table: readonly EdgeSpacing[],
  rowHeight: number,
): EdgeSpacing | undefined {
  const distance = right.x - outlineOf(left, cells[left.master])[2];
  const [facingRight, facingLeft] = [left, right].map(({ master, orientation, y }, isRight) => {
    const { edgeTypes, height } = cells[master];
    const side = (isRight === 1) === isMirrored(orientation) ? 'right' : 'left';
    const typed = edgeTypes.filter(
      (type) => type.side === side && !isOwnEdgeType(type.name) && !isSideways(orientation),
    );
    return (typed.length > 0 ? typed : [{ name: 'DEFAULT', row: undefined }]).map(({ name, row }) => {
      const bottom = !row ? y : isUpright(orientation) ? y + (row - 1) * rowHeight : y + height - row * rowHeight;
      return { name, bottom, top: bottom + (row ? rowHeight : height) };
    });
  });
  return table.find(
    (entry) =>
      distance >= 0 &&
      facingRight.some((p) =>
        facingLeft.some((q) => p.bottom < q.top && q.bottom < p.top && forbids(entry, p.name, q.name, distance)),
      ),
  );
}
