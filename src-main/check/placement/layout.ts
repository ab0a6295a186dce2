// Judges every layer of a design, with its cells and its wiring together.
import { compact, groupBy, range, unique } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import { outlineOf, placing } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { KeepOutRule } from '../../db/layer-rules.ts';
import type { Library } from '../../db/library.ts';
import { ruleLayers } from '../../db/rules.ts';
import type { Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import type { Wiring } from '../../db/wiring.ts';
import { boundsOf, contains, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { covers } from '../../geometry/region.ts';
import { applyToRect, invert } from '../../geometry/transform.ts';
import type { LayerLayout } from '../layout/layer.ts';
import { lineEndViolations } from '../layout/line-ends.ts';
import { withoutPinKeepOuts, touchingViolations, checkStack, uncheckedRules } from '../layout/stack.ts';
import { givenTrackViolations, viaViolations, wireViolations } from './access.ts';
import { blockagesOf, blockageViolations } from './blockages.ts';
import { Connectivity } from './connectivity.ts';
import { FlatDesign, isRouted } from './flat-design.ts';
import type { DesignBox } from './flat-design.ts';
import { isCovered, maskViolations } from './masks.ts';
import { Shorts } from './shorts.ts';
import type { ViolationList } from './violation-list.ts';

export interface LayoutOptions {
  /** By instance name, wiring beyond what the masters have. */
  wiring?: ReadonlyMap<string, Wiring>;
  allowStitches?: boolean;
}

export type Lists = Record<'violations' | 'conflicts' | 'accessConflicts' | 'unrouted', ViolationList>;

/** Adds to the lists, and gives what it could not check. What follows from a cell that is `misplaced` is not listed again. */
export function checkLayout(
  design: Design,
  library: Library,
  rules: Rules,
  { wiring, allowStitches = false }: LayoutOptions,
  lists: Lists,
  misplaced: ReadonlySet<number>,
): string[] {
  const die = new FlatDesign(design, library, rules, wiring);
  const [connectivity, blockages] = [new Connectivity(die), blockagesOf(die)];
  const [used, uncolored] = [new Set<string>(), [] as string[]];
  const report = (violation: Violation, boxes: readonly DesignBox[], list = lists.violations): void => {
    const isKnown = boxes.some(({ instance }) => misplaced.has(instance));
    if (isKnown && (violation.rule === 'grid' || !boxes.some(isRouted))) return;
    die.report(boxes.some(({ kind }) => kind === 'access') ? lists.accessConflicts : list, violation, boxes);
  };

  for (const level of checkStack(withoutPinKeepOuts(library.technology, rules.pins.layer), (layer) =>
    die.boxesOn(layer),
  )) {
    const { layout } = level;
    const { name, type, masks = 1 } = layout.layer;
    used.add(name);
    const shorts = type === 'other' ? undefined : new Shorts(layout, die.nets);
    if (shorts) connectivity.add(level, shorts.judgeCut);
    const keepOuts = name === rules.pins.layer ? layerNamed(library.technology, name)!.rules.keepOuts : [];
    const violations = level.violations
      .concat(wiringKeepOuts(layout, keepOuts))
      .map((violation) => ({
        ...violation,
        boxes: layout.boxesNear(boundsOf(violation.where)).map((i) => layout.boxes[i]),
      }))
      .filter((violation) => isOfDesign(violation, die));
    for (const group of [...(shorts?.groups() ?? []), ...touchingViolations(violations)])
      report(
        { ...group[0], where: group.flatMap(({ where }) => where) },
        group.flatMap(({ boxes }) => boxes),
      );
    for (const [violation, box, block] of blockageViolations(layout, blockages.get(name) ?? []))
      if (!misplaced.has(block ?? -1) || isRouted(box)) report(violation, [box]);

    for (const box of outsideDie(layout, design.die))
      report(layout.violation('outside', box.rect, `${name} is outside the die`), [box]);

    for (const found of maskViolations(layout, rules, allowStitches)) report(...found, lists.conflicts);
    const ofDeck =
      name === rules.via.layer
        ? viaViolations(layout, rules)
        : name === rules.access.layer
          ? wireViolations(layout, design, rules)
          : givenTrackViolations(layout, design);
    for (const found of ofDeck) report(...found, found[1].some(isRouted) ? lists.conflicts : lists.accessConflicts);
    if ((masks > 1 || ruleLayers(rules).includes(name)) && hasUncoloredWiring(layout)) uncolored.push(name);
  }

  for (const { instance, nets, cause } of die.nets.clashes) {
    const placed = design.instances[instance];
    const names = nets.flatMap((net) => die.nets.nameOf(net) ?? []);
    lists.violations.add(outlineOf(placed, die.masters[instance].cell), () => ({
      rule: 'short',
      instances: [placed.name],
      nets: names,
      inNetlist: true,
      message: `${cause}, at ${placed.name}${names.length > 0 ? `: ${listOf(names)}` : ''}.`,
    }));
  }
  const ofNets = connectivity.finish(lists.violations, lists.unrouted);
  const blocks = design.instances.filter((_, i) => !die.masters[i].cell.inRows).map(({ name }) => name);
  const slanted = [
    ...[...die.slanted].map((net) => `net ${die.nets.nameOf(net) ?? 'fill'}`),
    ...unique(die.masters).flatMap(({ cell, stack }) => stack.slanted.map((layer) => `${layer} of ${cell.name}`)),
  ];
  return compact([
    uncolored.length > 0 && `The colours of the wiring that has no masks, on ${listOf(uncolored, 6)}.`,
    blocks.length > 0 &&
      `The insides of ${plural(blocks.length, 'macro')}, and the colours of their metal that has no masks: ${listOf(blocks)}.`,
    slanted.length > 0 && `Slanted shapes, and what they connect: ${listOf(slanted)}.`,
    ...ofNets,
    ...(design.routing?.unread ?? []),
    ...uncheckedRules(library.technology, used),
  ]);
}

const isCell = ({ kind }: DesignBox): boolean => kind === 'cell';

/** On the pin layer, keep-outs bind only the metal that a router has added to the cells'. */
function wiringKeepOuts(layout: LayerLayout<DesignBox>, keepOuts: KeepOutRule[]): Violation[] {
  const reach = Math.max(0, ...keepOuts.flatMap(({ backward, side, forward }) => [backward, side, forward]));
  const added = new Set(
    reach > 0 ? layout.boxes.filter((box) => box.kind === 'wire' && !isCovered(layout, box, isCell)) : [],
  );
  const near = new Set([...added].flatMap(({ rect }) => layout.shapesNear(grow(rect, reach))));
  return [...lineEndViolations(layout, { lineEnds: [], keepOuts }, near)].filter(({ where }) =>
    layout.boxesNear(boundsOf(where)).some((i) => added.has(layout.boxes[i])),
  );
}

/** Whether a violation is one of the design, and not of one master or pattern, nor mended by the rails that are to come. */
function isOfDesign(violation: Violation & { boxes: DesignBox[] }, die: FlatDesign): boolean {
  const { rule, where, boxes } = violation;
  const [{ instance: first, net }] = boxes.length > 0 ? boxes : [{ instance: -1, net: -1 }];
  if (boxes.some(({ kind }) => kind === 'access') && boxes.every(({ instance }) => instance === first)) return false;
  const isOfRail = die.nets.supplyOf(net) && boxes.every((box) => isCell(box) && box.net === net);
  if (isOfRail && ['lineEnd', 'lineEndKeepOut', 'area'].includes(rule)) return false;
  return !unique(boxes.filter(isCell).map(({ instance }) => instance)).some((instance) => {
    const [{ orientation, x, y }, master] = [die.design.instances[instance], die.masters[instance]];
    return master.has(violation, applyToRect(invert(placing(master.cell, orientation, x, y)), boundsOf(where)));
  });
}

/** One box of each feature whose signal wiring leaves the die. The end of a wire to a port may stand over by its width. */
function outsideDie(layout: LayerLayout<DesignBox>, die: readonly Rect[]): DesignBox[] {
  const room = die.map((rect) => grow(rect, layout.layer.width ?? layout.layer.spacing ?? 0));
  const isOutside = ({ kind, rect }: DesignBox): boolean =>
    kind === 'wire' && !room.some((part) => contains(part, rect)) && !covers(room, rect);
  const outside = die.length > 0 ? range(layout.boxes.length).filter((i) => isOutside(layout.boxes[i])) : [];
  return [...groupBy(outside, (i) => layout.featureOfBox[i]).values()].map(([i]) => layout.boxes[i]);
}

/** Beyond what the cells draw there themselves. */
function hasUncoloredWiring(layout: LayerLayout<DesignBox>): boolean {
  const isKnown = ({ kind, mask }: DesignBox): boolean => kind === 'cell' || mask !== undefined;
  return layout.boxes.some((box) => !isKnown(box) && !isCovered(layout, box, isKnown));
}
