// The ways to give a via a second cut: at the nearest place in each direction, with each choice of masks that is legal.
import { groupBy, minBy, remember, sum } from '../../../base/collections.ts';
import { ceilTo, gcd } from '../../../base/units.ts';
import type { ViaUse } from '../../../db/net-wiring.ts';
import type { Via } from '../../../db/technology.ts';
import { boundsOf, contains, grow, totalArea, translate } from '../../../geometry/rect.ts';
import type { Point, Rect } from '../../../geometry/rect.ts';
import { covers } from '../../../geometry/region.ts';
import { EVERY_SIDE } from '../../../solve/clearance/metal.ts';
import type { Clearance } from './clearance.ts';
import { Landings } from './landings.ts';
import type { Landing } from './landings.ts';
import { isDrawn, rectsOf } from './layout.ts';
import type { Layout } from './layout.ts';
import type { Box, DoublingInput, Insertion, SingleVia } from './model.ts';

/** About a via's origin: the metal below, the cut, and the metal above. */
type Stack = [Box, Box, Box];

export class Candidates {
  private readonly input: DoublingInput;
  private readonly layout: Layout;
  private readonly clearance: Clearance;
  private readonly landings: Landings;
  private readonly grid: number;
  private readonly stacks = new Map<Via, Stack | undefined>();
  private readonly alike = new Map<Via, Via[]>();

  constructor(input: DoublingInput, layout: Layout, clearance: Clearance) {
    const { design, library, rules } = input;
    [this.input, this.layout, this.clearance] = [input, layout, clearance];
    this.grid = [library.technology.grid, design.unit, rules.grid].reduce((a, b) => (a / gcd(a, b)) * b);
    this.landings = new Landings(input, layout, clearance, this.grid);
  }

  /** The vias of one cut that have no second beside them. */
  singles(): SingleVia[] {
    return [...this.input.nets].flatMap(([net, { vias }]) => {
      const placed = vias.flatMap((use): SingleVia[] => {
        const [below, cut, above] = (this.stackOf(use.via) ?? []).map(({ layer, rect }, i) => ({
          layer,
          rect: translate(rect, ...use.at),
          mask: use.masks?.[i] || undefined,
        }));
        return cut ? [{ net, use, cut, pads: [below, above] }] : [];
      });
      // A via may be stated twice.
      const distinct = [...groupBy(placed, ({ cut }) => `${cut.layer} ${cut.rect.join()}`).values()];
      return distinct.map(([first]) => first).filter((single) => !this.hasSecondCut(single));
    });
  }

  insertionsOf(single: SingleVia): Insertion[] {
    return EVERY_SIDE.flatMap((side) => this.candidate(single, side));
  }

  /** Of the vias that have this cut, it takes the one that needs the fewest stitches, and then the least metal. */
  private candidate(single: SingleVia, side: number): Insertion[] {
    const { use, cut, pads } = single;
    const distance = (side < 2 ? -1 : 1) * this.pitchOf(cut, side % 2);
    const shift: Point = side % 2 === 0 ? [distance, 0] : [0, distance];
    const at: Point = [use.at[0] + shift[0], use.at[1] + shift[1]];
    const cuts = (this.clearance.hasMaskedCuts(cut.layer) ? [1, 2] : [undefined])
      .map((mask): Box => ({ layer: cut.layer, rect: translate(cut.rect, ...shift), mask }))
      .filter((box) => this.clearance.isLegal(box));
    if (cuts.length === 0) return [];

    const known = new Map<string, Landing[]>();
    const landingsOf = (via: Via, i: number): Landing[] => {
      const pad = translate(this.stackOf(via)![2 * i].rect, ...at);
      return remember(known, `${i} ${pad.join()}`, () => this.landings.of(single, pads[i], { side, at, pad }));
    };
    const choices = this.viasLike(use.via).flatMap((via) => {
      const all = landingsOf(via, 0).flatMap((below) => landingsOf(via, 1).map((above) => [below, above]));
      return all.length > 0 ? [{ via, all, stitches: stitchesOf(all[0]) }] : [];
    });
    const fewest = Math.min(...choices.map(({ stitches }) => stitches));
    const best = minBy(
      choices.filter(({ stitches }) => stitches === fewest),
      ({ all }) => totalArea(all[0].flatMap(({ stub }) => (stub ? [stub.rect] : []))),
    );
    return (best?.all ?? []).flatMap((both) =>
      cuts.map((second): Insertion => {
        const masks = [both[0].mask ?? 0, second.mask ?? 0, both[1].mask ?? 0] as const;
        const via: ViaUse = best!.via === use.via ? { ...use, at, masks } : { via: best!.via, at, masks };
        return {
          single,
          cut: second,
          stubs: both.flatMap(({ stub }) => stub ?? []),
          stitches: stitchesOf(both),
          wiring: {
            segments: both.flatMap(({ segment }) => segment ?? []),
            vias: [via],
            patches: both.flatMap(({ patch }) => patch ?? []),
          },
        };
      }),
    );
  }

  /** The least distance between the centres of two such cuts, along an axis. */
  private pitchOf({ layer, rect }: Box, axis: number): number {
    const size = rect[axis + 2] - rect[axis];
    const { spacing = size, centreToCentre, rules } = this.layout.spacing.layers.get(layer)!;
    const distances = [{ spacing, centreToCentre }, ...rules.cutSpacings.filter((rule) => !rule.layer)].map(
      (rule) => rule.spacing + (rule.centreToCentre ? 0 : size),
    );
    const ofDeck = this.clearance.hasMaskedCuts(layer) ? this.input.rules.via.minDistance : 0;
    return ceilTo(Math.max(size + 1, ofDeck, ...distances), this.grid);
  }

  /** Another cut is in line with it, too near for a third between them, and joined to it on both layers. */
  private hasSecondCut({ cut, pads }: SingleVia): boolean {
    return [0, 1].some((axis) => {
      const reach = 2 * this.pitchOf(cut, axis) - 1;
      const row = axis === 0 ? grow(cut.rect, reach, 0) : grow(cut.rect, 0, reach);
      const isJoined = (strip: Rect): boolean =>
        pads.every(({ layer }) => covers(rectsOf(this.layout.near(layer, strip).filter(isDrawn)), strip));
      return this.layout
        .near(cut.layer, row)
        .some(({ rect }) => contains(row, rect) && !contains(cut.rect, rect) && isJoined(boundsOf([rect, cut.rect])));
    });
  }

  /** Itself first. */
  private viasLike(via: Via): Via[] {
    return remember(this.alike, via, () => {
      const [, cut] = this.stackOf(via)!;
      const hasItsCut = (other: Via): boolean => {
        const own = this.stackOf(other)?.[1];
        return own?.layer === cut.layer && own.rect.join() === cut.rect.join();
      };
      return [via, ...this.input.vias.filter(hasItsCut)];
    });
  }

  /** Undefined unless it is one cut between two routing layers. */
  private stackOf(via: Via): Stack | undefined {
    if (!this.stacks.has(via)) {
      const layers = [...this.layout.spacing.layers.values()].filter(({ type }) => type !== 'other');
      const drawn = layers.flatMap(({ name, type }) => {
        const rects = via.shapes.flatMap((shape) => (shape.layer === name ? shape.rects : []));
        return rects.length > 0 ? [{ type, rects, box: { layer: name, rect: boundsOf(rects) } }] : [];
      });
      const isSimple =
        drawn.map(({ type }) => type).join() === 'routing,cut,routing' &&
        drawn.every(({ rects, box }) => covers(rects, box.rect));
      this.stacks.set(via, isSimple ? (drawn.map(({ box }) => box) as Stack) : undefined);
    }
    return this.stacks.get(via);
  }
}

const stitchesOf = (landings: readonly Landing[]): number => sum(landings.map(({ isFlipped }) => Number(isFlipped)));
