// The PROPERTYDEFINITIONS of the two written files, with the edge spacing table.
import { groupBy, unique } from '../../base/collections.ts';
import { microns } from '../../base/units.ts';
import { isUntyped } from '../../db/cell.ts';
import type { Cell, EdgeType } from '../../db/cell.ts';
import type { Library } from '../../db/library.ts';
import { isOwnEdgeType } from '../../db/technology.ts';
import type { EdgeSpacing } from '../../db/technology.ts';
import { withComment } from './lines.ts';
import {
  EDGE_SPACING_TABLE,
  EDGE_TYPE,
  ENTRY_FLAGS,
  isEdgeSpacingTable,
  MARKS,
  propertyValues,
  tableEntries,
} from './properties.ts';
import { meaningOf } from './read.ts';
import type { Lef } from './read.ts';
import { nameOf, withKeyword } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';

/** DEFAULT covers only the edges without any type. Those that now have Sidewall's take this one in its place. */
const STAND_IN = 'SW0';

/** The library with that type on each such edge, if the user's table has an entry for DEFAULT. */
export function withStandIns(lef: Lef, library: Library): Library {
  const tables = definitionsOf(lef).filter(isEdgeSpacingTable);
  if (standInEntries(userEntries(tables)).length === 0) return library;
  const typed = (cell: Cell): Cell => {
    const edgeTypes = cell.edgeTypes.filter(({ name }) => name !== STAND_IN);
    const given = edgeTypes.filter(({ name }) => !isOwnEdgeType(name));
    const added = edgeTypes
      .filter(({ name, side, row = 1 }) => isOwnEdgeType(name) && isUntyped(given, side, row))
      .map((type): EdgeType => ({ ...type, name: STAND_IN }));
    return { ...cell, edgeTypes: [...edgeTypes, ...added] };
  };
  return { ...library, cells: library.cells.map(typed) };
}

const definitionsOf = ({ statements }: Lef): Statement[] =>
  withKeyword(statements, 'PROPERTYDEFINITIONS').flatMap((block) => block.children);

const userEntries = (tables: readonly Statement[]): string[][] =>
  tables.flatMap((table) => tableEntries(table).entries).filter((words) => !isOwnEdgeType(words[0]));

/** The stand-in comes first in its entries, which is how a later run knows them for Sidewall's. */
function standInEntries(entries: readonly string[][]): string[][] {
  return entries.flatMap((words) => {
    const second = words.findIndex((word, i) => i > 0 && !ENTRY_FLAGS.includes(word.toUpperCase()));
    const names = [words[0], words[second]];
    if (!names.includes('DEFAULT')) return [];
    const other = names[1 - names.indexOf('DEFAULT')];
    return [other, ...(other === 'DEFAULT' ? [STAND_IN] : [])].map((name) =>
      words.with(0, STAND_IN).with(second, name),
    );
  });
}

export function propertyDefinitions(
  lef: Lef,
  library: Library,
  cellFiles: ReadonlySet<LefFile>,
): { tech: string; cells: string } {
  const all = definitionsOf(lef);
  const plain = all.filter((definition) => definition.keyword !== ';' && !isEdgeSpacingTable(definition));
  const isForCells = ({ file, keyword }: Statement): boolean =>
    cellFiles.has(file) || keyword === 'MACRO' || keyword === 'PIN';
  const declared = new Set(withKeyword(plain, 'MACRO').map(nameOf));
  const needed = [
    ...(library.cells.some((cell) => cell.edgeTypes.length > 0) ? [EDGE_TYPE] : []),
    ...(lef.macros.some(({ block }) => propertyValues(block, MARKS).length > 0) ? [MARKS] : []),
  ];
  return {
    tech: blockOf(
      plain.filter((definition) => !isForCells(definition)),
      spacingTable(all.filter(isEdgeSpacingTable), library.technology.edgeSpacing),
    ),
    cells: blockOf(
      plain.filter(isForCells),
      needed.filter((name) => !declared.has(name)).map((name) => `MACRO ${name} STRING ;`),
    ),
  };
}

function blockOf(definitions: readonly Statement[], added: readonly string[]): string {
  const distinct = groupBy(definitions, (definition) => `${nameOf(definition)} ${meaningOf(definition)}`);
  const lines = [...[...distinct.values()].map(([first]) => withComment(first)), ...added];
  const body = lines.map((line) => `  ${line}\n`).join('');
  return body && `\nPROPERTYDEFINITIONS\n${body}END PROPERTYDEFINITIONS\n`;
}

/** The user's entries as they were, then Sidewall's. */
function spacingTable(given: readonly Statement[], spacings: readonly EdgeSpacing[]): string[] {
  const tables = given.map(tableEntries);
  const kept = userEntries(given);
  const own = spacings
    .filter(({ a }) => isOwnEdgeType(a) && a !== STAND_IN)
    .map(({ a, b, spacing }) => [a, b, microns(spacing)]);
  const entries = unique(
    [...kept, ...(own.length > 0 ? standInEntries(kept) : []), ...own].map(
      (words) => `\n    EDGETYPE ${words.join(' ')}`,
    ),
  );
  const head = ['CELLEDGESPACINGTABLE', ...unique(tables.flatMap((table) => table.head))].join(' ');
  return entries.length > 0 ? [`LIBRARY ${EDGE_SPACING_TABLE} STRING "${head}${entries.join('')} ;" ;`] : [];
}
