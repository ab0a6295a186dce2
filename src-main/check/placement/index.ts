// Verifies a design from geometry alone: the coloured masters, where they stand, and the wiring between them.
import { range } from '../../base/collections.ts';
import { at } from '../../base/text.ts';
import { hasMasks } from '../../db/cell.ts';
import { outlineOf } from '../../db/design.ts';
import type { Design, Instance, Padding } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { Rules } from '../../db/rules.ts';
import { between, boundsOf, centreOf, grow, translate } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { RectIndex } from '../../geometry/rect-index.ts';
import { checkRoutedMasks } from '../masks/routed.ts';
import type { MaskOptions, MasksVerdict } from '../masks/routed.ts';
import { BoundaryConflicts } from './boundary.ts';
import { checkLayout } from './layout.ts';
import type { LayoutOptions, LayoutVerdict } from './layout.ts';
import { legalityCheck, mismatchedRows } from './legality.ts';
import { spacingCheck } from './spacing.ts';
import { ViolationList } from './violation-list.ts';
import type { ListOptions } from './violation-list.ts';

export interface PlacementVerdict extends LayoutVerdict {
  /** What makes the design illegal: of its placement, its nets, and the LEF's rules. */
  violations: ViolationList;
  /** Between the pin-layer features of different cells, and in the masks of the routed wiring. */
  conflicts: ViolationList;
  /** Of the cells' access wires and vias. */
  accessConflicts: ViolationList;
  /** The nets without wiring, in a design that has some. */
  unrouted: ViolationList;
  /**
   * What no router can mend: violations inside a master, or among the cells, the power grid, the ports and FIXED wiring.
   * Never a short. `listsGivenApart` says how much is kept apart.
   */
  given: ViolationList;
  /** Inside the cells, over all instances. */
  nativeConflicts: number;
  /** Of a spacer method whose masks are known. What makes them unfit for use is among the `conflicts`. */
  masks?: MasksVerdict;
}

export interface PlacementOptions extends ListOptions, LayoutOptions, MaskOptions {
  /** By master. */
  padding?: readonly Padding[];
  /** Judges only where the instances stand, which is far quicker than checking the layers. */
  instancesOnly?: boolean;
}

export function checkPlacement(
  design: Design,
  library: Library,
  rules: Rules,
  options: PlacementOptions = {},
): PlacementVerdict {
  const { cells } = library;
  const [violations, conflicts, accessConflicts, unrouted, given] = range(5).map(() => new ViolationList(options));
  const boundary = new BoundaryConflicts(library, rules.pins, conflicts);
  const outline = (instance: Instance): Rect => outlineOf(instance, cells[instance.master]);
  const misplaced = new Set<number>();
  const report = (rule: string, indices: number[], cause: string, where: Rect): void => {
    const counts = violations.add(where, () => {
      const instances = indices.map((i) => design.instances[i].name);
      const place = rule === 'unplaced' ? '' : ` at ${at(centreOf(where))}`;
      return { rule, instances, message: `${instances.join(' and ')} ${cause}${place}.` };
    });
    if (counts && MISPLACING.includes(rule)) for (const i of indices) misplaced.add(i);
  };

  for (const where of mismatchedRows(design, cells)) {
    violations.add(where, () => ({
      rule: 'rails',
      instances: [],
      message: `The rows that meet at ${at(centreOf(where))} face the same way, so power lies on ground.`,
    }));
  }
  const violationOf = legalityCheck(design, cells);
  const placed: number[] = [];
  let nativeConflicts = 0;
  design.instances.forEach((instance, i) => {
    nativeConflicts += boundary.masterOf(instance).nativeConflicts;
    if (instance.unplaced) return report('unplaced', [i], 'is not placed', outline(instance));
    const broken = violationOf(instance, outline(instance));
    if (broken) report(broken[0], [i], broken[1], outline(instance));
    const master = cells[instance.master];
    if (master.fixedMask && instance.shifts?.some(({ layer }) => hasMasks(master, layer)))
      report('mask', [i], 'shifts masks that its master fixes', outline(instance));
    else if (instance.shifts && boundary.highestMask(instance) > (rules.pins.masks ?? Infinity))
      report('mask', [i], `is shifted past the ${rules.pins.masks} masks of the rules`, outline(instance));
    boundary.noteRails(instance);
    placed.push(i);
  });

  const spacing = spacingCheck(library, options.padding);
  const reach = Math.max(rules.pins.sameMaskSpacing, spacing.reach);
  const extentOf = (instance: Instance): Rect =>
    boundsOf([translate(boundary.masterOf(instance).bounds, instance.x, instance.y), spacing.keepOut(instance)]);
  const index = new RectIndex(placed.map((i) => extentOf(design.instances[i])));
  placed.forEach((i, place) => {
    for (const j of index.touching(grow(index.rects[place], reach)).map((other) => placed[other])) {
      if (j <= i) continue;
      const [a, b] = [design.instances[i], design.instances[j]];
      const broken = spacing.violationOf(a, b, boundary.check(a, b));
      if (broken) report(broken[0], [i, j], broken[1], between(outline(a), outline(b)));
    }
  });

  const lists = { violations, conflicts, accessConflicts, unrouted, given };
  if (options.instancesOnly)
    return { ...lists, nativeConflicts, isColored: false, figures: new Map(), unchecked: ['The layers.'] };
  const layout = checkLayout(design, library, rules, options, lists, misplaced);
  const { masks, unchecked } = checkRoutedMasks(design, library, rules, options, conflicts);
  return { ...lists, nativeConflicts, ...layout, masks, unchecked: [...layout.unchecked, ...unchecked] };
}

/** An instance that breaks one of these also breaks the layers' rules all around it, which is not listed again. */
const MISPLACING = ['overlap', 'site', 'orientation'];
