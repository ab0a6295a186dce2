// Graph isomorphism: colours are refined until they settle, and ties are broken by trying each choice.
import { groupBy, minBy, remember } from '../../base/collections.ts';

/** Devices of one kind are alike. The order of its `ends` does not matter. */
export interface Device {
  kind: string;
  gate?: string;
  ends: string[];
}

interface Vertex {
  side: number;
  label: string;
  edges: [isGate: number, to: number][];
}

/**
 * For each device of `a` the index of its partner in `b`, if the nets can be paired so that all have one.
 * The nets in `pins` pair by name.
 */
export function matchDevices(
  a: readonly Device[],
  b: readonly Device[],
  pins: ReadonlySet<string>,
): number[] | undefined {
  const vertices = [a, b].flatMap((devices, side) =>
    devices.map(({ kind }): Vertex => ({ side, label: `device ${kind}`, edges: [] })),
  );
  const nets = new Map<string, number>();
  [...a, ...b].forEach(({ gate, ends }, device) => {
    const { side } = vertices[device];
    (gate === undefined ? ends : [...ends, gate]).forEach((name, i) => {
      const label = pins.has(name) ? `pin ${name}` : 'net';
      const net = remember(nets, `${side} ${name}`, () => vertices.push({ side, label, edges: [] }) - 1);
      vertices[device].edges.push([Number(i === ends.length), net]);
      vertices[net].edges.push([Number(i === ends.length), device]);
    });
  });
  const colors = search(vertices, numbered(vertices.map(({ label }) => label)));
  return colors && a.map((_, device) => colors.indexOf(colors[device], a.length) - a.length);
}

function numbered(labels: readonly string[]): number[] {
  const numbers = new Map<string, number>();
  return labels.map((label) => remember(numbers, label, () => numbers.size));
}

function refine(vertices: readonly Vertex[], colors: readonly number[]): number[] {
  const surroundings = ({ edges }: Vertex): number[] =>
    edges.map(([isGate, to]) => 2 * colors[to] + isGate).sort((a, b) => a - b);
  const finer = numbered(vertices.map((vertex, i) => `${colors[i]} ${surroundings(vertex).join()}`));
  return new Set(finer).size === new Set(colors).size ? finer : refine(vertices, finer);
}

/** A colouring in which each colour has one vertex on either side. */
function search(vertices: readonly Vertex[], start: readonly number[]): number[] | undefined {
  const colors = refine(vertices, start);
  const classes = [...groupBy(colors.keys(), (i) => colors[i]).values()].map((members) =>
    [0, 1].map((side) => members.filter((i) => vertices[i].side === side)),
  );
  if (classes.some(([here, there]) => here.length !== there.length)) return undefined;
  // Nets go first. Once they are paired, devices that still tie are parallel, and any pairing of those will do.
  const tie = minBy(
    classes.filter(([here]) => here.length > 1 && vertices[here[0]].label === 'net'),
    ([here]) => here.length,
  );
  if (!tie) {
    const ranks = new Map(classes.flat().flatMap((members) => members.map((i, rank) => [i, rank])));
    return numbered(colors.map((color, i) => `${color} ${ranks.get(i)}`));
  }
  for (const partner of tie[1]) {
    const found = search(vertices, colors.with(tie[0][0], vertices.length).with(partner, vertices.length));
    if (found) return found;
  }
  return undefined;
}
