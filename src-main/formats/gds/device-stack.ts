// Which GDSII layers make a library's transistors and wires. A layer's name tells its role.
import { InputError } from '../../base/errors.ts';
import { listOf } from '../../base/text.ts';
import type { DeviceStack } from '../../db/circuit.ts';
import type { Layer, Technology } from '../../db/technology.ts';
import type { LayerMap, MappedLayer } from '../layer-map.ts';
import { readLayerMap } from '../read-layer-map.ts';
import { presetLayers, PRESETS, resource } from '../rules/presets.ts';
import { isFigure } from './element.ts';
import { layerKey } from './figure.ts';
import type { Layouts } from './layouts.ts';

/** The usual names of each role, in lower case and without separators. */
const NAMES = {
  well: ['nwell', 'nw', 'nwel', 'well'],
  active: ['active', 'diff', 'od', 'diffusion', 'activ', 'act', 'rx', 'comp'],
  tap: ['tap'],
  poly: ['poly', 'gate', 'po', 'pc', 'poly1', 'poly2', 'gatpoly'],
  gateCut: ['gcut', 'gatecut', 'polycut', 'cpo'],
  dummy: ['dummy', 'dummygate', 'dummypoly'],
  trench: ['sdt'],
  diffusionWire: ['lisd', 'ca', 'sdcon'],
  gateWire: ['lig', 'cb'],
  contact: ['contact', 'licon', 'licon1', 'cont', 'co', 'con', 'vsd', 'v0', 'via0'],
  gateContact: ['vg'],
  buriedVia: ['vbpr'],
  buriedRail: ['bpr'],
};
type Role = keyof typeof NAMES;
type Roles = Partial<Record<Role, MappedLayer>>;
const NEEDED = { well: 'N well', active: 'diffusion', poly: 'gates', contact: 'contacts' };

export interface Devices {
  stack: DeviceStack;
  /** Those that the stack names. A name may have several numbers. */
  layers: LayerMap;
  contact: string;
  /** It marks the poly under which the diffusion is broken. */
  dummy?: string;
  /** The layers that may hold pins: the routing layers from the bottom up, and then a buried rail. */
  metals: string[];
}

export function findDevices(layouts: Layouts, technology: Technology): Devices {
  const files = listOf(layouts.gds.files.map(({ name }) => name));
  const elements = [...layouts.gds.structures.values()].flatMap((structure) => structure.elements);
  const used = new Set(elements.filter(isFigure).map(layerKey));
  const isDrawn = ({ drawn }: MappedLayer): boolean => used.has(layerKey(drawn));
  const map = [...layouts.map, ...builtInLayers(layouts.map, isDrawn)];
  const roles = rolesOf(map, technology);
  requireRoles(roles, technology, files, isDrawn);
  const named = Object.values(roles);
  const wiring = technology.layers
    .filter(({ type, name }) => type !== 'other' && !named.some((layer) => layer.name === name))
    .flatMap(({ name, type }) => map.filter((layer) => layer.name === name).map((layer) => ({ layer, type })));
  const metals = wiring.filter(({ type }) => type === 'routing').map(({ layer }) => layer.name);
  const noMetal = 'none of its layers is known to be a routing layer of the LEF.';
  if (metals.length === 0) throw new InputError(files, noMetal, 'Give --layer-map FILE.');
  const above = wiring.slice(wiring.findIndex(({ type }) => type === 'routing')).map(({ layer }) => layer);
  const { tap, ...rest } = roles;
  return {
    stack: stackOf(roles, above, technology),
    layers: [...Object.values(rest), ...(tap ? [{ ...tap, name: roles.active!.name }] : []), ...above],
    contact: roles.contact!.name,
    dummy: roles.dummy?.name,
    metals: [...metals, ...(roles.buriedRail ? [roles.buriedRail.name] : [])],
  };
}

function requireRoles(
  roles: Roles,
  technology: Technology,
  files: string,
  isDrawn: (layer: MappedLayer) => boolean,
): void {
  const isWiring = (name: string): boolean => wiringOf(technology).some((layer) => bare(layer) === name);
  const given = Object.values(roles)
    .filter(({ origin }) => origin === 'map file')
    .map(({ name, drawn }) => `${name} on ${layerKey(drawn)}`);

  for (const [role, what] of Object.entries(NEEDED) as [Role, string][]) {
    const [layer, names] = [roles[role], NAMES[role]];
    if (!layer) {
      const known = given.length > 0 ? ` The layer map has ${listOf(given, 4)}.` : '';
      const others = names.slice(1).filter((name) => !isWiring(name));
      throw new InputError(
        files,
        `it is not known which layer is ${names[0]}, which holds the ${what}.${known}`,
        `Give --layer-map FILE with a line such as "${names[0]} drawing LAYER DATATYPE". It may also be named ${listOf(others, 9)}.`,
      );
    }
    if (!isDrawn(layer)) throw wrongLayer(layer, `${files} has no shapes there`);
  }
}

export const wrongLayer = ({ name, drawn, origin }: MappedLayer, cause: string): InputError =>
  new InputError(
    `layer ${name}`,
    `the ${origin === 'map file' ? 'layer map' : 'built-in layer map'} puts it on ${layerKey(drawn)}, but ${cause}.`,
    origin === 'map file'
      ? 'Correct the map.'
      : 'Give the full GDSII of the cells, or their layers in --layer-map FILE.',
  );

const bare = ({ name }: { name: string }): string => name.toLowerCase().replace(/[-_.]/g, '');

/** The LEF's layers from its lowest metal up. Some LEFs route on poly or on a local wire, which is no metal. */
function wiringOf({ layers }: Technology): Layer[] {
  const devices = Object.values(NAMES).flat();
  const lowest = layers.findIndex((layer) => layer.type === 'routing' && !devices.includes(bare(layer)));
  return lowest < 0 ? [] : layers.slice(lowest).filter(({ type }) => type !== 'other');
}

/** What the LEF says of a layer counts for more than its name: a via between two metals belongs to no device. */
function rolesOf(whole: LayerMap, technology?: Technology): Roles {
  const wiring = technology ? wiringOf(technology) : [];
  const map = whole.filter(({ name }) => !wiring.some((layer) => layer.name === name));
  const isGiven = ({ origin }: MappedLayer): boolean => origin === 'map file';
  const roles: Roles = {};
  for (const [role, names] of Object.entries(NAMES) as [Role, string[]][]) {
    const found = names.flatMap((name) => map.filter((layer) => bare(layer) === name));
    if (found.length > 0) roles[role] = found.find(isGiven) ?? found[0];
  }
  if (roles.contact) return roles;
  const cuts = technology?.layers.slice(0, technology.layers.indexOf(wiring[0])).filter(({ type }) => type === 'cut');
  const lowestCut = map.find(({ name }) => name === cuts?.at(-1)?.name);
  // Where nothing lies above it, CA is the plain contact.
  const contact = lowestCut ?? (roles.gateWire ? undefined : roles.diffusionWire);
  return {
    ...Object.fromEntries(Object.entries(roles).filter(([, layer]) => layer !== contact)),
    ...(contact && { contact }),
  };
}

/** The layers of a built-in map, for GDSII that is numbered its way and has no map of its devices. */
function builtInLayers(known: LayerMap, isDrawn: (layer: MappedLayer) => boolean): LayerMap {
  if (rolesOf(known).poly) return [];
  const same = (a: MappedLayer, b: MappedLayer): boolean => layerKey(a.drawn) === layerKey(b.drawn);
  const fitting = [...PRESETS.map(presetLayers), readLayerMap(resource('demo/layers.map'), 'built in')].find(
    (map) =>
      Object.values(rolesOf(map)).every(isDrawn) &&
      map.some((layer) =>
        known.some((other) => other.name === layer.name && other.masks.length > 0 && same(layer, other)),
      ),
  );
  return fitting?.filter((layer) => !known.some((other) => other.name === layer.name || same(layer, other))) ?? [];
}

function stackOf(roles: Roles, above: LayerMap, { layers }: Technology): DeviceStack {
  const chain = (...steps: (MappedLayer | undefined)[]): [string, string][] => {
    const names = steps.flatMap((layer) => layer?.name ?? []);
    return names.slice(1).map((name, i) => [names[i], name]);
  };
  // Two layers with an unmapped one between them do not connect.
  const order = layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  const { well, active, poly, gateCut, trench, diffusionWire, gateWire, contact, gateContact, buriedVia } = roles;
  return {
    well: well!.name,
    active: active!.name,
    poly: poly!.name,
    ...(gateCut && { gateCut: gateCut.name }),
    links: [
      ...chain(active, trench, diffusionWire, contact),
      ...chain(poly, gateWire, gateContact ?? contact),
      ...chain(diffusionWire, gateWire),
      ...chain(contact, above[0]),
      ...chain(gateContact, above[0]),
      ...(buriedVia ? chain(diffusionWire ?? active, buriedVia, roles.buriedRail) : []),
      ...chain(...above).filter(([a, b]) => order.indexOf(b) === order.indexOf(a) + 1),
    ],
  };
}
