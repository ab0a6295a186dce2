// The places at which a net's wire may end: on a contact for each of its terminals, and under a via.
import { unique } from '../../../../base/collections.ts';
import { ceilTo, floorTo } from '../../../../base/units.ts';
import { boundsOf, centreOf, contains, grow, heightOf, squaredDistance, widthOf } from '../../../../geometry/rect.ts';
import type { Rect } from '../../../../geometry/rect.ts';
import { covers, intersect } from '../../../../geometry/region.ts';
import type { ContactRules, Enclosure, Underlayers } from '../../model.ts';
import type { Conductor } from './conductors.ts';
import type { DesignRules } from './design-rules.ts';
import type { Grid } from './grid.ts';
import type { Terminal } from './model.ts';

/** A contact or a via at a node, with the pin metal that it needs. */
export interface Site {
  node: number;
  cut: Rect;
  pad: Rect;
  /** The pad reaches past the wire along this axis, if at all. */
  axis?: 0 | 1;
  isDrawn: boolean;
}

/** The two ways to give a cut its enclosure, along x and along y. */
export const padsOf = (cut: Rect, { around, along }: Enclosure): Rect[] => [
  grow(cut, along, around),
  grow(cut, around, along),
];

export interface SiteScope {
  grid: Grid;
  rules: DesignRules;
  underlayers: Underlayers;
  conductors: readonly Conductor[];
}

export function contactSites(terminal: Terminal, scope: SiteScope): Site[] {
  const { grid, rules, underlayers } = scope;
  const contactRules = underlayers.contactRules[terminal.layer];
  const sitesOf = (node: number, cut: Rect, isDrawn: boolean): Site[] =>
    padsOf(cut, contactRules.enclosure).map((pad, axis) => {
      return { node, cut, pad: boundsOf([pad, grid.squareAt(node)]), axis: axis as 0 | 1, isDrawn };
    });
  const drawn = terminal.cuts.flatMap((cut) => {
    const slack = [widthOf(cut), heightOf(cut)].map((size) => Math.abs(size - rules.width) / 2 + rules.grid / 2);
    const [x, y] = centreOf(cut);
    return grid.nodesIn(grow([x, y, x, y], slack[0], slack[1])).flatMap((node) => sitesOf(node, cut, true));
  });
  const moved = terminal.conductors.flatMap((conductor) => {
    const mayLand = landingTest(conductor, contactRules, scope);
    return grid.nodesIn(conductor.bounds).flatMap((node) => {
      if (drawn.some((site) => site.node === node)) return [];
      const cut = cutsAt(grid.xOf(node), grid.yOf(node), contactRules, rules.grid).find(mayLand);
      return cut ? sitesOf(node, cut, false) : [];
    });
  });
  return [...drawn, ...moved];
}

/** A contact whose size is odd in grid steps lies a little to one side of its wire. */
function cutsAt(x: number, y: number, { size: [width, height] }: ContactRules, grid: number): Rect[] {
  const near = (edge: number): number[] => unique([floorTo(edge, grid), ceilTo(edge, grid)]);
  return near(x - width / 2).flatMap((x0) => near(y - height / 2).map((y0): Rect => [x0, y0, x0 + width, y0 + height]));
}

function landingTest(
  { layer, rects, bounds, group }: Conductor,
  { landings, size }: ContactRules,
  { underlayers, conductors }: SiteScope,
): (cut: Rect) => boolean {
  if (!landings[layer]) return () => false;
  const { enclosure, spacing, inside, outside } = landings[layer];
  const window = [grow(bounds, 2 * Math.max(...size))];
  const on = (name: string): Rect[] => intersect(underlayers.layers[name] ?? [], window);
  const others = intersect(
    conductors.flatMap((other) => (other.group === group ? [] : other.rects)),
    window,
  );
  const keepOuts: [Rect[], number][] = [
    [others, spacing],
    ...Object.entries(outside).map(([name, distance]): [Rect[], number] => [on(name), distance]),
  ];
  const holders = Object.entries(inside).map(([name, margin]): [Rect[], number] => [on(name), margin]);
  return (cut) =>
    contains(bounds, cut) &&
    keepOuts.every(([region, least]) =>
      region.every((rect) => squaredDistance(rect, cut) >= Math.max(1, least ** 2)),
    ) &&
    padsOf(cut, enclosure).some((pad) => covers(rects, pad)) &&
    holders.every(([region, margin]) => covers(region, grow(cut, margin)));
}

/** By node: the via on the access track there, if there is one and its wire stays in the cell. */
export function viaSites({ grid, rules }: SiteScope): (Site | undefined)[] {
  const { tracks, reach, extent } = rules.frame;
  return Array.from({ length: grid.size }, (_, node) => {
    const point = [grid.xOf(node), grid.yOf(node)];
    const [u, v] = [point[rules.along], point[1 - rules.along]];
    const track = tracks.find((position) => Math.abs(position - v) < rules.grid);
    if (track === undefined || u < reach || u > extent - reach) return undefined;
    const along = floorTo(u, rules.deck.grid);
    const cut = rules.along === 0 ? rules.viaAt(along, track) : rules.viaAt(track, along);
    const pad = boundsOf([rules.padOf(cut), grid.squareAt(node)]);
    const axis = heightOf(pad) > widthOf(pad) ? 1 : widthOf(pad) > heightOf(pad) ? 0 : undefined;
    return { node, cut, pad, axis, isDrawn: false };
  });
}
