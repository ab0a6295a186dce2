// A redrawn net has the least metal that joins it. Where there is room, it gets back its further contacts, the breadth
// of its wires, and hit points.
import { boundsOf, contains, grow, meets } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { covers } from '../../../../geometry/region.ts';
import type { Layout } from './layout.ts';
import { CONTACT, featureOf, isRedrawn, jumpersOf, METAL, rectsAt } from './model.ts';
import type { Feature, Net } from './model.ts';
import { accessVias } from './problem.ts';
import type { CellProblem } from './problem.ts';
import { withNotchesFilled } from './shapes.ts';
import { padsOf } from './sites.ts';

/** A pin is lengthened until it lies under this many access tracks. */
const ENOUGH_TRACKS = 3;

/** It changes the layout. An addition stays if `isLegal` holds with it. */
export function restore(problem: CellProblem, layout: Layout, isLegal: () => boolean): void {
  const { nets, rules, underlayers, outline } = problem;
  const add = ({ index }: Net, rect: Rect, contacts: Feature[] = []): boolean => {
    const route = layout.routes[index];
    const met = route.filter(({ level, rects }) => level === METAL && meets(rects, [rect]));
    if (met.length !== 1 || (contacts.length === 0 && covers(met[0].rects, rect))) return false;
    const rects = withNotchesFilled([...met[0].rects, rect], rules);
    const grown = { ...met[0], rects, bounds: boundsOf(rects), tips: rules.tipsOf(rects) };
    const undo = layout.saved();
    layout.place(index, [...route.map((feature) => (feature === met[0] ? grown : feature)), ...contacts]);
    return isLegal() || (undo(), false);
  };
  const redrawn = nets.filter(({ index }) => isRedrawn(layout.routes[index]));

  for (const net of redrawn) {
    const drawn = rectsAt(net.drawn, METAL);
    for (const { layer, rects } of net.drawn.filter(({ level }) => level === CONTACT)) {
      if (meets(rectsAt(layout.routes[net.index], CONTACT), rects)) continue;
      const pads = padsOf(rects[0], underlayers.contactRules[layer!].enclosure);
      const contact = featureOf(net.index, CONTACT, 'new', rects, { layer });
      const metal = [...pads.filter((pad) => covers(rectsAt(layout.routes[net.index], METAL), pad)), ...drawn];
      metal.some((rect) => pads.some((pad) => contains(rect, pad)) && add(net, rect, [contact]));
    }
  }
  for (const net of redrawn) {
    // Only a pin gains by metal that leads nowhere.
    const isBroadened = (rect: Rect): boolean =>
      covers(
        rectsAt(layout.routes[net.index], METAL).map((own) => grow(own, rules.width)),
        rect,
      );
    for (const rect of rectsAt(net.drawn, METAL)) if (net.needsAccess || isBroadened(rect)) add(net, rect);
  }

  const { frame } = rules;
  const acrossOf = (via: Rect): number => frame.turn(via)[1];
  for (let round = 1; round < ENOUGH_TRACKS; round++) {
    for (const net of redrawn.filter(
      ({ needsAccess, index }) => needsAccess && jumpersOf(layout.routes[index]) === 0,
    )) {
      const vias = accessVias(rectsAt(layout.routes[net.index], METAL), rules);
      const tracks = new Set(vias.map(acrossOf));
      if (tracks.size > round) continue;
      const extensions = vias.flatMap((via) =>
        frame.tracks.flatMap((track) => {
          const [u0, v0, u1] = frame.turn(via);
          const next = frame.turn([u0, track - frame.halfCut[1], u1, track + frame.halfCut[1]]);
          const isNext = !tracks.has(acrossOf(next)) && Math.abs(acrossOf(next) - v0) <= rules.deck.access.pitch;
          const wire = boundsOf([via, next].map((cut) => rules.padOf(cut)));
          return isNext && contains(outline.forTips, wire) && contains(outline.forMasks, wire) ? [wire] : [];
        }),
      );
      extensions.some((wire) => Math.min(wire[2] - wire[0], wire[3] - wire[1]) >= rules.width && add(net, wire));
    }
  }
}
