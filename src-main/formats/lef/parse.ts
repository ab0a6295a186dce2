// From text to statements.
import { byteText, decode, lineAt } from '../source.ts';
import type { Source } from '../source.ts';
import { splice } from '../splice.ts';
import type { Edit } from '../splice.ts';
import {
  BARE_END,
  BLOCKS_IN,
  cannotContinue,
  MACRO_BLOCKS,
  NAMED,
  ONLY_IN_MACROS,
  OPAQUE,
  VIA_FLAGS,
} from './grammar.ts';
import { LIMITS, refuseSize, statementQuota } from './limits.ts';
import type { Quota } from './limits.ts';
import { failAt, refuseRunOn } from './syntax.ts';
import type { LefFile, Statement } from './syntax.ts';
import { endOf, endOfWord, loosenSemicolons, tokensIn, wordAfter } from './tokens.ts';
import type { Token } from './tokens.ts';

const KEYWORD = /^(&?[A-Z][A-Z0-9_]*|;)$/;
/** What follows the keyword of a statement that has only plain words and ends on its line. */
const REST_OF_LINE = /[^\n"#;&]{0,1000};/y;
const NEXT_RECT = /[ \t\n]+RECT [^\n"#;&]{0,1000};/y;
/** Files that were joined may have one at the start of each. */
const BYTE_ORDER_MARK = '\n\xef\xbb\xbf';
const MISSING_START = 'Look above it for a misspelt or missing MACRO, PIN or LAYER line.';
const UNCLOSED_STRING = 'Close it, or check whether the file is cut off.';
/** A block counts as its first line and its END. */
const BLOCK_WEIGHT = 2;
const NO_CHILDREN: Statement[] = [];

export function parseLef(source: Source, spend = statementQuota()): LefFile {
  const text = byteText(source, 'LEF').replaceAll(BYTE_ORDER_MARK, '\n');
  const given: LefFile = { name: source.name, text, statements: [] };
  countStatements(given, spend);
  const file = { ...given, text: loosenSemicolons(text) };
  new Parser(file, spend).parse();
  if (file.statements.length === 0)
    failAt({ file, start: 0 }, 'the file is empty but for comments and white space.', 'Export it again.');
  return file;
}

/** By their ";", before any takes memory. Blocks are counted as they are met. */
function countStatements(file: LefFile, spend: Quota): void {
  const position = { file, start: -1 };
  while ((position.start = file.text.indexOf(';', position.start + 1)) >= 0) spend(1, position);
}

/** A statement that ends with ";". Nearly all of a LEF is such, so its words are not kept but found again. */
class SimpleStatement implements Statement {
  // Declared only: a class field would be set twice for each of millions of statements.
  declare readonly file: LefFile;
  declare readonly keyword: string;
  declare readonly start: number;
  declare readonly end: number;

  constructor(file: LefFile, keyword: string, start: number, end: number) {
    this.file = file;
    this.keyword = keyword;
    this.start = start;
    this.end = end;
  }

  get args(): Token[] {
    return tokensIn(this.file.text, this.start + this.keyword.length, this.close);
  }

  get children(): Statement[] {
    return NO_CHILDREN;
  }

  get close(): number {
    return this.end - 1;
  }
}

type Block = { -readonly [Key in keyof Statement]: Statement[Key] };

class Parser {
  private readonly file: LefFile;
  private readonly text: string;
  private readonly spend: Quota;
  /** The word that comes next, "" at the end of the text, and where it starts. */
  private word = '';
  private start = 0;
  /** Where the word before it ends. */
  private taken = 0;
  /** Where the top-level statement that is being read starts. */
  private outermost = 0;
  /** The one string that stands for each spelling of a keyword. */
  private readonly keywords = new Map<string, string>();
  /** The names that &DEFINE and &ALIAS have given. */
  private readonly defined = new Set<string>();
  /** The names after END that differ in case from their block's, which LEF 5.8 does not allow. */
  private readonly respelt: Edit[] = [];

  constructor(file: LefFile, spend: Quota) {
    this.file = file;
    this.text = file.text;
    this.spend = spend;
  }

  parse(): void {
    this.skipTo(0);
    while (this.word) {
      this.outermost = this.start;
      this.file.statements.push(this.topLevel(this.keyword()));
    }
    if (this.respelt.length > 0) this.file.text = splice(this.text, this.respelt);
  }

  private topLevel(keyword: string): Statement {
    if (keyword === 'DESIGN' || keyword === 'DIEAREA')
      this.fail(this.start, 'this is a DEF design, not a LEF library.');
    if (ONLY_IN_MACROS.has(keyword)) this.fail(this.start, `${keyword} stands outside any MACRO.`, MISSING_START);
    if (OPAQUE.has(keyword)) return this.opaque(keyword);
    if (keyword !== 'END') return this.statement(keyword, BLOCKS_IN.get(''));
    const end = this.begin(keyword);
    if (!this.accept('LIBRARY'))
      this.fail(end.start, `"END ${shown(this.take().text)}" closes nothing.`, MISSING_START);
    return this.finish(end);
  }

  /** The next word, as the keyword of a statement. */
  private keyword(): string {
    const known = this.keywords.get(this.word);
    if (known) return known;
    this.requireWord();
    const keyword = this.word.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
    if (!KEYWORD.test(keyword)) this.fail(this.start, `expected a LEF keyword, but found "${shown(this.word)}".`);
    this.keywords.set(this.word, keyword);
    return keyword;
  }

  private statement(keyword: string, blocks: ReadonlySet<string> | undefined): Statement {
    const statement = blocks?.has(keyword)
      ? this.block(keyword)
      : keyword === '&ALIAS' || keyword === 'BEGINEXT'
        ? this.opaque(keyword)
        : this.simple(keyword);
    if (keyword[0] === '&') this.defined.add(statement.args[0]?.text.toUpperCase());
    return statement;
  }

  private simple(keyword: string): Statement {
    const { start } = this;
    const end = endOf(REST_OF_LINE, this.text, start) || this.endOfStatement(keyword);
    this.skipTo(end);
    return new SimpleStatement(this.file, keyword, start, end);
  }

  private endOfStatement(keyword: string): number {
    const { start } = this;
    for (let words = 0; this.word !== ';'; words++) {
      this.take();
      const word = this.word.toUpperCase();
      if (cannotContinue(keyword, word) && this.text.slice(this.taken, this.start).includes('\n'))
        refuseRunOn({ file: this.file, start, keyword });
      if (keyword[0] !== '&') this.refuseDefined();
      if (words > LIMITS.wordsInStatement)
        refuseSize({ file: this.file, start }, `this ${shown(keyword)} statement`, LIMITS.wordsInStatement, 'words');
    }
    return this.start + 1;
  }

  private block(keyword: string): Statement {
    const block = this.begin(keyword);
    if (keyword.startsWith('VIA')) while (VIA_FLAGS.has(this.word.toUpperCase())) block.args.push(this.take());
    const blocks = BLOCKS_IN.get(keyword);
    for (let child; (child = this.keyword()) !== 'END';) {
      if (MACRO_BLOCKS.has(child) && !blocks?.has(child) && keyword !== 'PROPERTYDEFINITIONS')
        this.fail(this.start, `${child} begins before ${this.describe(block)} has its END.`);
      block.children.push(this.statement(child, blocks));
      if (child === 'LAYER') this.rects(block.children);
    }
    // An array that was pushed to has spare room, which a copy gives back.
    block.children = block.children.slice();
    block.close = this.start;
    this.skipTo(this.start + this.word.length);
    if (!BARE_END.has(keyword)) this.closingName(block);
    return this.finish(block);
  }

  /** Takes the RECTs that come next, each in one step. */
  private rects(children: Statement[]): void {
    const { file, text } = this;
    let end = this.taken;
    for (let next; (next = endOf(NEXT_RECT, text, end)) > 0; end = next)
      children.push(new SimpleStatement(file, 'RECT', text.indexOf('R', end), next));
    if (end > this.taken) this.skipTo(end);
  }

  private closingName(block: Statement): void {
    const expected = block.args[0]?.text ?? block.keyword;
    if (this.word === expected) return this.skipTo(this.start + expected.length);
    if (this.word.toUpperCase() === expected.toUpperCase() && this.word.length === expected.length) {
      const name = this.take();
      if (NAMED.has(block.keyword)) this.respelt.push({ ...name, text: expected });
    } else if (block.keyword !== 'NONDEFAULTRULE') {
      const { start, text } = this.take();
      const expectation = `expected "END ${shown(expected)}" to close ${this.describe(block)}`;
      this.fail(start, `${expectation}, but found "END ${shown(text)}".`);
    }
  }

  private opaque(keyword: string): Statement {
    const block = this.begin(keyword);
    if (keyword === '&ALIAS') block.args.push(this.take());
    const name = (block.args[0]?.text ?? keyword).toUpperCase();
    const closer = keyword === 'BEGINEXT' ? 'ENDEXT' : keyword === '&ALIAS' ? '&ENDALIAS' : 'END';
    for (;;) {
      block.close = this.start;
      if (!this.accept(closer)) this.take();
      else if (closer !== 'END' || this.accept(name)) return this.finish(block);
    }
  }

  private begin(keyword: string): Block {
    const { file, start } = this;
    this.spend(BLOCK_WEIGHT, { file, start });
    this.skipTo(start + keyword.length);
    const isNamed = NAMED.has(keyword);
    if (isNamed) this.refuseDefined();
    return { file, keyword, args: isNamed ? [this.take()] : [], children: [], start, close: start, end: start };
  }

  private finish(block: Block): Statement {
    block.end = this.taken;
    return block;
  }

  private refuseDefined(): void {
    if (this.word[0] !== '&' || !this.defined.has(this.word.toUpperCase())) return;
    const cause = `${shown(this.word)} stands for a &DEFINE or an &ALIAS, which Sidewall does not expand.`;
    this.fail(this.start, cause, 'Write its value in its place.');
  }

  private accept(word: string): boolean {
    const found = this.word.toUpperCase() === word;
    if (found) this.take();
    return found;
  }

  private take(): Token {
    this.requireWord();
    const token = { text: this.word, start: this.start, end: this.start + this.word.length };
    this.skipTo(token.end);
    return token;
  }

  private skipTo(position: number): void {
    this.taken = position;
    this.start = wordAfter(this.text, position);
    const end = endOfWord(this.text, this.start);
    if (end === Infinity) this.fail(this.start, 'a quoted string starts here and never ends.', UNCLOSED_STRING);
    this.word = this.text.slice(this.start, end);
  }

  private requireWord(): void {
    if (this.word) return;
    const { text, outermost: start } = this;
    const second = wordAfter(text, endOfWord(text, start));
    const [keyword, ...args] = tokensIn(text, start, Math.min(second + 1, text.length));
    const outermost = this.describe({ keyword: keyword.text.toUpperCase(), args, start });
    this.fail(this.taken, `the file ends in the middle of ${outermost}.`, 'It is cut off: copy or export it again.');
  }

  private describe({ keyword, args, start }: Pick<Statement, 'keyword' | 'args' | 'start'>): string {
    const name = NAMED.has(keyword) && args.length > 0 ? ` ${shown(args[0].text)}` : '';
    return `${shown(keyword)}${name} (line ${lineAt(this.text, start)})`;
  }

  private fail(start: number, cause: string, remedy?: string): never {
    failAt({ file: this.file, start }, cause, remedy);
  }
}

const shown = (word: string): string => decode(word).slice(0, 80);
