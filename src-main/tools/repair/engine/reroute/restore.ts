// A redrawn net has the least metal that joins it. Where there is room, it gets back its further contacts, the breadth
// of its wires, and hit points.
import {
  boundsOf,
  centreOf,
  contains,
  heightOf,
  meets,
  touches,
  translate,
  widthOf,
} from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { covers, grown } from '../../../../geometry/region.ts';
import { Layout } from './layout.ts';
import { CONTACT, featureOf, isRedrawn, jumpersOf, METAL, rectsAt } from './model.ts';
import type { Feature, Net } from './model.ts';
import { accessVias } from './problem.ts';
import type { CellProblem } from './problem.ts';
import type { Selection } from './select.ts';
import { merged } from './shapes.ts';
import { padsOf } from './sites.ts';

/** A pin is lengthened until it lies under this many access tracks. */
const ENOUGH_TRACKS = 3;

/** An addition stays if the layout is legal with it, and `isWanted` holds. */
export function restored(
  problem: CellProblem,
  { routes, cuts }: Selection,
  cutRoom: Rect | undefined,
  isWanted: (larger: Selection) => boolean = () => true,
): Selection {
  const layout = new Layout(problem.rules, cutRoom);
  routes.forEach((route, net) => layout.place(net, route));
  const cutRects = cuts.flatMap(({ rects }) => rects);
  const isLegal = (): boolean => layout.isLegalWith(cutRects) && isWanted({ routes: layout.routes, cuts });
  const redrawn = problem.nets.filter(({ index }) => isRedrawn(layout.routes[index]));
  const additions = new Additions(problem, layout, isLegal);
  for (const net of redrawn) additions.restoreContacts(net);
  for (const net of redrawn) additions.restoreMetal(net);
  const pins = redrawn.filter(({ needsAccess, index }) => needsAccess && jumpersOf(layout.routes[index]) === 0);
  for (let tracks = 2; tracks <= ENOUGH_TRACKS; tracks++) for (const net of pins) additions.lengthen(net, tracks);
  return { routes: layout.routes, cuts };
}

class Additions {
  private readonly problem: CellProblem;
  private readonly layout: Layout;
  private readonly isLegal: () => boolean;

  constructor(problem: CellProblem, layout: Layout, isLegal: () => boolean) {
    [this.problem, this.layout, this.isLegal] = [problem, layout, isLegal];
  }

  restoreContacts(net: Net): void {
    for (const { layer, rects } of net.drawn.filter(({ level }) => level === CONTACT)) {
      if (meets(rectsAt(this.layout.routes[net.index], CONTACT), rects)) continue;
      const pads = padsOf(rects[0], this.problem.underlayers.contactRules[layer!].enclosure);
      const contact = featureOf(net.index, CONTACT, 'new', rects, { layer });
      const metal = [...this.metalOf(net), ...rectsAt(net.drawn, METAL)];
      metal.some((rect) => pads.some((pad) => contains(rect, pad)) && this.add(net, rect, [contact]));
    }
  }

  /** Only a pin gains by metal that leads nowhere. */
  restoreMetal(net: Net): void {
    for (const rect of rectsAt(net.drawn, METAL))
      if (net.needsAccess || covers(grown(this.metalOf(net), this.problem.rules.width), rect)) this.add(net, rect);
  }

  /** To the next access track, unless the pin lies under this many already. */
  lengthen(net: Net, wanted: number): void {
    const { rules, outline } = this.problem;
    const { turn, tracks } = rules.frame;
    const vias = accessVias(this.metalOf(net), rules).map(turn);
    const reached = new Set(vias.map((via) => centreOf(via)[1]));
    if (reached.size >= wanted) return;
    const wires = vias.flatMap((via) =>
      tracks
        .map((track) => (reached.has(track) ? Infinity : track - centreOf(via)[1]))
        .filter((offset) => Math.abs(offset) <= rules.deck.access.pitch)
        .map((offset) => boundsOf([via, translate(via, 0, offset)].map((cut) => rules.padOf(turn(cut))))),
    );
    const fits = (wire: Rect): boolean =>
      contains(outline.forTips, wire) && Math.min(widthOf(wire), heightOf(wire)) >= rules.width;
    wires.some((wire) => fits(wire) && this.add(net, wire));
  }

  private metalOf({ index }: Net): Rect[] {
    return rectsAt(this.layout.routes[index], METAL);
  }

  private add({ index }: Net, rect: Rect, contacts: Feature[] = []): boolean {
    const { layout, problem } = this;
    const route = layout.routes[index];
    const met = route.filter(({ level, rects }) => level === METAL && meets(rects, [rect]));
    if (met.length !== 1) return false;
    const [feature] = met;
    if (covers(feature.rects, rect) ? contacts.length === 0 : !this.suits(feature, rect)) return false;
    const rects = merged([...feature.rects, rect]);
    const larger = { ...feature, rects, bounds: boundsOf(rects), tips: problem.rules.tipsOf(rects) };
    const undo = layout.saved();
    layout.place(index, [...route.map((own) => (own === feature ? larger : own)), ...contacts]);
    if (this.isLegal()) return true;
    undo();
    return false;
  }

  /** It leaves the outline without small steps, and comes no nearer to a neighbour. */
  private suits({ rects, bounds }: Feature, rect: Rect): boolean {
    const [left, , right] = boundsOf([this.problem.outline.forMasks, bounds]);
    const across = widthOf(rect) < heightOf(rect) ? 0 : 1;
    const holds = (a: Rect, b: Rect): boolean => a[across] <= b[across] && b[across + 2] <= a[across + 2];
    const runsAlong = (other: Rect): boolean => widthOf(other) < heightOf(other) === (across === 0);
    const isStep = (other: Rect): boolean =>
      touches(other, rect) && runsAlong(other) && !holds(rect, other) && !holds(other, rect);
    return left <= rect[0] && rect[2] <= right && !rects.some(isStep);
  }
}
