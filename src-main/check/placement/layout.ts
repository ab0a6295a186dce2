// Checks every layer of a design, with its cells and its wiring together.
import { compact, range, unique, uniqueBy } from '../../base/collections.ts';
import { listOf, plural } from '../../base/text.ts';
import { outlineOf, placing } from '../../db/design.ts';
import type { Design } from '../../db/design.ts';
import type { KeepOutRule } from '../../db/layer-rules.ts';
import type { Library } from '../../db/library.ts';
import type { MethodFigures, Patterning } from '../../db/patterning.ts';
import { patternedLayers } from '../../db/rules.ts';
import type { PatternedLayer, Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Violation } from '../../db/violation.ts';
import type { Wiring } from '../../db/wiring.ts';
import { between, boundsOf, grow } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { covers, grown } from '../../geometry/region.ts';
import { applyToRect, invert } from '../../geometry/transform.ts';
import type { ColoredRect } from '../cell/access-rules.ts';
import { LayerLayout } from '../layout/layer.ts';
import type { BoxViolation } from '../layout/layer.ts';
import { lineEndViolations } from '../layout/line-ends.ts';
import { checkStack, touchingViolations, uncheckedRules, withoutPinKeepOuts } from '../layout/stack.ts';
import { deckViolations } from './access.ts';
import { blockagesOf, blockageViolations } from './blockages.ts';
import { Connectivity } from './connectivity.ts';
import { FlatDesign, isCell, isRouted } from './flat-design.ts';
import type { DesignBox, DesignLayer, LayerViolation } from './flat-design.ts';
import { hasMask, isCovered, lefMaskViolations, maskViolations, movableFirst } from './masks.ts';
import { checkMethod, hasOwnCheck } from './methods/index.ts';
import type { MethodVerdict } from './methods/index.ts';
import { MethodLayer } from './methods/layer.ts';
import { patternedViolations } from './patterned.ts';
import { Shorts } from './shorts.ts';
import { viaMaskViolations } from './vias.ts';
import type { ViolationList } from './violation-list.ts';
import { wireShapeViolations } from './wire-shapes.ts';

export interface LayoutOptions {
  /** By instance name, wiring beyond what the masters have. */
  wiring?: ReadonlyMap<string, Wiring>;
  /** By default, what the design records. Without either, the wiring that has masks is judged as `one-way`. */
  patterning?: Patterning;
  allowStitches?: boolean;
  /** Keeps apart all that no router can mend. Without it, that is done only for the deck's rules on coloured wiring. */
  listsGivenApart?: boolean | 'ifColored';
  /** The masks that a router has chosen for the masters' own vias. */
  cellVias?: readonly ColoredRect[];
}

export interface LayoutVerdict {
  /** Some of its signal wiring has masks, or needs them, on a layer of the deck. */
  isColored: boolean;
  /** What the wiring was judged by, if that was stated. */
  patterning?: Patterning;
  /** By patterned layer, under a method that has any. */
  figures: Map<string, MethodFigures>;
  /** What could not be checked, a sentence each. */
  unchecked: string[];
}

type Lists = Record<'violations' | 'conflicts' | 'accessConflicts' | 'unrouted' | 'given', ViolationList>;

/** Adds to the lists, and gives what it could not check. What follows from a cell that is `misplaced` is not listed again. */
export function checkLayout(
  design: Design,
  library: Library,
  rules: Rules,
  { wiring, patterning = design.patterning, allowStitches = false, listsGivenApart, cellVias = [] }: LayoutOptions,
  lists: Lists,
  misplaced: ReadonlySet<number>,
): LayoutVerdict {
  const flat = new FlatDesign(design, library, rules, wiring);
  const [connectivity, blockages] = [new Connectivity(flat), blockagesOf(flat)];
  const [used, uncolored] = [new Set<string>(), [] as string[]];
  const deckLayers = [rules.via, ...patternedLayers(rules)].map(({ layer }) => layer);
  const isByLef = patterning?.process === 'none';
  const needsMasks = (layer: string): boolean =>
    !isByLef && (patterning && deckLayers.includes(layer) ? flat.wired : flat.colored).has(layer);
  const method = patterning && hasOwnCheck(patterning) && patterning;
  const byMethod = new Map<string, MethodVerdict>();
  const isColored = deckLayers.some(needsMasks);
  const keepsApart =
    listsGivenApart === 'ifColored' ? isColored || (!!patterning && flat.wired.size > 0) : !!listsGivenApart;
  const report = (violation: LayerViolation, list = lists.violations, mayBeGiven = keepsApart): void => {
    const { rule, boxes, isGiven = boxes.every(({ movable }) => !movable) } = violation;
    const isOfMisplaced = boxes.some(({ instance }) => misplaced.has(instance));
    if (isOfMisplaced && (rule === 'grid' || !boxes.some(isRouted))) return;
    if (mayBeGiven && isGiven && rule !== 'short') flat.report(lists.given, violation);
    else flat.report(boxes.some(({ kind }) => kind === 'access') ? lists.accessConflicts : list, violation);
  };

  const technology = withoutPinKeepOuts(library.technology, rules.pins.layer);
  for (const checked of checkStack(technology, (layer) => flat.boxesOn(layer))) {
    const { layout } = checked;
    const { name, type, masks = 1 } = layout.layer;
    used.add(name);
    const shorts = type === 'other' ? undefined : new Shorts(layout, flat.nets);
    if (shorts) connectivity.add(checked, shorts);
    for (const group of shorts?.groups() ?? []) report(joined(group));
    const keepOuts = name === rules.pins.layer ? layerNamed(library.technology, name)!.rules.keepOuts : [];
    const ofLef = [...checked.violations, ...wiringKeepOuts(layout, keepOuts)];
    for (const violation of lefViolations(layout, ofLef, flat, keepsApart)) report(violation);
    for (const violation of wireShapeViolations(layout, design)) report(violation);
    for (const violation of blockageViolations(layout, blockages.get(name) ?? []))
      if (!misplaced.has(violation.block ?? -1) || violation.boxes.some(isRouted)) report(violation);
    for (const violation of outsideViolations(layout, design.die)) report(violation);
    const patterned = needsMasks(name) && patternedLayers(rules).find(({ layer }) => layer === name);
    const ofMethod = patterned && method && checkMethod(new MethodLayer(layout, patterned, method, flat, rules));
    if (ofMethod) byMethod.set(name, ofMethod);
    const ofMasks = isByLef
      ? lefMaskViolations(layout, rules)
      : ofMethod
        ? []
        : maskViolations(layout, rules, allowStitches, needsMasks(name));
    for (const violation of ofMasks) report(violation, lists.conflicts);
    const ofDeck = ofMethod
      ? ofMethod.violations
      : patterned
        ? patternedViolations(layout, patterned, flat, library.cells, rules)
        : isColored && name === rules.via.layer
          ? viaMaskViolations(layout, rules, cellVias)
          : deckViolations(layout, design, library.cells, rules);
    for (const violation of ofDeck) {
      const isOfWiring = violation.boxes.some(isRouted);
      if (!isByLef || !isOfWiring)
        report(violation, isOfWiring ? lists.conflicts : lists.accessConflicts, keepsApart || isColored);
    }
    if (
      !ofMethod &&
      (masks > 1 || name === rules.pins.layer || deckLayers.includes(name)) &&
      hasUncoloredWiring(layout)
    )
      uncolored.push(name);
  }

  reportNetlistShorts(flat, lists.violations);
  const ofNets = connectivity.finish(lists.violations, lists.unrouted, keepsApart ? lists.given : lists.violations);
  const unchecked = compact([
    !keepsApart &&
      lists.given.count > 0 &&
      `${plural(lists.given.count, 'violation')} of the deck that no router can mend, which "sidewall check" lists.`,
    uncolored.length > 0 && `The colours of the wiring that has no masks, on ${listOf(uncolored, 6)}.`,
    isByLef && flat.colored.size > 0 && 'The masks of the wiring, which is judged by the LEF alone.',
    ...[...byMethod.values()].flatMap((verdict) => verdict.unchecked),
    ...omittedShapes(flat),
    ...ofNets,
    ...(design.routing?.unread ?? []),
    ...uncheckedRules(library.technology, used),
  ]);
  const figuresOf = (own: PatternedLayer, stated: Patterning): MethodFigures => {
    const unwired = new LayerLayout<DesignBox>(layerNamed(technology, own.layer)!, technology.clearance, []);
    return (byMethod.get(own.layer) ?? checkMethod(new MethodLayer(unwired, own, stated, flat, rules))).figures;
  };
  const figures = new Map(method ? patternedLayers(rules).map((own) => [own.layer, figuresOf(own, method)]) : []);
  return { isColored, patterning, figures, unchecked };
}

function reportNetlistShorts({ design, masters, nets }: FlatDesign, list: ViolationList): void {
  for (const { instance, nets: shorted, cause } of nets.netlistShorts) {
    const placed = design.instances[instance];
    const names = shorted.flatMap((net) => nets.nameOf(net) ?? []);
    list.add(outlineOf(placed, masters[instance].cell), () => ({
      rule: 'short',
      instances: [placed.name],
      nets: names,
      inNetlist: true,
      message: `${cause}, at ${placed.name}${names.length > 0 ? `: ${listOf(names)}` : ''}.`,
    }));
  }
}

/** A sentence for each kind of shape that the flat design lacks. */
function omittedShapes({ design, masters, nets, slanted }: FlatDesign): string[] {
  const blocks = design.instances.filter((_, i) => !masters[i].cell.inRows).map(({ name }) => name);
  const owners = [
    ...[...slanted].map((net) => `net ${nets.nameOf(net) ?? 'fill'}`),
    ...unique(masters).flatMap(({ cell, stack }) => stack.slanted.map((layer) => `${layer} of ${cell.name}`)),
  ];
  return compact([
    blocks.length > 0 &&
      `The insides of ${plural(blocks.length, 'macro')}, and the colours of their metal that has no masks: ${listOf(blocks)}.`,
    owners.length > 0 && `Slanted shapes, and what they connect: ${listOf(owners)}.`,
  ]);
}

/** On the pin layer, keep-outs bind only the metal that a router has added to the cells'. */
function wiringKeepOuts(layout: DesignLayer, keepOuts: KeepOutRule[]): Violation[] {
  const reach = Math.max(0, ...keepOuts.flatMap(({ backward, side, forward }) => [backward, side, forward]));
  const added = new Set(
    reach > 0 ? layout.boxes.filter((box, i) => box.kind === 'wire' && !isCovered(layout, i, isCell)) : [],
  );
  const near = new Set([...added].flatMap(({ rect }) => layout.shapesNear(grow(rect, reach))));
  return [...lineEndViolations(layout, { lineEnds: [], keepOuts }, near)].filter(({ where }) =>
    layout.boxesNear(boundsOf(where)).some((i) => added.has(layout.boxes[i])),
  );
}

/** Those of the LEF's rules, with their boxes, and once for each place. Those that a master has by itself are left out, or else given. */
function lefViolations(
  layout: DesignLayer,
  found: readonly Violation[],
  flat: FlatDesign,
  withMasters: boolean,
): LayerViolation[] {
  const [ofMasters, ofDesign]: BoxViolation<DesignBox>[][] = [[], []];
  for (const bare of found) {
    const boxes = layout.boxesNear(boundsOf(bare.where)).map((i) => layout.boxes[i]);
    const violation = { ...bare, boxes };
    if (isJudgedElsewhere(violation, flat)) continue;
    const instance = instanceWith(violation, flat);
    if (instance === undefined) ofDesign.push(violation);
    else if (withMasters) ofMasters.push({ ...bare, boxes: boxes.filter((box) => box.instance === instance) });
  }
  const places = [ofDesign, ofMasters].flatMap((some) => touchingViolations(some).map(joined));
  return places.map((violation) => ({ ...violation, isGiven: liesInGivenMetal(violation) }));
}

const joined = (group: readonly BoxViolation<DesignBox>[]): BoxViolation<DesignBox> => ({
  ...group[0],
  where: group.flatMap(({ where }) => where),
  boxes: group.flatMap(({ boxes }) => boxes),
});

/** Whether the router's wiring adds no metal where the violation is. */
function liesInGivenMetal({ where, boxes }: BoxViolation<DesignBox>): boolean {
  const window = grow(boundsOf(where), 1);
  const metal = boxes.flatMap(({ rect, movable }) => (movable ? [] : [rect]));
  return metal.length > 0 && boxes.every(({ rect, movable }) => !movable || covers(metal, between(rect, window)));
}

/** One within an access pattern is checked with that, and the power grid will lengthen the end of a rail. */
function isJudgedElsewhere({ rule, boxes }: BoxViolation<DesignBox>, flat: FlatDesign): boolean {
  const [{ instance: first, net }] = boxes.length > 0 ? boxes : [{ instance: -1, net: -1 }];
  if (boxes.some(({ kind }) => kind === 'access') && boxes.every(({ instance }) => instance === first)) return true;
  const isOfRail = flat.nets.supplyOf(net) && boxes.every((box) => isCell(box) && box.net === net);
  return !!isOfRail && ['lineEnd', 'lineEndKeepOut', 'area'].includes(rule);
}

/** The instance whose master has this violation by itself. */
function instanceWith(violation: BoxViolation<DesignBox>, flat: FlatDesign): number | undefined {
  const { where, boxes } = violation;
  return unique(boxes.filter(isCell).map(({ instance }) => instance)).find((instance) => {
    const [{ orientation, x, y }, master] = [flat.design.instances[instance], flat.masters[instance]];
    const toMaster = invert(placing(master.cell, orientation, x, y));
    return master.hasViolation(violation, applyToRect(toMaster, boundsOf(where)));
  });
}

/** One for each feature whose signal wiring leaves the die. The end of a wire to a port may stand over by its width. */
function outsideViolations(layout: DesignLayer, die: readonly Rect[]): BoxViolation<DesignBox>[] {
  const { name, width, spacing } = layout.layer;
  const room = grown(die, width ?? spacing ?? 0);
  const isOutside = ({ kind, rect }: DesignBox): boolean => kind === 'wire' && !covers(room, rect);
  const outside = die.length > 0 ? range(layout.boxes.length).filter((i) => isOutside(layout.boxes[i])) : [];
  return uniqueBy(movableFirst(layout, outside), (i) => layout.featureOfBox[i]).map((i) =>
    layout.violation('outside', layout.boxes[i].rect, `${name} is outside the die`, [layout.boxes[i]]),
  );
}

/** Beyond what the cells draw there themselves. */
function hasUncoloredWiring(layout: DesignLayer): boolean {
  const isKnown = (box: DesignBox): boolean => isCell(box) || hasMask(box);
  return layout.boxes.some((box, i) => !isKnown(box) && !isCovered(layout, i, isKnown));
}
