// What a LEF states, as text by key. The statements are compared, not the model, so what Sidewall does not read counts too.
import { groupBy, uniqueBy } from '../../base/collections.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import { NAMED, OPAQUE } from '../../formats/lef/grammar.ts';
import { EDGE_TYPE, isEdgeSpacingTable, MARKS, tableEntries } from '../../formats/lef/properties.ts';
import type { Lef } from '../../formats/lef/read.ts';
import { childrenOf, nameOf, withKeyword } from '../../formats/lef/syntax.ts';
import type { Statement } from '../../formats/lef/syntax.ts';
import { EDGE_TABLE } from './model.ts';

type Entry = [key: string, text: string];

/** Neither the spelling of a number nor white space matters. */
const plain = (text: string): string =>
  (text.match(/[";]|[^\s";]+/g) ?? []).map((word) => (Number.isNaN(Number(word)) ? word : Number(word))).join(' ');

/** A statement that is passed over has no words, and so is taken from the file. */
function textOf({ args, children, file, start, close, keyword }: Statement): string {
  if (OPAQUE.has(keyword)) return plain(file.text.slice(start, close));
  const body = children.map((child) => `${child.keyword} ${textOf(child)};`);
  return [plain(args.map(({ text }) => text).join(' ')), ...body].join(' ').trim();
}

const entriesOf = (statements: readonly Statement[], keyOf: (statement: Statement) => string): Entry[] =>
  [...groupBy(statements, keyOf)].map(([key, own]) => [key, own.map(textOf).join('; ')]);

const isWrittenByExport = (statement: Statement): boolean => [EDGE_TYPE, MARKS].includes(nameOf(statement));

/** These are compared as geometry, or through the model. */
const isComparedOtherwise = (statement: Statement): boolean =>
  ['SIZE', 'PIN', 'PORT', 'OBS', 'FIXEDMASK'].includes(statement.keyword) ||
  (statement.keyword === 'PROPERTY' && isWrittenByExport(statement));

export function macroStatements(macro: Statement): Record<string, string> {
  const within = ({ children }: Statement, prefix: string): Entry[] =>
    entriesOf(
      children.filter((child) => !isComparedOtherwise(child)),
      ({ keyword }) => prefix + keyword,
    );
  const ofPins = childrenOf(macro, 'PIN').flatMap((pin) => within(pin, `pin ${nameOf(pin)} `));
  return Object.fromEntries([...within(macro, ''), ...ofPins]);
}

/** All that stands outside the macros, but for the entries of Sidewall's own edge types. */
export function technologyStatements({ statements }: Lef): Record<string, string> {
  const rest = statements.filter(({ keyword }) => !['MACRO', 'END', 'PROPERTYDEFINITIONS'].includes(keyword));
  const keyOf = (statement: Statement): string =>
    statement.keyword.toLowerCase() + (NAMED.has(statement.keyword) ? ` ${nameOf(statement)}` : '');
  const definitions = withKeyword(statements, 'PROPERTYDEFINITIONS').flatMap(({ children }) => children);
  const properties = definitions.filter((one) => !isEdgeSpacingTable(one) && !isWrittenByExport(one));
  const table = definitions.filter(isEdgeSpacingTable).map(tableEntries);
  const given = table.flatMap(({ entries }) => entries.filter((words) => !words.some(isOwnEdgeType)));
  const texts = (entries: Entry[]): Entry[] => entries.map(([key, text]) => [key, text || 'given']);
  return Object.fromEntries([
    ...texts(
      entriesOf(
        uniqueBy(rest, (one) => keyOf(one) + textOf(one)),
        keyOf,
      ),
    ),
    ...properties.map((one): Entry => [`property ${nameOf(one)} of ${one.keyword.toLowerCase()}`, textOf(one)]),
    ['order of the layers', withKeyword(statements, 'LAYER').map(nameOf).join(' ')],
    [
      EDGE_TABLE,
      [...table.map(({ head }) => head), ...given]
        .map((words) => plain(words.join(' ')))
        .filter(Boolean)
        .sort()
        .join('; '),
    ],
  ]);
}
