// The controls that stand for the flags of `route`.
import type { AccessMethod } from '../../../src-main/db/access.ts';
import { hasLattice, METHODS_OF } from '../../../src-main/db/patterning.ts';
import type { Patterning, RoutingProcess } from '../../../src-main/db/patterning.ts';
import { WEIGHTS, weightsOf } from '../../../src-main/tools/route/weights.ts';
import type { RouteSettings } from '../../../src-main/tools/route/workbench/model.ts';
import { capital } from '../../app/text.ts';

export const nameOf = ({ process, method }: Patterning): string => (method ? `${process} ${method}` : 'no patterning');

export const PATTERNINGS: Patterning[] = (Object.keys(METHODS_OF) as RoutingProcess[]).flatMap((process) =>
  process === 'none' ? { process } : METHODS_OF[process].map((method): Patterning => ({ process, method })),
);

/** The router names the flag that it cannot follow, and here that is a control. */
export const withControlNames = (message: string): string =>
  message.replace(/^--(layers|method|process|weights):/, (_, name: string) => `${capital(name)}:`);

export interface Weight {
  name: string;
  usual: number;
  /** As it is typed. Empty means the usual one. */
  text: string;
  isValid: boolean;
}

export class RouteForm {
  patterning = $state.raw(PATTERNINGS[0]);
  /** As `--layers` has it. Undefined leaves the router all. */
  layers = $state<string>();
  keep = $state(false);
  doubleVias = $state(false);
  accessMethod = $state<AccessMethod>('joint');
  /** What the design is compared with. */
  rival = $state.raw(PATTERNINGS[1]);
  /** By method and weight, so that a change of method drops none. */
  private readonly typed = $state<Record<string, string>>({});
  private isFilled = false;

  /** Starts from how the design was last routed. After that the controls are the user's. */
  fill({ weights, layers, accessMethod, ...patterning }: RouteSettings): void {
    if (this.isFilled) return;
    this.isFilled = true;
    this.patterning = PATTERNINGS.find((own) => nameOf(own) === nameOf(patterning))!;
    if (this.rival === this.patterning) this.rival = PATTERNINGS[0];
    [this.layers, this.accessMethod] = [layers, accessMethod];
    for (const [name, text] of weights.map((weight) => weight.split('='))) this.type(name, text);
  }

  type(name: string, text: string): void {
    this.typed[`${this.patterning.method} ${name}`] = text;
  }

  weights(patterning = this.patterning): Weight[] {
    const usuals: Record<string, number> = patterning.method ? WEIGHTS[patterning.method] : {};
    return Object.entries(usuals).map(([name, usual]) => {
      const text = this.typed[`${patterning.method} ${name}`] ?? '';
      return { name, usual, text, isValid: text.trim() === '' || isWeight(`${name}=${text.trim()}`, patterning) };
    });
  }

  /** Undefined while a weight is no number that the method takes. */
  settings(patterning = this.patterning): RouteSettings | undefined {
    const { layers, keep, accessMethod } = this;
    const doubleVias = this.doubleVias && !hasLattice(patterning);
    const own = this.weights(patterning).filter(({ text }) => text.trim() !== '');
    if (!own.every(({ isValid }) => isValid)) return undefined;
    const weights = own.map(({ name, text }) => `${name}=${text.trim()}`);
    return { ...patterning, weights, layers, keep, doubleVias, accessMethod };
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
