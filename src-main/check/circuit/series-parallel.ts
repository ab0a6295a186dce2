// A circuit as networks in series and in parallel, which says nothing of the order in a stack.
import { groupBy } from '../../base/collections.ts';
import type { Circuit, Polarity } from '../../db/circuit.ts';
import type { Device } from './match.ts';

/** One transistor, or networks of one polarity that are joined between two nets. */
interface Network {
  type: Polarity;
  ends: string[];
  gate?: string;
  joint?: 'series' | 'parallel';
  members: Network[];
  /** The same for networks that differ only in order. */
  key: string;
}

function joined(joint: Network['joint'], networks: readonly Network[], ends: string[]): Network {
  const all = networks.flatMap((network) => (network.joint === joint ? network.members : [network]));
  // Copies side by side are fingers of one.
  const members = joint === 'series' ? all : [...new Map(all.map((member) => [member.key, member])).values()];
  if (members.length === 1) return { ...members[0], ends };
  const keys = members.map(({ key }) => key).sort();
  return { type: members[0].type, ends, joint, members, key: `${joint}(${keys.join()})` };
}

/** `kept` are the nets that something else depends on, so that no stack may be reordered across them. */
function reduced(networks: readonly Network[], kept: ReadonlySet<string>): Network[] {
  for (;;) {
    const alike = groupBy(networks, ({ type, ends }) => JSON.stringify([type, ends.toSorted()]));
    const merged = [...alike.values()].map((group) => joined('parallel', group, group[0].ends));
    const terminals = merged.flatMap((network) => network.ends.map((net) => ({ net, network })));
    const inner = [...groupBy(terminals, ({ net }) => net)].find(
      ([net, [a, b, more]]) =>
        !kept.has(net) && b && !more && a.network !== b.network && a.network.type === b.network.type,
    );
    if (!inner) return merged;
    const pair = inner[1].map(({ network }) => network);
    const ends = pair.flatMap((network) => network.ends.filter((net) => net !== inner[0]));
    networks = [...merged.filter((network) => !pair.includes(network)), joined('series', pair, ends)];
  }
}

/** Two circuits that differ only in the order of what is in series give devices that match. Each network is a net. */
export function unorderedDevices({ pins, transistors }: Circuit): Device[] {
  const kept = new Set([...pins.map(({ name }) => name), ...transistors.map(({ gate }) => gate)]);
  const networks = transistors.map(({ type, gate, left, right }): Network => {
    return { type, gate, ends: [left, right], members: [], key: JSON.stringify(gate) };
  });
  let count = 0;
  const devicesOf = ({ type, gate, joint, members }: Network, ends: string[]): Device[] => {
    if (!joint) return [{ kind: type, gate, ends }];
    const own = ` network ${count++}`;
    return [{ kind: joint, gate: own, ends }, ...members.flatMap((member) => devicesOf(member, [own]))];
  };
  return reduced(networks, kept).flatMap((network) => devicesOf(network, network.ends));
}
