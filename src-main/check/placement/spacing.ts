// Whether two cells keep clear of each other: outlines, padding, halos, and the edge spacing table.
import { nm } from '../../base/text.ts';
import type { Cell } from '../../db/cell.ts';
import { footprintOf, haloOf, isFiller, isMirrored, isSideways, isUpright, outlineOf } from '../../db/design.ts';
import type { Instance, Padding } from '../../db/design.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import type { EdgeSpacing } from '../../db/technology.ts';
import { meets, overlaps } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { EdgeTable } from '../library/edge-table.ts';
import type { Misplacement } from './violation-list.ts';

interface SpacingCheck {
  /** The farthest that two keep-outs can be apart and still break a rule. */
  reach: number;
  /** Its outline with its padding and its halo. */
  keepOut: (instance: Instance) => Rect;
  /** Sidewall's own edge types stand for conflicts, so they are passed over where a `conflict` is reported already. */
  violationOf: (a: Instance, b: Instance, conflict: boolean) => Misplacement | undefined;
}

/** `padding` is by master. */
export function spacingCheck(library: Library, padding?: readonly Padding[]): SpacingCheck {
  const { cells } = library;
  const site = rowSite(library);
  const table = new EdgeTable(library.technology.edgeSpacing);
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

  const violationOf = (a: Instance, b: Instance, conflict: boolean): Misplacement | undefined => {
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
    const [left, right] = a.x < b.x ? [a, b] : [b, a];
    const entry = brokenEntry(left, right, cells, table, site.height, !conflict);
    return (
      entry && ['edgeSpacing', `break the spacing of ${nm(entry.spacing)} between edge types ${entry.a} and ${entry.b}`]
    );
  };

  return { reach: table.reach, keepOut, violationOf };
}

/** The entry of the edge spacing table that the facing edges break, in any row that both are in. */
function brokenEntry(
  left: Instance,
  right: Instance,
  cells: readonly Cell[],
  table: EdgeTable,
  rowHeight: number,
  withOwnTypes: boolean,
): EdgeSpacing | undefined {
  const [first, second] = [outlineOf(left, cells[left.master]), outlineOf(right, cells[right.master])];
  const distance = second[0] - first[2];
  if (distance < 0 || distance > table.reach) return undefined;
  const typesAt = ({ master, orientation, y }: Instance, isRight: boolean, level: number): string[] => {
    const { edgeTypes, height } = cells[master];
    const side = isRight === isMirrored(orientation) ? 'right' : 'left';
    const row = isUpright(orientation)
      ? Math.floor((level - y) / rowHeight) + 1
      : Math.ceil((y + height - level) / rowHeight);
    const types = edgeTypes.filter(
      (type) => type.side === side && (type.row ?? row) === row && !isSideways(orientation),
    );
    const given = types.filter(({ name }) => !isOwnEdgeType(name));
    const names = (withOwnTypes ? types : given).map(({ name }) => name);
    return given.some(({ partial }) => !partial) ? names : [...names, 'DEFAULT'];
  };
  for (let level = Math.max(first[1], second[1]); level < Math.min(first[3], second[3]); level += rowHeight) {
    const entry = table.brokenBy(typesAt(left, false, level), typesAt(right, true, level), distance);
    if (entry) return entry;
  }
  return undefined;
}
