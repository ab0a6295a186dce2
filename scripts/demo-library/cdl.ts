// The schematics as a netlist, with one line for each finger.
import { FINGER_WIDTH, WIDTH } from './process.ts';
import type { Network, Schematic } from './schematics.ts';

type Channel = [drain: string, gate: string, source: string];

function channelsOf(network: Network, source: string, drain: string, newNet: () => string): Channel[] {
  if (typeof network === 'string') return [[drain, network, source]];
  if ('parallel' in network) return network.parallel.flatMap((branch) => channelsOf(branch, source, drain, newNet));
  const nets = [source, ...network.series.slice(1).map(newNet), drain];
  return network.series.flatMap((branch, i) => channelsOf(branch, nets[i], nets[i + 1], newNet));
}

function subcircuit(name: string, { inputs, outputs, stages }: Schematic): string[] {
  let nets = 0;
  const newNet = (): string => `net${++nets}`;
  const devices = (network: Network | undefined, supply: string, output: string, model: string): string[] =>
    (network ? channelsOf(network, supply, output, newNet) : []).map(
      (channel) => `${channel.join(' ')} ${supply} ${model} W=${FINGER_WIDTH}n L=${WIDTH}n`,
    );
  const transistors = stages.flatMap(({ output, up, down }) => [
    ...devices(up, 'VDD', output, 'pmos'),
    ...devices(down, 'VSS', output, 'nmos'),
  ]);
  const roles = [...inputs.map((pin) => `${pin}:I`), ...outputs.map((pin) => `${pin}:O`), 'VDD:P', 'VSS:G'];
  return [
    `.SUBCKT ${[name, ...inputs, ...outputs].join(' ')} VDD VSS`,
    `*.PININFO ${roles.join(' ')}`,
    ...transistors.map((line, i) => `M${i + 1} ${line}`),
    '.ENDS',
  ];
}

export const cellsCdl = (schematics: Record<string, Schematic>): string =>
  [
    ["* Sidewall's demo cells.", '* Written by scripts/demo-library.'],
    ...Object.entries(schematics).map(([name, schematic]) => subcircuit(name, schematic)),
  ]
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
