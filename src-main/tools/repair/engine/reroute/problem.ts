// A cell's nets on one grid: where each may run, and where it may end.
import { once, unique } from '../../../../base/collections.ts';
import { floorTo } from '../../../../base/units.ts';
import { around, contains, grow } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { covers } from '../../../../geometry/region.ts';
import { hitPoints } from '../../../../solve/access/hit-points.ts';
import type { SadpRules } from '../../../sadp/index.ts';
import type { Outline } from '../limits.ts';
import { CLASH, DesignRules } from './design-rules.ts';
import { gridOf } from './grid.ts';
import { METAL, rectsAt } from './model.ts';
import type { Net } from './model.ts';
import { contactSites, viaSites } from './sites.ts';
import type { Site, SiteScope } from './sites.ts';

/** The cost of a length of wire where the net has metal already, and the extra where a neighbour's masks would matter. */
const ON_DRAWN = 0.7;
const NEAR_SIDE = 1;

/** A net keeps within this many pitches of its terminals, to the left and right. */
const DETOUR = 3;

export interface CellProblem extends Omit<SiteScope, 'grid'> {
  nets: Net[];
  outline: Outline;
}

export interface NetSpace {
  /** By node: the cost of a length of wire, which is infinite where the net may not run. */
  wireCost: Float32Array;
  /** By terminal. */
  sites: Site[][];
  /** By node: the terminals' sites there. */
  sitesAt: ([terminal: number, site: Site][] | undefined)[];
  /** The nodes on its straps. */
  onRail: number[];
  /** The x between which it is routed. */
  span: [number, number];
  /** Vias on its drawn metal, by which a router may reach it. */
  drawnAccess: Rect[];
}

export interface RoutingProblem extends CellProblem, SiteScope {
  vias: (Site | undefined)[];
  /** By net. */
  spaces: (() => NetSpace)[];
  /** Given if wires pay for the sides that SADP would leave without a spacer. */
  sadp?: SadpRules;
}

export function onGrid(cell: CellProblem, random: () => number): RoutingProblem {
  const scope = { ...cell, grid: gridOf(cell.nets, cell.outline, cell.rules, random) };
  const vias = viaSites(scope).map((site) => (site && fitsOutline(site.pad, cell.outline) ? site : undefined));
  return { ...scope, vias, spaces: cell.nets.map((net) => once(() => spaceOf(net, scope))) };
}

const fitsOutline = (pad: Rect, { forMetal, forTips }: Outline): boolean =>
  contains(forMetal, pad) && contains(forTips, pad);

function spaceOf(net: Net, scope: CellProblem & SiteScope): NetSpace {
  const { grid, rules, outline, nets } = scope;
  const drawn = rectsAt(net.drawn, METAL);
  const under = (rects: readonly Rect[]): number[] =>
    rects.flatMap((rect) => grid.nodesIn(grow(rect, -rules.width / 2)));
  const [x0, y0, x1, y1] = outline.forMetal;
  const wireCost = new Float32Array(grid.size).fill(Infinity);
  for (const node of under([net.rail ? [x0, -Infinity, x1, Infinity] : [x0, y0, x1, y1]])) wireCost[node] = 1;
  for (const node of under(drawn)) wireCost[node] = ON_DRAWN;
  const fixed = nets.flatMap((other) =>
    other === net ? [] : other.isFixed ? rectsAt(other.drawn, METAL) : (other.rail?.straps ?? []),
  );
  const isBlocked = (shape: Rect): boolean => fixed.some((rect) => rules.relation(METAL, shape, rect) === CLASH);
  for (let node = 0; node < grid.size; node++) {
    const square = grid.squareAt(node);
    if (isBlocked(square)) wireCost[node] = Infinity;
    else if (square[0] < outline.forMasks[0] || square[2] > outline.forMasks[2]) wireCost[node] += NEAR_SIDE;
  }

  const isUsable = ({ node, pad }: Site): boolean => wireCost[node] < Infinity && !isBlocked(pad);
  const room = net.rail
    ? { ...outline, forMetal: around([0, 0], Infinity), forTips: grow(outline.forTips, 0, Infinity) }
    : outline;
  const sites = net.terminals.map((terminal) =>
    contactSites(terminal, scope).filter(
      (site) =>
        isUsable(site) &&
        ((site.pad[0] >= x0 && site.pad[2] <= x1 && fitsOutline(site.pad, room)) || covers(drawn, site.pad)),
    ),
  );
  const sitesAt: NetSpace['sitesAt'] = Array.from({ length: grid.size });
  sites.forEach((own, terminal) => own.forEach((site) => (sitesAt[site.node] ??= []).push([terminal, site])));
  const xs = sites.flat().map(({ node }) => grid.xOf(node));
  const margin = DETOUR * (rules.width + rules.spacing);
  return {
    wireCost,
    sites,
    sitesAt,
    onRail: under(net.rail?.straps ?? []).filter((node) => wireCost[node] < Infinity),
    span: [Math.min(...xs) - margin, Math.max(...xs) + margin],
    drawnAccess: net.needsAccess ? accessVias(drawn, rules) : [],
  };
}

/** At the ends and the middle of each hit point. */
export function accessVias(rects: Rect[], rules: DesignRules): Rect[] {
  const { deck, frame } = rules;
  const pin = { name: '', use: 'signal' as const, shapes: [{ layer: deck.pins.layer, rects }] };
  return hitPoints(pin, frame, deck).flatMap((intervals, track) =>
    intervals
      .flatMap(([lo, hi]) => unique([lo, floorTo((lo + hi) / 2, deck.grid), hi]))
      .map((u) => frame.turn(around([u, frame.tracks[track]], ...frame.halfCut))),
  );
}
