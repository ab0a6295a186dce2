// The DEF's record of the process and the method that its wiring was routed with: a property of the DESIGN.
import { listOf } from '../../base/text.ts';
import { METHODS_OF, PROCESSES } from '../../db/patterning.ts';
import type { Patterning } from '../../db/patterning.ts';
import type { Parsing } from './def.ts';

const PROPERTY = 'sidewallPatterning';

const valueOf = ({ process, method }: Patterning): string => `"${process} ${method}"`;

const KNOWN = PROCESSES.flatMap((process) => METHODS_OF[process].map((method): Patterning => ({ process, method })));

/** Undefined for wiring that speaks for itself: it has no masks, or has them by track. */
export const recordOf = (patterning: Patterning): string | undefined =>
  patterning.method && patterning.method !== 'one-way'
    ? `DESIGN ${PROPERTY} STRING ${valueOf(patterning)} ;`
    : undefined;

/** All other properties are passed over. */
export function readPropertyDefinitions({ scanner, def }: Parsing): void {
  for (;;) {
    const { start } = scanner;
    if (scanner.accept('END')) {
      if (!scanner.accept('PROPERTYDEFINITIONS')) continue;
      def.propertiesEnd = start;
      return;
    }
    if (!scanner.accept('DESIGN')) scanner.skip();
    else if (scanner.accept(PROPERTY.toUpperCase())) {
      if (def.record) scanner.fail(`there is a second ${PROPERTY}.`, 'Remove one of the two.', start);
      scanner.expect('STRING');
      const value = scanner.name();
      const patterning = KNOWN.find((known) => valueOf(known) === value);
      if (!patterning) {
        const remedy = `Remove it, or give one of ${listOf(KNOWN.map(valueOf), Infinity)}.`;
        return scanner.fail(`${PROPERTY} names no process and method.`, remedy, start);
      }
      scanner.expect(';');
      def.record = { patterning, span: [start, scanner.previousEnd] };
    }
  }
}
