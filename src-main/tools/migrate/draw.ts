// The picture of a layout whose nets are known, as drawn or as migrated.
import { groupBy, range } from '../../base/collections.ts';
import type { Circuit, DeviceStack } from '../../db/circuit.ts';
import { boundsOf, grow, heightOf, holdsPoint, widthOf } from '../../geometry/rect.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { subtract } from '../../geometry/region.ts';
import { anchorOf } from '../../report/library/scenes.ts';
import type { Style } from '../../report/palette.ts';
import { area, label, line, region } from '../../report/scene.ts';
import type { Item, Scene } from '../../report/scene.ts';
import type { MigratedCell, MolLayer, MolRules, NetShape, TracedLayout } from './model.ts';

/** What a layer is for, named after the MOL layer that is for the same. */
export type Role = Exclude<MolLayer, 'outline'>;

/** From the bottom up. */
export const ROLES: Record<Role, { style: Style; text: string }> = {
  nwell: { style: 'nwell', text: 'N well' },
  active: { style: 'diffusion', text: 'Active' },
  poly: { style: 'poly', text: 'Poly' },
  CA: { style: 'CA', text: 'CA' },
  CB: { style: 'CB', text: 'CB' },
  M1: { style: 'M1', text: 'M1' },
  V0: { style: 'V0', text: 'V0, contact' },
  M2: { style: 'M2', text: 'M2' },
  V1: { style: 'V1', text: 'V1' },
};

export interface LayoutPicture extends TracedLayout {
  /** Layers without a role are not drawn. */
  roles: [layer: string, role: Role][];
  names: { text: string; at: Point }[];
  grid?: { pitch: number; split: MigratedCell['split'] };
}

export type PictureLayer = Role | 'tracks' | 'names';
type Shows = (layer: PictureLayer) => boolean;

export function drawnPicture(layout: TracedLayout, circuit: Circuit | undefined, stack: DeviceStack): LayoutPicture {
  const picture = { ...layout, roles: rolesIn(stack), names: [] };
  return { ...picture, names: (circuit?.pins ?? []).flatMap(({ name }) => nameOn(picture, name)) };
}

export function migratedPicture(cell: MigratedCell, { pitch }: MolRules): LayoutPicture {
  const { width, height, shapes, labels, split } = cell;
  const roles = (Object.keys(ROLES) as Role[]).map((role): [string, Role] => [role, role]);
  const picture = { width, height, shapes, roles, names: [], grid: { pitch, split } };
  return { ...picture, names: labels.flatMap(({ text, at }) => nameOn(picture, text, at)) };
}

/** A net's name goes on its M1, clear of the cuts where there is room; with `near`, on the wire at that point. */
function nameOn(picture: LayoutPicture, net: string, near?: Point): LayoutPicture['names'] {
  const own = new Map(stacked(onNet(picture, net)));
  const rectsOn = (...roles: Role[]): Rect[] => roles.flatMap((role) => rectsIn(own.get(role) ?? []));
  const metal = rectsOn('M1').filter((rect) => !near || holdsPoint([rect], near));
  const cuts = rectsOn('V0', 'V1').map((rect) => grow(rect, 0.6 * widthOf(rect)));
  const places = [subtract(metal, cuts), metal].find((rects) => rects.length > 0);
  return places ? [{ text: net, at: anchorOf(places) }] : [];
}

/** The stacks above the diffusion and above the poly meet in the contact. Above that, metals and vias alternate. */
function rolesIn({ well, active, poly, links }: DeviceStack): LayoutPicture['roles'] {
  const above = (layer: string): string[] => {
    const next = links.find(([lower]) => lower === layer)?.[1];
    return next === undefined ? [] : [next, ...above(next)];
  };
  const [overActive, overPoly] = [above(active), above(poly)];
  const shared = overActive.filter((layer) => overPoly.includes(layer));
  const only = (layers: string[], role: Role): LayoutPicture['roles'] =>
    layers.flatMap((layer) => (shared.includes(layer) ? [] : [[layer, role]]));
  return [
    [well, 'nwell'],
    [active, 'active'],
    [poly, 'poly'],
    ...only(overActive, 'CA'),
    ...only(overPoly, 'CB'),
    ...shared.map((layer, i): [string, Role] => [layer, i === 0 ? 'V0' : i === 1 ? 'M1' : i % 2 ? 'M2' : 'V1']),
  ];
}

/** The shapes of each role that is shown, from the bottom up. */
export function stacked({ shapes, roles }: LayoutPicture, shows: Shows = () => true): [Role, NetShape[]][] {
  const roleOf = new Map(roles);
  const groups = groupBy(shapes, ({ layer }) => roleOf.get(layer));
  return (Object.keys(ROLES) as Role[]).flatMap((role) =>
    shows(role) && groups.has(role) ? [[role, groups.get(role)!]] : [],
  );
}

/** A well may reach far beyond its cell, and does not count. */
function layoutBounds(picture: LayoutPicture): Rect {
  const shapes = stacked(picture, (role) => role !== 'nwell').flatMap(([, own]) => rectsIn(own));
  return boundsOf([[0, 0, picture.width, picture.height], ...shapes]);
}

const rectsIn = (shapes: readonly NetShape[]): Rect[] => shapes.map(({ rect }) => rect);

const onNet = (picture: LayoutPicture, net: string): LayoutPicture => ({
  ...picture,
  shapes: picture.shapes.filter((shape) => shape.net === net),
});

function shapeItems(picture: LayoutPicture, shows: Shows): Item[] {
  // On the grid, CB lies wholly under M1, and is brought up to be seen.
  const isOnTop = (role: Role): boolean => ['V0', 'M2', 'V1'].includes(role) || (role === 'CB' && !!picture.grid);
  return stacked(picture, shows)
    .sort(([a], [b]) => Number(isOnTop(a)) - Number(isOnTop(b)))
    .flatMap(layerItems);
}

function layerItems([role, shapes]: [Role, NetShape[]]): Item[] {
  const { style } = ROLES[role];
  // A cut is as wide as its wire, and would hide it.
  const inset = (rect: Rect): Rect => grow(rect, -Math.min(widthOf(rect), heightOf(rect)) / 5);
  if (role === 'V0' || role === 'V1') return [area(style, rectsIn(shapes).map(inset))];
  const groups = groupBy(shapes, ({ net }): Style => (role === 'poly' && net === undefined ? 'dummy' : style));
  return [...groups].map(([ownStyle, own]) => region(ownStyle, rectsIn(own)));
}

/** Each track, and in the left margin which are for P, for the gates and for N. */
function trackItems({ width, height, grid }: LayoutPicture, left: number): Item[] {
  if (!grid) return [];
  const { pitch, split } = grid;
  const bands = [
    ['N', 0, split.n],
    ['M', split.n, split.middle],
    ['P', split.n + split.middle, split.p],
  ] as const;
  const x = left - height / 40;
  return bands.flatMap(([name, first, count]) => {
    if (count === 0) return [];
    const [lo, hi] = [(first + 0.6) * pitch, (first + count + 0.4) * pitch];
    return [
      ...(name === 'M' ? [area('middle', [[0, lo, width, hi]])] : []),
      ...range(count).map((i) => line('track', [x, (first + i + 1) * pitch], [width, (first + i + 1) * pitch])),
      line('frame', [x, lo], [x, hi]),
      label(name, [x, (lo + hi) / 2], 'note', [-9, 0]),
    ];
  });
}

export function layoutItems(picture: LayoutPicture, shows: Shows = () => true): Item[] {
  return [
    area('outline', [[0, 0, picture.width, picture.height]]),
    ...(shows('tracks') ? trackItems(picture, layoutBounds(picture)[0]) : []),
    ...shapeItems(picture, shows),
    ...(shows('names') ? picture.names.map(({ text, at }) => label(text, at)) : []),
  ];
}

/** Is drawn over `layoutItems`, to highlight one net: all else fades, and the net is drawn again. */
export function netItems(picture: LayoutPicture, net: string, shows: Shows, veil: Rect): Item[] {
  const own = onNet(picture, net);
  const rects = stacked(own, shows).flatMap(([, shapes]) => rectsIn(shapes));
  const named = picture.names.filter(({ text }) => text === net);
  const names = named.length > 0 || rects.length === 0 ? named : [{ text: net, at: anchorOf(rects) }];
  return [
    area('veil', [veil]),
    ...shapeItems(own, shows),
    region('traced', rects),
    ...names.map(({ text, at }) => label(text, at, 'measured')),
  ];
}

export function layoutScene(picture: LayoutPicture): Scene {
  const [x0, , x1] = layoutBounds(picture);
  const margin = picture.height / 12;
  return {
    items: layoutItems(picture),
    bounds: [x0 - (picture.grid ? 1.3 : 0.5) * margin, -margin, x1 + margin / 2, picture.height + margin],
  };
}
