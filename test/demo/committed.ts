// The demo's files, as they are committed.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const demo = (name) => fileURLToPath(new URL(`../../resources/demo/${name}`, import.meta.url));
export const names = (cells) => cells.map(({ name }) => name);

/** The committed CDL: each cell's input pins and transistors. */
export const CIRCUITS = Object.fromEntries(
  [...readFileSync(demo('cells.cdl'), 'utf8').matchAll(/^\.SUBCKT (\S+)([^]*?)^\.ENDS/gm)].map(([, name, body]) => [
    name,
    {
      inputs: [...body.matchAll(/(\w+):I/g)].map(([, pin]) => pin),
      transistors: [...body.matchAll(/^M\d+ (\S+) (\S+) (\S+) \S+ (\S+)/gm)].map(([, drain, gate, source, model]) => ({
        drain,
        gate,
        source,
        model,
      })),
    },
  ]),
);
