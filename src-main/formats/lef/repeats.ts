// Statements that say the same thing twice.
import { groupBy } from '../../base/collections.ts';
import { isNumber } from './arguments.ts';
import { NAMED } from './grammar.ts';
import { failAt, nameOf, placeOf } from './syntax.ts';
import type { Statement } from './syntax.ts';
import { readSite } from './technology.ts';

/** A name defined twice in the same way counts once. In two ways it is ambiguous: tools differ on which one wins. */
export function withoutRepeats(statements: readonly Statement[]): Statement[] {
  const definitions = statements.filter(({ keyword }) => NAMED.has(keyword) && keyword !== 'ARRAY');
  const repeats = new Set<Statement>();
  for (const [first, ...later] of groupBy(definitions, (block) => `${block.keyword} ${nameOf(block)}`).values()) {
    const meaning = later.length > 0 && meaningOf(first);
    for (const block of later) {
      if (meaningOf(block) !== meaning) {
        failAt(
          block,
          `${block.keyword.toLowerCase()} ${nameOf(block)} is defined twice, and differs from the one at ${placeOf(first)}.`,
          'Remove one of the two.',
        );
      }
      repeats.add(block);
    }
  }
  return statements.filter((statement) => !repeats.has(statement));
}

/** Equal for two statements that differ only in layout, the case of keywords and the spelling of numbers. */
export function meaningOf(statement: Statement): string {
  const { keyword, args, children } = statement;
  if (keyword === 'SITE' && children.length > 0) return JSON.stringify(readSite(statement));
  const isNamed = NAMED.has(keyword) && keyword !== 'VIA';
  const words = args
    .filter(({ text }) => text !== '(' && text !== ')')
    .map(({ text }, i) =>
      isNumber(text) ? Number(text) : i === 0 && isNamed ? text : text.toUpperCase().replace(/\s+/g, ' '),
    );
  const parts = children.filter((child) => child.keyword !== ';').map(meaningOf);
  return `${keyword} ${words.join(' ')} (${parts.join()})`;
}
