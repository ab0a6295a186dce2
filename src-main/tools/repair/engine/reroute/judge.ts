// A layout as an edit of its cell, and whether the checker and the analysis of pin access accept that.
import { mostCommon, once } from '../../../../base/collections.ts';
import { checkDrawing } from '../../../../check/edit/drawing.ts';
import { validHitPoints } from '../../../../db/access.ts';
import type { CellAccess } from '../../../../db/access.ts';
import { applyEdit, contactBox, editBetween, isMark, markBox } from '../../../../db/edit.ts';
import type { Box, CellEdit } from '../../../../db/edit.ts';
import { ruleLayers } from '../../../../db/rules.ts';
import { contains, meets } from '../../../../geometry/rect.ts';
import { covers } from '../../../../geometry/region.ts';
import { JOINT, NativeEngine, problemOf, wireRect } from '../../../access/index.ts';
import type { Underlayers } from '../../model.ts';
import type { CellUnderRepair, RepairState } from '../cell-under-repair.ts';
import { sampledAccess } from '../limits.ts';
import { CONTACT, isRedrawn, JUMPER, METAL, rectsAt, VIA } from './model.ts';
import type { Level, Net, Route } from './model.ts';
import type { Objection } from './negotiate.ts';
import type { Selection } from './select.ts';

const WIRING = [METAL, VIA, JUMPER] as const;

export class Judge {
  readonly accessBefore: () => CellAccess;
  private readonly underRepair: CellUnderRepair;
  private readonly underlayers: Underlayers;
  private readonly nets: readonly Net[];
  private readonly layers: string[];

  constructor(underRepair: CellUnderRepair, underlayers: Underlayers, nets: readonly Net[]) {
    [this.underRepair, this.underlayers, this.nets] = [underRepair, underlayers, nets];
    this.layers = ruleLayers(underRepair.input.rules);
    this.accessBefore = once(() => sampledAccess(underRepair.input.cell, underRepair.input));
  }

  boxesOf(layout: Selection): Box[] {
    const boxes = this.routedBoxes(layout);
    return layout.routes.some(isRedrawn) ? this.withLineEnds(boxes) : boxes;
  }

  /** Its features on the pin layer, which the jumpers' line ends do not change. */
  stateOf(layout: Selection): RepairState {
    return this.underRepair.stateOf(this.routedBoxes(layout));
  }

  private routedBoxes({ routes, cuts }: Selection): Box[] {
    const redrawn = this.nets.filter(({ index }) => isRedrawn(routes[index]));
    const isOf = (route: Route, { layer, rect }: Box): boolean =>
      meets(rectsAt(route, WIRING[this.layers.indexOf(layer)]), [rect]);
    const drawn = this.underRepair.start.boxes.filter((box) => !isMark(box));
    const stays = (box: Box): boolean => {
      const net = redrawn.find((own) => isOf(own.drawn, box));
      return !net || isOf(net.kept, box) || (box.layer === this.layers[0] && covers(net.rail?.straps ?? [], box.rect));
    };
    const kept = drawn.filter(stays);
    const added = redrawn.flatMap((net) => {
      // A LEF may draw a rail's lower layer as an obstruction.
      const own = drawn.filter((box) => box.layer === this.layers[0] && isOf(net.drawn, box));
      const pin = net.rail ? (mostCommon(own.map((box) => box.pin)) ?? null) : net.pin;
      return WIRING.flatMap((level, i) => {
        const there = kept.flatMap((box) => (box.layer === this.layers[i] ? [box.rect] : []));
        return rectsAt(routes[net.index], level).flatMap((rect): Box[] =>
          covers(there, rect) ? [] : [{ layer: this.layers[i], pin, rect }],
        );
      });
    });
    return [...kept, ...added, ...cuts.flatMap(({ rects }) => rects.map((rect) => markBox({ kind: 'cut', rect })))];
  }

  /** No router can lengthen a wire that is an obstruction, so the jumpers get the least extension that the deck asks for. */
  private withLineEnds(boxes: readonly Box[]): Box[] {
    const { input, given } = this.underRepair;
    const problem = problemOf(applyEdit({ ...input.cell, layout: undefined }, editBetween(given, boxes)), input.rules);
    const ends = new NativeEngine(problem).shortest([], JOINT)?.wires ?? [];
    const layer = input.rules.access.layer;
    const longer = ends.flatMap((span, i): Box[] => {
      const { track, cover, pin } = problem.wires[i];
      return String(span) === String(cover) ? [] : [{ layer, pin, rect: wireRect(problem, track, span) }];
    });
    const isReplaced = (box: Box): boolean =>
      box.layer === layer && longer.some(({ rect }) => contains(rect, box.rect));
    return [...boxes.filter((box) => !isReplaced(box)), ...longer];
  }

  editOf(layout: Selection, boxes = this.boxesOf(layout)): CellEdit {
    const contactsOf = (routes: readonly Route[]): Box[] =>
      routes
        .flat()
        .flatMap(({ level, layer, bounds }) =>
          level === CONTACT
            ? contactBox(this.underlayers.contactLayers.find(({ name }) => name === layer)!.key, bounds)
            : [],
        );
    const before = [...this.underRepair.given, ...contactsOf(this.nets.map(({ drawn }) => drawn))];
    return editBetween(before, [...boxes, ...contactsOf(layout.routes)]);
  }

  accessAfter(edit: CellEdit): CellAccess {
    const { input } = this.underRepair;
    return sampledAccess(applyEdit({ ...input.cell, layout: undefined }, edit), input);
  }

  /** None if the cell has no conflict, keeps its circuit and the rules, and has access. */
  objectionsTo(layout: Selection, boxes = this.boxesOf(layout)): Objection[] {
    const { cell, rules, technology, contacts = [] } = this.underRepair.input;
    const edit = this.editOf(layout, boxes);
    const violations = checkDrawing(cell, edit, { rules, technology, contacts, devices: this.underlayers });
    if (violations.length > 0) {
      const levelOf = (layer = ''): Level => WIRING[this.layers.indexOf(layer)] ?? METAL;
      return violations.map(({ layer, where, message }) => ({ level: levelOf(layer), where, message }));
    }
    if (this.underRepair.stateOf(boxes).conflicts > 0)
      return [
        {
          level: METAL,
          where: layout.cuts.flatMap(({ rects }) => rects),
          message: 'A cut does not separate its features.',
        },
      ];
    return this.accessObjections(layout, this.accessAfter(edit));
  }

  /** The cell has a valid combination, and each pin that had a valid hit point has one. */
  private accessObjections({ routes }: Selection, after: CellAccess): Objection[] {
    const lost = after.pins.filter((pin) => {
      const before = this.accessBefore().pins.find(({ name }) => name === pin.name);
      return validHitPoints(pin) === 0 && (!before || validHitPoints(before) > 0);
    });
    if (after.valid > 0 && lost.length === 0) return [];
    const blockers =
      after.blockedBy ?? lost.flatMap(({ hitPoints }) => hitPoints.flatMap(({ blockedBy = [] }) => blockedBy));
    const ofLost = this.nets.filter(({ pin }) => lost.some(({ name }) => name === pin));
    const reserved = ofLost.flatMap(({ index }) =>
      routes[index].flatMap(({ origin, rects }) => (origin === 'reserved' ? rects : [])),
    );
    const where = blockers.flatMap((blocker) => blocker.where);
    const message = blockers.at(0)?.message ?? `Pin ${lost.at(0)?.name} has no valid hit point.`;
    return ([VIA, JUMPER] as const).map((level) => ({ level, where: where.length > 0 ? where : reserved, message }));
  }
}
