// Judges the core, trim and dummy of a design that is routed by a spacer method.
import { sum, unique } from '../../base/collections.ts';
import { at, listOf, plural } from '../../base/text.ts';
import { footprintOf } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { Library } from '../../db/library.ts';
import type { Patterning, SpacerMasks } from '../../db/patterning.ts';
import { patternedLayers } from '../../db/rules.ts';
import type { PatternedLayer, Rules } from '../../db/rules.ts';
import { spacerRules, spacerScheme } from '../../db/spacer-rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { DesignViolation } from '../../db/violation.ts';
import { boundsOf, centreOf, grow, transpose, widthOf, heightOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { finder, touchingGroups, touchingRects } from '../../geometry/rect-index.ts';
import { grown, intersect, shrunk, subtract } from '../../geometry/region.ts';
import { FlatDesign } from '../placement/flat-design.ts';
import type { DesignBox } from '../placement/flat-design.ts';
import { ViolationList } from '../placement/violation-list.ts';
import type { ListOptions } from '../placement/violation-list.ts';
import { printableOf } from './printable.ts';
import type { Printable } from './printable.ts';
import { printFaults } from './spacer-print.ts';
import type { MaskFault } from './spacer-print.ts';

export interface MaskOptions extends ListOptions {
  patterning?: Patterning;
  /** Gives the masks of a layer, if they are known. It is asked only under a spacer method. */
  masksOf?: (layer: string) => SpacerMasks | undefined;
}

export interface MasksVerdict {
  /** Where the trim mask breaks its own width or space. */
  trimErrors: ViolationList;
  /** The cut patterns of `two-color`. */
  cuts?: number;
  /** The shapes that the process cannot print, and that the masks therefore lack. */
  leftOut: number;
}

/** Adds to `conflicts` all that makes the masks unfit for use. */
export function checkRoutedMasks(
  design: Design,
  library: Library,
  rules: Rules,
  options: MaskOptions,
  conflicts: ViolationList,
): { masks?: MasksVerdict; unchecked: string[] } {
  const { patterning = design.patterning, masksOf } = options;
  const scheme = patterning && spacerScheme(patterning);
  if (!scheme) return { unchecked: [] };
  if (!masksOf)
    return { unchecked: ['The core, trim and dummy masks, which "sidewall check --gds design.gds" judges.'] };

  const flat = new FlatDesign(design, library, rules);
  const masks: MasksVerdict = { trimErrors: new ViolationList(options), leftOut: 0 };
  const [unchecked, lacking, cuts]: [string[], string[], number[]] = [[], [], []];
  let isKnown = false;
  for (const own of patternedLayers(rules)) {
    const { layer } = own;
    const lef = layerNamed(library.technology, layer)!;
    const boxes = flat.boxesOn(lef);
    const found = printableOf(boxes, design, own, scheme);
    const metal = typeof found === 'string' ? [] : found;
    const omitted = omittedOf(boxes, metal);
    masks.leftOut += omitted.length;
    if (omitted.length > 0 && typeof found === 'string') unchecked.push(`${layer} has no masks, since ${found}.`);
    else if (omitted.length > 0)
      lacking.push(`${plural(omitted.length, 'shape')} on ${layer}, as at ${at(centreOf(boundsOf(omitted[0])))}`);
    const drawn = masksOf(layer);
    isKnown ||= !!drawn;
    if (!drawn && metal.length > 0)
      unchecked.push(`The core, trim and dummy of ${layer}, whose GDSII number is not known. Give --layer-map.`);
    if (!drawn || metal.length + drawn.core.length === 0) continue;
    const { core, trim, dummy } = drawn;
    const isDummyMetal = scheme === 'two-color' || scheme === 'directed';
    const overrun = isDummyMetal ? intersect(barredOn(layer, design, library), dummy) : [];
    if (overrun.length > 0)
      unchecked.push(
        `What the dummy of ${layer} joins where it runs over a macro or a blockage, as at ${at(centreOf(overrun[0]))}.`,
      );

    // The boolean engine gives the fewest rectangles where the wires are horizontal.
    const turn = own.direction === 'horizontal' ? (rect: Rect): Rect => rect : transpose;
    const faults = printFaults(
      { core: core.map(turn), trim: trim.map(turn), dummy: dummy.map(turn) },
      {
        scheme,
        own,
        rules: spacerRules(scheme, own, rules, lef),
        metal: metal.map(({ box, rect }) => ({ box, rect: turn(rect) })),
        omitted: omitted.flat().map(turn),
        field: turn(boundsOf([...design.die, ...metal.map(({ rect }) => rect)])),
      },
    );
    if (scheme === 'two-color') cuts.push(cutsIn(trim, own));
    if (faults.violations.length + faults.trimErrors.length === 0) continue;
    const boxesAt = finder(boxes, ({ rect }) => rect);
    const report = (list: ViolationList, { rule, cause, where: turned }: MaskFault): void => {
      const where = turn(turned);
      const describe = (): Omit<DesignViolation, 'where'> => {
        const nets = unique(boxesAt(grow(where, 1)).flatMap(({ net }) => flat.nets.nameOf(net) ?? []));
        const of = nets.length > 0 ? `, by net ${listOf(nets)}` : '';
        return { rule, layer, instances: [], nets, message: `${cause} on ${layer}${of}, at ${at(centreOf(where))}.` };
      };
      list.add(where, describe, { rule, layer });
    };
    for (const fault of faults.violations) report(conflicts, fault);
    for (const fault of faults.trimErrors) report(masks.trimErrors, fault);
  }
  if (lacking.length > 0)
    unchecked.push(
      `The masks leave out metal that is no wire on a track, and that the process cannot print: ${lacking.join('; ')}.`,
    );
  if (!isKnown) return { unchecked };
  return { masks: scheme === 'two-color' ? { ...masks, cuts: sum(cuts) } : masks, unchecked };
}

/** Each connected piece of metal that is not printed. */
function omittedOf(boxes: readonly DesignBox[], metal: readonly Printable[]): Rect[][] {
  const whole = new Set(metal.flatMap(({ box, rect }) => (rect === box.rect ? box : [])));
  const others = boxes.flatMap((box) => (whole.has(box) ? [] : [box.rect]));
  if (others.length === 0) return [];
  const rest = subtract(
    others,
    metal.map(({ rect }) => rect),
  );
  return touchingRects(rest);
}

/**
 * A cut pattern clears its cell up to the wires on the next lines. Those that are merged are counted by their cells.
 * One that only ends a wire is no broader than that, and counts once.
 */
function cutsIn(trim: readonly Rect[], { width, pitch }: PatternedLayer): number {
  const broad = grown(shrunk(trim, width / 2), width / 2);
  const [cells, ends] = [shrunk(broad, (pitch - width) / 2), touchingGroups(subtract(trim, broad))];
  return ends.length + Math.round(sum(cells.map((rect) => (widthOf(rect) / pitch) * (heightOf(rect) / pitch))));
}

const barredOn = (layer: string, { instances, routing }: Design, { cells }: Library): Rect[] => [
  ...(routing?.blockages ?? []).flatMap((blockage) => (blockage.layer === layer ? blockage.rects : [])),
  ...instances.flatMap((one) => (one.unplaced || cells[one.master].inRows ? [] : footprintOf(one, cells[one.master]))),
];
