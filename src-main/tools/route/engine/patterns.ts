// Where the router first tries each pin: at an access pattern of its cell that suits the neighbours' and the nets.
import { groupBy, minBy, sum } from '../../../base/collections.ts';
import { floorTo } from '../../../base/units.ts';
import type { AccessPattern } from '../../../db/access.ts';
import { outlineOf, placing } from '../../../db/design.ts';
import { boundsAround, centreOf, grow, manhattanTo, squaredDistance } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { RectIndex } from '../../../geometry/rect-index.ts';
import { applyToRect } from '../../../geometry/transform.ts';
import type { RouteInput } from '../model.ts';
import { pointAt } from './items.ts';
import type { FixedShape } from './obstacles.ts';
import { placeOn } from './pins.ts';
import type { Terminal } from './pins.ts';
import type { Stack } from './stack.ts';

/** In track pitches, against each pitch by which a via lies away from the rest of its net. */
const CLASH = 20;
const CLOSE_VIAS = 2;

interface PlacedPattern {
  vias: Rect[];
  wires: Rect[];
  choices: Terminal['chosen'][];
}

/** It sets each terminal's `chosen`. `terminals` is by net. */
export function choosePatterns(
  input: RouteInput,
  stack: Stack,
  terminals: readonly Terminal[][],
  fixed: readonly FixedShape[],
): void {
  const { design, library, access } = input;
  const { pitch, along, trackGap, spacing } = stack.layers[0];
  const { minDistance, sameMaskDistance } = stack.viaRules ?? {
    minDistance: input.rules.via.minDistance,
    sameMaskDistance: 0,
  };
  const reach = Math.max(trackGap, minDistance, sameMaskDistance);
  const targets = new Map<Terminal, Rect>();
  for (const own of terminals) {
    const reachable = own.filter(({ hitPoints }) => hitPoints.length > 0);
    const centres = reachable.map(({ hitPoints: [first] }) => placeOn(first, first.lo, stack));
    reachable.forEach((terminal, i) =>
      targets.set(terminal, boundsAround(own.length > 8 ? centres : centres.toSpliced(i, 1))),
    );
  }
  const detour = (terminal: Terminal, [x, y]: Point): number => {
    const target = targets.get(terminal)!;
    return Number.isFinite(target[0]) ? manhattanTo(target, x, y) / pitch : 0;
  };
  for (const terminal of targets.keys()) {
    const options = terminal.hitPoints.flatMap((own, hitPoint) => [own.lo, own.hi].map((at) => ({ hitPoint, at })));
    terminal.chosen = minBy(
      options,
      ({ hitPoint, at }) =>
        terminal.hitPoints[hitPoint].cost + detour(terminal, placeOn(terminal.hitPoints[hitPoint], at, stack)),
    );
  }

  const byInstance = [...groupBy(targets.keys(), ({ instance }) => instance)].flatMap(([instance, own]) =>
    instance === undefined ? [] : { instance: design.instances[instance], own },
  );
  byInstance.sort((a, b) => a.instance.y - b.instance.y || a.instance.x - b.instance.x);
  const outlines = new RectIndex(byInstance.map(({ instance }) => outlineOf(instance, library.cells[instance.master])));
  const supplies = fixed.filter(({ layer, kind }) => layer === 0 && (kind === 'supplyCut' || kind === 'special'));
  const supplyIndex = new RectIndex(supplies.map(({ rect }) => rect));
  const chosen: (PlacedPattern | undefined)[] = [];
  const gap = (a: Rect, b: Rect, axis: number): number => Math.max(a[axis] - b[axis + 2], b[axis] - a[axis + 2]);
  const costBeside = (own: PlacedPattern, vias: readonly Rect[], wires: readonly Rect[], close: number): number => {
    let cost = 0;
    for (const a of own.vias) {
      for (const b of vias) {
        const squared = squaredDistance(a, b);
        cost += squared < minDistance ** 2 ? CLASH : squared < sameMaskDistance ** 2 ? close : 0;
      }
    }
    for (const a of own.wires)
      for (const b of wires) if (gap(a, b, 1 - along) < spacing && gap(a, b, along) < trackGap) cost += CLASH;
    return cost;
  };

  byInstance.forEach(({ instance, own }, i) => {
    const toDie = placing(library.cells[instance.master], instance.orientation, instance.x, instance.y);
    const place = ({ vias, wires }: AccessPattern): PlacedPattern => {
      const centres = own
        .map(({ pin }) => vias.find((via) => !via.own && via.pin === pin))
        .map((via) => via && centreOf(applyToRect(toDie, via.rect)));
      const choices = own.map(({ hitPoints }, k) => {
        const [at, track] = [centres[k]?.[along], centres[k]?.[1 - along]];
        const hitPoint = hitPoints.findIndex(
          (one) => one.layer === 0 && one.track === track && one.lo <= at! && at! <= one.hi,
        );
        return hitPoint < 0 ? undefined : { hitPoint, at: floorTo(at!, stack.grid) };
      });
      return {
        vias: centres.flatMap((centre, k) => (choices[k] ? [pointAt(...centre!)] : [])),
        wires: wires.flatMap(({ pin, rect }) =>
          own.some((one, k) => one.pin === pin && choices[k]) ? [applyToRect(toDie, rect)] : [],
        ),
        choices,
      };
    };
    const window = grow(outlines.rects[i], reach);
    const neighbours = outlines.touching(window).flatMap((other) => chosen[other] ?? []);
    const near = supplyIndex.touching(window).map((k) => supplies[k]);
    const [cuts, metal] = ['supplyCut', 'special'].map((kind) =>
      near.flatMap((shape) => (shape.kind === kind ? [shape.rect] : [])),
    );
    const costOf = (pattern: PlacedPattern): number =>
      costBeside(pattern, cuts, metal, CLASH) +
      sum(neighbours.map(({ vias, wires }) => costBeside(pattern, vias, wires, CLOSE_VIAS))) +
      sum(
        pattern.choices.map((choice, k) =>
          choice
            ? own[k].hitPoints[choice.hitPoint].cost +
              detour(own[k], placeOn(own[k].hitPoints[choice.hitPoint], choice.at, stack))
            : CLASH,
        ),
      );
    chosen[i] = minBy((access[instance.master]?.patterns ?? []).map(place), costOf);
    chosen[i]?.choices.forEach((choice, k) => (own[k].chosen = choice ?? own[k].chosen));
  });
}
