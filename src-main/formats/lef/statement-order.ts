// The top-level statements of one written file, in the order that LEF asks for.
import { groupBy, minBy } from '../../base/collections.ts';
import type { Lef } from './read.ts';
import { meaningOf } from './repeats.ts';
import { withKeyword } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { databaseUnits } from './technology.ts';

/** A file has each of these once, and opens with them. */
const HEADER = ['VERSION', 'NAMESCASESENSITIVE', 'BUSBITCHARS', 'DIVIDERCHAR', 'UNITS'];
const SETTINGS = ['MANUFACTURINGGRID', 'USEMINSPACING', 'CLEARANCEMEASURE', 'NOWIREEXTENSIONATPIN'];
/** They hold for the names that follow, so a file that differs from the one before keeps its own. */
const NAME_RULES = ['BUSBITCHARS', 'DIVIDERCHAR'];
/** A definition may name only those of the stages before its own, and of its own stage that come earlier. */
const STAGES = new Map(
  ['FIXEDMASK', 'LAYER', 'MAXVIASTACK VIA VIARULE SPACING', 'NONDEFAULTRULE', 'MACRO', 'BEGINEXT'].flatMap(
    (keywords, stage) => keywords.split(' ').map((keyword) => [keyword, stage]),
  ),
);

export interface Order {
  /** Before the property definitions. */
  opening: Statement[];
  body: Statement[];
  /** After all else. */
  extensions: Statement[];
}

/** `files` are those that the written file stands for, and `isOwn` tells which of all statements go into it. */
export function orderOf(lef: Lef, files: ReadonlySet<LefFile>, isOwn: (statement: Statement) => boolean): Order {
  const header = HEADER.flatMap((keyword) => headerStatement(withKeyword(lef.statements, keyword), files));
  const inForce = new Map(header.map((statement) => [statement.keyword, meaningOf(statement)]));
  const seen = new Set<string>();
  const kept = lef.statements.filter((statement) => {
    const { keyword, file } = statement;
    if (NAME_RULES.includes(keyword) && files.has(file) && meaningOf(statement) !== inForce.get(keyword))
      return inForce.set(keyword, meaningOf(statement));
    if (HEADER.includes(keyword) || keyword === 'PROPERTYDEFINITIONS' || keyword === 'END') return false;
    if (!isOwn(statement)) return false;
    if (!SETTINGS.includes(keyword) && keyword !== 'FIXEDMASK') return true;
    return !seen.has(meaningOf(statement)) && seen.add(meaningOf(statement));
  });
  const parts = groupBy(kept, ({ keyword }) => SETTINGS.includes(keyword));
  const staged = inStages(parts.get(false) ?? []);
  const last = staged.findIndex(({ keyword }) => keyword === 'BEGINEXT');
  return {
    opening: [...header, ...(parts.get(true) ?? [])],
    body: last < 0 ? staged : staged.slice(0, last),
    extensions: last < 0 ? [] : staged.slice(last),
  };
}

/** The one from the written file's own files, or else from any. Of several UNITS, the finest. */
function headerStatement(all: readonly Statement[], files: ReadonlySet<LefFile>): Statement[] {
  const coarseness = (statement: Statement): number => (statement.keyword === 'UNITS' ? -databaseUnits(statement) : 0);
  const best = minBy(all, (statement) => 2 * coarseness(statement) + Number(!files.has(statement.file)));
  return best && (best.keyword !== 'VERSION' || files.has(best.file)) ? [best] : [];
}

/** A statement of no stage stays behind the one that it follows, but a site goes before the macros. */
function inStages(statements: readonly Statement[]): Statement[] {
  const [macros, ends] = [STAGES.get('MACRO')!, STAGES.get('BEGINEXT')!];
  let stage = STAGES.get('LAYER')!;
  const staged = statements.map((statement) => {
    const own = STAGES.get(statement.keyword);
    if (own && own !== ends) stage = own;
    return { statement, stage: own ?? (statement.keyword === 'SITE' ? Math.min(stage, macros - 1) : stage) };
  });
  return staged.sort((a, b) => a.stage - b.stage).map(({ statement }) => statement);
}
