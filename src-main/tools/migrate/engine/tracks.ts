// Divides the cell's height into tracks for N, for the gates and for P, and scales the transistors to fit.
import { maxOf, range } from '../../../base/collections.ts';
import { UnsupportedCell } from '../../../base/errors.ts';
import { nm } from '../../../base/text.ts';
import { floorTo } from '../../../base/units.ts';
import { POLARITIES } from '../../../db/circuit.ts';
import type { Circuit, Polarity, Transistor } from '../../../db/circuit.ts';
import { molSite } from '../model.ts';
import type { MigratedCell, MolRules } from '../model.ts';
import type { Columns } from './columns.ts';

export type Split = MigratedCell['split'];
export type Band = keyof Split;

/** P, whose transistors are the wider, gets the odd track. */
export function splitWith(middle: number, { tracks }: MolRules): Split {
  const n = Math.floor((tracks - middle) / 2);
  return { n, middle, p: tracks - middle - n };
}

/** As many middle tracks as the densest column needs, up to the cap. A pin is `extension` longer at each end. */
export function splitTracks({ nets, last }: Columns, extension: number, rules: MolRules): Split {
  const spans = nets.flatMap(({ gates, p, n, isPin }) => {
    if (gates.length === 0 && (p.length === 0 || n.length === 0)) return [];
    const [all, margin] = [[...gates, ...p, ...n], isPin ? extension : 1];
    return [[Math.min(...all) - margin, Math.max(...all) + margin]];
  });
  const densities = range(last).map((column) => spans.filter(([lo, hi]) => lo <= column && column <= hi).length);
  return splitWith(Math.min(rules.middleTracks, Math.max(1, ...densities)), rules);
}

export function tracksOf({ n, middle, p }: Split): Record<Band, number[]> {
  const all = range(n + middle + p);
  return { n: all.slice(0, n), middle: all.slice(n, n + middle), p: all.slice(n + middle) };
}

/** The widest transistor that fits when the middle tracks are at their cap. */
export const maxWidth = (type: Polarity, rules: MolRules): number =>
  floorTo(splitWith(rules.middleTracks, rules)[type] * rules.pitch, rules.finPitch);

/** Transistors shrink as the cell's height does, or further if the widest of the library would not fit. */
export function widthScale(circuits: readonly Circuit[], oldHeight: number, rules: MolRules): number {
  const transistors = circuits.flatMap((circuit) => circuit.transistors);
  const widest = (type: Polarity): number => maxOf(transistors, (t) => (t.type === type ? t.width : 0));
  return Math.min(molSite(rules).height / oldHeight, ...POLARITIES.map((type) => maxWidth(type, rules) / widest(type)));
}

/** A gate that keeps its length must fit between its contacts, and keep its space from the next poly. */
export function gateLengthOf({ gate, length }: Transistor, rules: MolRules): number {
  if (!rules.keepGateLengths) return rules.gateLength;
  const { columnPitch, contactWidth, contactSpace, gateLength, grid, pitch, width } = rules;
  const most = 2 * columnPitch - Math.max(contactWidth + 2 * contactSpace, pitch - width);
  const refuse = (cause: string): never => {
    throw new UnsupportedCell(`a gate on ${gate} is ${nm(length)} long, ${cause}, and it has "keepGateLengths"`);
  };
  if (length > most) refuse(`but the target has room for ${nm(most)}`);
  if (length < gateLength) refuse(`but the target's shortest is ${nm(gateLength)}`);
  if (length % (2 * grid) !== 0) refuse(`which puts its edges off the target's grid of ${nm(grid)}`);
  return length;
}

export const inFins = (width: number, { finPitch }: MolRules): number =>
  Math.max(1, Math.round(width / finPitch)) * finPitch;
