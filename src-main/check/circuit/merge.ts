// A schematic has one transistor, or one stack, where the layout has several side by side.
import { groupBy, sum } from '../../base/collections.ts';
import type { Circuit, Transistor } from '../../db/circuit.ts';

function mergeParallel(transistors: readonly Transistor[]): Transistor[] {
  const groups = groupBy(transistors, ({ type, gate, left, right }) =>
    JSON.stringify([type, gate, [left, right].sort()]),
  );
  return [...groups.values()].map((group) => ({ ...group[0], width: sum(group.map(({ width }) => width)) }));
}

/** The inner nets of each stack in series, keyed by its ends and the gates in their order. */
function stacksOf(transistors: readonly Transistor[], pins: ReadonlySet<string>): { key: string; inner: string[] }[] {
  const touching = (net: string): Transistor[] =>
    transistors.filter(({ left, right }) => left === net || right === net);
  const isInner = (net: string): boolean =>
    !pins.has(net) &&
    transistors.every(({ gate }) => gate !== net) &&
    touching(net).length === 2 &&
    touching(net).every(({ left, right }) => left !== right);
  return transistors.flatMap((first) =>
    [first.left, first.right].flatMap((start) => {
      if (isInner(start)) return [];
      const [steps, inner]: string[][] = [[start], []];
      for (let [step, net] = [first, start]; ;) {
        steps.push(step.type, step.gate);
        net = step.left === net ? step.right : step.left;
        if (!isInner(net))
          return inner.length > 0 && start < net ? [{ key: JSON.stringify([...steps, net]), inner }] : [];
        inner.push(net);
        const last = step;
        step = touching(net).find((other) => other !== last)!;
      }
    }),
  );
}

/** Parallel fingers become one, with their widths added. So do parallel stacks of the same gates in the same order. */
export function mergeFingers({ pins, transistors }: Circuit): Transistor[] {
  const merged = mergeParallel(transistors);
  const alike = groupBy(stacksOf(merged, new Set(pins.map(({ name }) => name))), ({ key }) => key);
  const joined = new Map(
    [...alike.values()].flatMap(([first, ...others]) =>
      others.flatMap(({ inner }) => inner.map((net, i) => [net, first.inner[i]] as const)),
    ),
  );
  if (joined.size === 0) return merged;
  const net = (name: string): string => joined.get(name) ?? name;
  return mergeFingers({ pins, transistors: renamed(merged, net), islands: [] });
}

export const renamed = (transistors: readonly Transistor[], net: (name: string) => string): Transistor[] =>
  transistors.map((t) => ({ ...t, gate: net(t.gate), left: net(t.left), right: net(t.right) }));
