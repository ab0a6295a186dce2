// Verifies a placement from geometry alone: the coloured masters, and where they stand.
import Flatbush from 'flatbush';
import type { Cell } from '../../model/cell.ts';
import { range } from '../../model/collections.ts';
import { haloOf, isFiller, isMirrored, isSideways, isUpright, outlineOf, placing } from '../../model/design.ts';
import type { Design, Instance, Padding } from '../../model/design.ts';
import { between, centreOf, overlaps, translate } from '../../model/geometry.ts';
import type { Rect } from '../../model/geometry.ts';
import { rowSite } from '../../model/library.ts';
import type { Library } from '../../model/library.ts';
import type { Rules } from '../../model/rules.ts';
import { forbids, isOwnEdgeType } from '../../model/technology.ts';
import type { EdgeSpacing } from '../../model/technology.ts';
import { at, nm } from '../../model/text.ts';
import { placeWiring, promotedWiring, trackMasker, wiringReach } from '../../model/wiring.ts';
import type { Wiring } from '../../model/wiring.ts';
import { BoundaryJudge } from './boundary.ts';
import { Findings } from './finding.ts';
import { legalityJudge, railClashes } from './legality.ts';
import { wiringFaults } from './wiring.ts';

export interface PlacementVerdict {
  /** What makes the placement illegal. */
  violations: Findings;
  /** Between the pin-layer patterns of different cells. */
  conflicts: Findings;
  /** Between their access wires and vias. */
  accessConflicts: Findings;
  /** Inside the cells, over all instances. */
  nativeConflicts: number;
}

export interface PlacementTerms {
  /** By master. */
  padding?: readonly Padding[];
  /** By instance name, wiring beyond what the masters have. */
  wiring?: ReadonlyMap<string, Wiring>;
  maxListed?: number;
}

export function checkPlacement(
  design: Design,
  library: Library,
  rules: Rules,
  terms: PlacementTerms = {},
): PlacementVerdict {
  const { cells } = library;
  const { instances } = design;
  const site = rowSite(library);
  const [violations, conflicts, accessConflicts] = range(3).map(() => new Findings(terms.maxListed));
  const boundary = new BoundaryJudge(cells, rules.pins, conflicts);
  const verdict = { violations, conflicts, accessConflicts, nativeConflicts: 0 };
  if (instances.length === 0) return verdict;

  const promoted = cells.map((cell) => (cell.inRows ? promotedWiring(cell, rules) : undefined));
  const wirings = instances.map(
    ({ name, master, orientation, x, y }) =>
      terms.wiring?.get(name) ??
      (promoted[master] && placeWiring(promoted[master], placing(cells[master], orientation, x, y))),
  );
  const isWired = wirings.some(Boolean);
  // Sidewall's own edge types only restate the colours, which are judged here from the shapes.
  const table = library.technology.edgeSpacing.filter(({ a }) => !isOwnEdgeType(a));
  const reach = Math.max(
    rules.pins.sameMaskSpacing,
    isWired ? wiringReach(rules) : 0,
    ...table.map(({ spacing }) => spacing),
  );
  const fillers = cells.map(isFiller);

  const isMovable = ({ fixed, master }: Instance): boolean => !fixed && cells[master].inRows;
  const outline = (instance: Instance): Rect => outlineOf(instance, cells[instance.master]);
  const keepOut = (instance: Instance): Rect => {
    const [[x0, y0, x1, y1], [left, right], halo] = [
      outline(instance),
      terms.padding?.[instance.master] ?? [0, 0],
      haloOf(instance, instance.orientation),
    ];
    return [
      x0 - Math.max(left * site.width, halo[0]),
      y0 - halo[1],
      x1 + Math.max(right * site.width, halo[2]),
      y1 + halo[3],
    ];
  };
  const report = (list: Findings, rule: string, culprits: Instance[], cause: string, where: Rect): void =>
    list.add(where, () => ({
      rule,
      instances: culprits.map(({ name }) => name),
      message: `${culprits.map(({ name }) => name).join(' and ')}${cause} at ${at(centreOf(where))}.`,
    }));

  for (const where of railClashes(design, cells)) {
    violations.add(where, () => ({
      rule: 'rails',
      instances: [],
      message: `The rows that meet at ${at(centreOf(where))} face the same way, so power lies on ground.`,
    }));
  }
  const judge = legalityJudge(design, cells);
  const trackMask = isWired ? trackMasker(design, rules) : undefined;
  const index = new Flatbush(instances.length);
  const boxes = new Float64Array(4 * instances.length);
  instances.forEach((instance, i) => {
    const fault = judge(instance, outline(instance));
    if (fault) report(violations, fault[0], [instance], ` ${fault[1]}`, outline(instance));
    if (instance.shifted?.includes(rules.pins.layer) && cells[instance.master].fixedMask)
      report(violations, 'mask', [instance], ' shifts masks that its master fixes', outline(instance));
    const stray = wirings[i]?.wires.find(({ rect, mask }) => trackMask!(rect) === 3 - mask);
    if (stray)
      report(
        accessConflicts,
        'mask',
        [instance],
        ` has a wire on the other mask than its ${rules.access.layer} track`,
        stray.rect,
      );

    const stamp = boundary.stampOf(instance);
    verdict.nativeConflicts += stamp.nativeConflicts;
    boundary.noteRails(instance);
    const [shapes, clear] = [translate(stamp.bounds, instance.x, instance.y), keepOut(instance)];
    for (let side = 0; side < 4; side++)
      boxes[4 * i + side] = side < 2 ? Math.min(shapes[side], clear[side]) : Math.max(shapes[side], clear[side]);
    index.add(boxes[4 * i], boxes[4 * i + 1], boxes[4 * i + 2], boxes[4 * i + 3]);
  });
  index.finish();

  instances.forEach((a, i) => {
    const [ownOutline, ownKeepOut] = [outline(a), keepOut(a)];
    for (const j of index.search(
      boxes[4 * i] - reach,
      boxes[4 * i + 1] - reach,
      boxes[4 * i + 2] + reach,
      boxes[4 * i + 3] + reach,
      (other) => other > i,
    )) {
      const b = instances[j];
      boundary.judge(a, b);
      if (wirings[i] && wirings[j])
        for (const [rule, cause, where] of wiringFaults(wirings[i], wirings[j], rules))
          report(accessConflicts, rule, [a, b], `: their ${cause}`, where);
      if (cells[a.master].class[0] === 'COVER' || cells[b.master].class[0] === 'COVER') continue;
      const otherOutline = outline(b);
      // Fillers may stand in padding and halos.
      const isPadded =
        (terms.padding !== undefined || a.halo !== undefined || b.halo !== undefined) &&
        !fillers[a.master] &&
        !fillers[b.master] &&
        (isMovable(a) || isMovable(b));
      if (overlaps(ownOutline, otherOutline))
        report(violations, 'overlap', [a, b], ' overlap', between(ownOutline, otherOutline));
      else if (isPadded && overlaps(ownKeepOut, keepOut(b)))
        report(
          violations,
          'overlap',
          [a, b],
          ' are closer than their padding or halo allows',
          between(ownOutline, otherOutline),
        );
      else if (table.length > 0) {
        const entry =
          a.x < b.x ? brokenEntry(a, b, cells, table, site.height) : brokenEntry(b, a, cells, table, site.height);
        if (entry)
          report(
            violations,
            'edgeSpacing',
            [a, b],
            ` break the spacing of ${nm(entry.spacing)} between edge types ${entry.a} and ${entry.b}`,
            between(ownOutline, otherOutline),
          );
      }
    }
  });
  return verdict;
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
