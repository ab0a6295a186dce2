// From LEF files to a technology and macros.
import { groupBy, minBy, sum } from '../../base/collections.ts';
import { layersByName } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import { isNumber } from '../source.ts';
import type { Source } from '../source.ts';
import { NAMED } from './grammar.ts';
import { repeatQuota, statementQuota } from './limits.ts';
import { readMacro, settleStandardCells } from './macro.ts';
import type { Macro } from './macro.ts';
import { parseLef } from './parse.ts';
import { childOf, childrenOf, failAt, locationOf, nameOf, withKeyword, wordsOf } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { readSite, readTechnology } from './technology.ts';

/** Any number of LEF files, read as one library. */
export interface Lef {
  /** Those with layers come first. */
  files: LefFile[];
  /** The top-level statements of all files, without repeated definitions. */
  statements: Statement[];
  technology: Technology;
  macros: Macro[];
}

export function readLef(sources: readonly Source[]): Lef {
  const [quota, spendRepeats] = [statementQuota(), repeatQuota()];
  const files = inStackOrder(sources.map((source) => parseLef(source, quota)));
  files.forEach(requireContent);
  const statements = withoutRepeats(files.flatMap((file) => file.statements));
  const technology = readTechnology(statements, spendRepeats);
  const known = {
    layers: layersByName(technology),
    vias: new Map(technology.vias.map((via) => [via.name, via])),
    spendRepeats,
    unreadRules: new Set(technology.unreadRules),
  };
  const macros = withKeyword(statements, 'MACRO').map((block) => readMacro(block, known));
  technology.unreadRules = [...known.unreadRules];
  settleStandardCells(macros, technology);
  if (statements.some(({ keyword }) => keyword === 'FIXEDMASK')) for (const { cell } of macros) cell.fixedMask = true;
  return { files, statements, technology, macros };
}

/** A file of settings alone must say that it is whole. */
function requireContent({ statements }: LefFile): void {
  if (statements.some(({ keyword }) => NAMED.has(keyword) || keyword === 'PROPERTYDEFINITIONS' || keyword === 'END'))
    return;
  const cause = 'the file ends without defining any layer, via, site or macro.';
  failAt(statements.at(-1)!, cause, 'Check that it is a LEF file, and that it is not cut off.');
}

/** If the stack is in more files than this, their order is not searched for. */
const MOST_STACK_FILES = 4;

const typeOf = (layer: Statement): string => wordsOf(childOf(layer, 'TYPE') ?? layer)[0];

const ordersOf = <T>(items: T[]): T[][] =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));

/**
 * LEF lists layers from the bottom up, so the order of the files is that of the stack. First come the files that add
 * routing or cut layers: as given, unless in another order the vias join nearer layers, and routing and cut layers
 * alternate better. The other files follow, those with layers first.
 */
function inStackOrder(files: readonly LefFile[]): LefFile[] {
  const layers = new Map(files.map((file) => [file, withKeyword(file.statements, 'LAYER')]));
  const bySize = files.toSorted((a, b) => layers.get(b)!.length - layers.get(a)!.length);
  const seen = new Set<string>();
  const isNew = (layer: Statement): boolean => seen.size < seen.add(nameOf(layer)).size;
  const isWired = (layer: Statement): boolean => ['ROUTING', 'CUT'].includes(typeOf(layer));
  const own = new Map(bySize.map((file) => [file, layers.get(file)!.filter(isNew).filter(isWired)]));
  const stackFiles = files.filter((file) => own.get(file)!.length > 0);
  const others = bySize.filter((file) => own.get(file)!.length === 0);
  if (stackFiles.length < 2 || stackFiles.length > MOST_STACK_FILES) return [...stackFiles, ...others];

  const vias = files.flatMap(({ statements }) => withKeyword(statements, 'VIA'));
  const joined = vias.map((via) => childrenOf(via, 'LAYER').map(nameOf));
  const disorder = (order: LefFile[]): number => {
    const stack = order.flatMap((file) => own.get(file)!);
    const heights = new Map(stack.map((layer, i) => [nameOf(layer), i]));
    const spans = joined.map((names) => {
      const reached = names.flatMap((name) => heights.get(name) ?? []).sort((a, b) => a - b);
      return reached.length > 0 ? reached.at(-1)! - reached[0] : 0;
    });
    return sum(spans) + stack.map(typeOf).filter((type, i, all) => type === all[i - 1]).length;
  };
  return [...minBy(ordersOf(stackFiles), disorder)!, ...others];
}

/** A name defined twice in the same way counts once. In two ways it is ambiguous: tools differ on which one wins. */
function withoutRepeats(statements: readonly Statement[]): Statement[] {
  const definitions = statements.filter(({ keyword }) => NAMED.has(keyword) && keyword !== 'ARRAY');
  const repeats = new Set<Statement>();
  for (const [first, ...later] of groupBy(definitions, (block) => `${block.keyword} ${nameOf(block)}`).values()) {
    const meaning = later.length > 0 && meaningOf(first);
    for (const block of later) {
      if (meaningOf(block) !== meaning) {
        const subject = `${block.keyword.toLowerCase()} ${nameOf(block)}`;
        failAt(
          block,
          `${subject} is defined twice, and differs from the one at ${locationOf(first)}.`,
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
  const inner = children.filter((child) => child.keyword !== ';').map(meaningOf);
  return `${keyword} ${words.join(' ')} (${inner.join()})`;
}
