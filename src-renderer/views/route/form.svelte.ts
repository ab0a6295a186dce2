// The controls that stand for the flags of `route`.
import { z } from 'zod';
import { ACCESS_METHODS } from '../../../src-main/db/access.ts';
import { hasLattice, METHODS_OF } from '../../../src-main/db/patterning.ts';
import type { Patterning, RoutingProcess } from '../../../src-main/db/patterning.ts';
import { ROUTE } from '../../../src-main/tools/route/arguments.ts';
import { WEIGHTS, weightsOf } from '../../../src-main/tools/route/weights.ts';
import type { RouteSettings } from '../../../src-main/tools/route/workbench/model.ts';
import type { Kept } from '../../app/kept.svelte.ts';
import type { LibraryState } from '../../app/library.svelte.ts';

export const nameOf = ({ process, method }: Patterning): string => (method ? `${process} ${method}` : 'no patterning');

export const PATTERNINGS: Patterning[] = (Object.keys(METHODS_OF) as RoutingProcess[]).flatMap((process) =>
  process === 'none' ? { process } : METHODS_OF[process].map((method): Patterning => ({ process, method })),
);

const patterningNamed = (name: string): Patterning => PATTERNINGS.find((own) => nameOf(own) === name)!;
const patterningName = z.enum(PATTERNINGS.map(nameOf));

const fields = z.object({
  patterning: patterningName,
  /** What the design is compared with. */
  rival: patterningName,
  /** As `--layers` has it. Undefined leaves the router all. */
  layers: z.string().optional(),
  keep: z.boolean(),
  doubleVias: z.boolean(),
  accessMethod: z.enum(ACCESS_METHODS),
  railPolicy: z.enum(ROUTE.railPolicy.type).optional(),
  recolor: z.boolean(),
  /** By method and weight, so that a change of method drops none. */
  weights: z.record(z.string(), z.string()),
});

type Fields = z.output<typeof fields>;

function fieldsOf(settings: RouteSettings): Fields {
  const { layers, accessMethod, railPolicy, recolor = false, method } = settings;
  const weights = Object.fromEntries(settings.weights.map((own) => `${method} ${own}`.split('=') as [string, string]));
  const rival = nameOf(PATTERNINGS[nameOf(settings) === nameOf(PATTERNINGS[1]) ? 0 : 1]);
  const given = { layers, accessMethod, railPolicy, recolor, weights };
  return { patterning: nameOf(settings), rival, keep: false, doubleVias: false, ...given };
}

const USUAL = fieldsOf({ ...PATTERNINGS[0], weights: [], keep: false, doubleVias: false, accessMethod: 'joint' });

export interface Weight {
  name: string;
  usual: number;
  /** As it is typed. Empty means the usual one. */
  text: string;
  isValid: boolean;
}

export class RouteForm {
  /** How the design was last routed. */
  private routed = $state.raw(USUAL);
  /** Once the user has touched a control, all are the user's. */
  private readonly typed: Kept<Fields | undefined>;

  constructor(library: LibraryState, design: string) {
    this.typed = library.kept(`routing.form ${design}`, fields.optional(), undefined);
  }

  get fields(): Fields {
    return this.typed.value ?? this.routed;
  }

  get patterning(): Patterning {
    return patterningNamed(this.fields.patterning);
  }

  set patterning(patterning: Patterning) {
    this.set({ patterning: nameOf(patterning) });
  }

  get rival(): Patterning {
    return patterningNamed(this.fields.rival);
  }

  set rival(rival: Patterning) {
    this.set({ rival: nameOf(rival) });
  }

  fill(settings: RouteSettings): void {
    this.routed = fieldsOf(settings);
  }

  set(change: Partial<Fields>): void {
    this.typed.value = { ...this.fields, ...change };
  }

  type(name: string, text: string): void {
    this.set({ weights: { ...this.fields.weights, [`${this.patterning.method} ${name}`]: text } });
  }

  weights(patterning = this.patterning): Weight[] {
    const usuals: Record<string, number> = patterning.method ? WEIGHTS[patterning.method] : {};
    return Object.entries(usuals).map(([name, usual]) => {
      const text = this.fields.weights[`${patterning.method} ${name}`] ?? '';
      return { name, usual, text, isValid: text.trim() === '' || isWeight(`${name}=${text.trim()}`, patterning) };
    });
  }

  /** Undefined while a weight is no number that the method takes. */
  settings(patterning = this.patterning): RouteSettings | undefined {
    const { layers, keep, accessMethod, railPolicy, recolor } = this.fields;
    const doubleVias = this.fields.doubleVias && !hasLattice(patterning);
    const own = this.weights(patterning).filter(({ text }) => text.trim() !== '');
    if (!own.every(({ isValid }) => isValid)) return undefined;
    const weights = own.map(({ name, text }) => `${name}=${text.trim()}`);
    return { ...patterning, weights, layers, keep, doubleVias, accessMethod, railPolicy, recolor };
  }
}

function isWeight(text: string, patterning: Patterning): boolean {
  try {
    weightsOf([text], patterning);
    return true;
  } catch {
    return false;
  }
}
