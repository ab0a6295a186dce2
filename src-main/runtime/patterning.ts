// The process and the method that --process and --method mean.
import { InputError } from '../base/errors.ts';
import { listOf } from '../base/text.ts';
import { METHODS_OF, PROCESSES } from '../db/patterning.ts';
import type { Patterning, RoutingMethod, RoutingProcess } from '../db/patterning.ts';

const methodsOf = (process: RoutingProcess): readonly RoutingMethod[] => METHODS_OF[process];

/** What the flags leave open is as the design was `routed`, if that agrees with them. */
export function patterningOf({ process, method }: Partial<Patterning>, routed?: Patterning): Patterning {
  if (routed && (process ?? routed.process) === routed.process && (method ?? routed.method) === routed.method)
    return routed;
  const own = process ?? PROCESSES.find((name) => !method || methodsOf(name).includes(method))!;
  const methods = methodsOf(own);
  if (method && !methods.includes(method)) {
    const remedy = methods.length > 0 ? `Its methods are ${listOf(methods, Infinity)}.` : 'Leave out one of the two.';
    throw new InputError('--method', `${method} is no method of --process ${own}.`, remedy);
  }
  return { process: own, method: method ?? methods.at(0) };
}
