// LEF as a tree of statements that remember their place in the text. The writer splices that text, so whatever is
// not interpreted is written back as it came.
import { InputError } from '../../model/errors.ts';
import { byteText, decode } from '../source.ts';
import type { Source } from '../source.ts';
import { lineAt } from '../splice.ts';

export interface Token {
  text: string;
  start: number;
  end: number;
}

export interface LefFile {
  name: string;
  text: string;
  statements: Statement[];
}

export interface Statement {
  file: LefFile;
  /** In upper case. */
  keyword: string;
  /** The words after the keyword, up to the ";" or to a block's body. */
  readonly args: Token[];
  /** Empty unless it is a block. */
  children: Statement[];
  start: number;
  /** Where its ";" or its END begins. */
  close: number;
  end: number;
}

export const placeOf = ({ file, start }: Pick<Statement, 'file' | 'start'>): string =>
  `${file.name}:${lineAt(file.text, start)}`;

export const nameOf = (statement: Statement): string => decode(statement.args[0]?.text ?? '');

export const wordsOf = (statement: Statement): string[] => statement.args.map((token) => token.text.toUpperCase());

export const childrenOf = (statement: Statement, keyword: string): Statement[] =>
  statement.children.filter((child) => child.keyword === keyword);

export const childOf = (statement: Statement, keyword: string): Statement | undefined =>
  statement.children.find((child) => child.keyword === keyword);

/** The blocks that each block may hold; "" is the file. */
const BLOCKS: Record<string, string[] | undefined> = {
  '': ['UNITS', 'PROPERTYDEFINITIONS', 'LAYER', 'VIA', 'VIARULE', 'NONDEFAULTRULE', 'SITE', 'MACRO', 'SPACING'],
  NONDEFAULTRULE: ['LAYER', 'VIA', 'SPACING'],
  MACRO: ['PIN', 'OBS', 'DENSITY', 'TIMING'],
  PIN: ['PORT'],
};
/** Blocks of older versions, which are passed over up to their END. */
const OPAQUE = ['ARRAY', 'IRDROP', 'NOISETABLE', 'CORRECTIONTABLE', 'BEGINEXT'];
const NAMED = ['LAYER', 'VIA', 'VIARULE', 'NONDEFAULTRULE', 'SITE', 'MACRO', 'PIN', 'ARRAY'];
const BARE_END = ['PORT', 'OBS', 'DENSITY'];
const HEADER_FLAGS = ['DEFAULT', 'GENERATE', 'GENERATED', 'TOPOFSTACKONLY'];
/** No statement runs on into a line that starts with one of these; if one seems to, it has lost its ";". */
const STARTERS = new Set(
  'END MACRO PIN PORT OBS RECT POLYGON PATH USE DIRECTION SIZE ORIGIN UNITS TYPE SITE PROPERTYDEFINITIONS'.split(' '),
);

const GAP = /[ \t\n\f\v]*(?:#.*[ \t\n\f\v]*)?/y;
const TOKEN = /"(?:[^"\\]|\\[^])*"|[^ \t\n\f\v]+/y;
/** What follows the keyword of a statement that has only plain words and ends on its line. */
const PLAIN_LINE = /[^\n"#;]*[ \t];(?![^ \t\n])/y;
const NEXT_RECT = /[ \t\n]+RECT [^\n"#;]* ;(?![^ \t\n])/y;
const PLAIN_KEYWORDS = new Map(
  'RECT LAYER USE DIRECTION SHAPE ANTENNAGATEAREA ANTENNADIFFAREA'.split(' ').map((keyword) => [keyword, keyword]),
);
/** Comments and strings match too, to be passed over. Each choice opens with a character, which makes the search quick. */
const GLUED_SEMICOLON =
  /#(?<![^ \t\n;]#).*|"(?<![^ \t\n;]")(?:[^"\\]|\\[^])*"(?!;)|("(?:[^"\\]|\\[^])*");|;(?:(?<=[^ \t\n];)|(?=[^ \t\n]))/g;

/** Other readers need white space around each ";", so it is put there for good. */
function loosenSemicolons(text: string): string {
  return text.replace(GLUED_SEMICOLON, (match: string, quoted: string | undefined, at: number) => {
    if (match !== ';' && quoted === undefined) return match;
    const before = quoted !== undefined || /[^ \t\n]/.test(text[at - 1] ?? '') ? ' ' : '';
    return `${quoted ?? ''}${before};${/[^ \t\n]/.test(text[at + match.length] ?? '') ? ' ' : ''}`;
  });
}

export function parseLef(source: Source): LefFile {
  const file: LefFile = { name: source.name, text: loosenSemicolons(byteText(source, 'LEF')), statements: [] };
  const parser = new Parser(file);
  while (parser.token) file.statements.push(parser.topLevel());
  if (file.statements.length === 0) {
    throw new InputError(`${file.name}:1`, 'the file is empty but for comments and white space.', 'Export it again.');
  }
  return file;
}

/** Where a match of the sticky `pattern` that starts at `start` ends, or 0. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function tokenAfter(text: string, position: number): Token | undefined {
  let start = endOf(GAP, text, position);
  while (text[start] === '#') start = endOf(GAP, text, start);
  const end = endOf(TOKEN, text, start);
  return end > 0 ? { text: text.slice(start, end), start, end } : undefined;
}

const NO_CHILDREN: Statement[] = [];

/** A statement of plain words on one line. Nearly all of a LEF is such, so its words are not kept but found again. */
class Line implements Statement {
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
    const args: Token[] = [];
    let token = tokenAfter(this.file.text, this.start + this.keyword.length)!;
    for (; token.start < this.close; token = tokenAfter(this.file.text, token.end)!) args.push(token);
    return args;
  }

  get children(): Statement[] {
    return NO_CHILDREN;
  }

  get close(): number {
    return this.end - 1;
  }
}

class Parser {
  token: Token | undefined;
  private previous: Token = { text: '', start: 0, end: 0 };
  private readonly file: LefFile;
  private readonly open: Statement[] = [];

  constructor(file: LefFile) {
    this.file = file;
    this.scan();
  }

  topLevel(): Statement {
    const statement = this.begin();
    const { keyword } = statement;
    if (keyword === 'END') {
      if (this.word() !== 'LIBRARY') this.fail(statement, `"END ${this.take().text}" closes nothing.`, MISSING_START);
      this.take();
    } else if (keyword === 'DESIGN' || keyword === 'DIEAREA') {
      this.fail(statement, 'this is a DEF design, not a LEF library.');
    } else if (['PIN', 'PORT', 'OBS', 'RECT', 'SIZE'].includes(keyword)) {
      this.fail(statement, `${keyword} stands outside any MACRO.`, MISSING_START);
    } else if (OPAQUE.includes(keyword)) this.opaque(statement);
    else this.body(statement, '');
    return this.finish(statement);
  }

  private begin(): Statement {
    const { text, start } = this.take();
    const keyword = text.toUpperCase();
    const statement: Statement = { file: this.file, keyword, args: [], children: [], start, close: start, end: start };
    if (!/^(&?[A-Z][A-Z0-9_]*|;)$/.test(keyword)) {
      this.fail(statement, `expected a LEF keyword, but found "${decode(text.slice(0, 40))}".`);
    }
    this.open.push(statement);
    return statement;
  }

  private finish(statement: Statement): Statement {
    statement.end = this.previous.end;
    this.open.pop();
    return statement;
  }

  private body(statement: Statement, parent: string): void {
    if (BLOCKS[parent]?.includes(statement.keyword)) return this.block(statement);
    if (statement.keyword === ';') return;
    while (this.token?.text !== ';') {
      const gapStart = this.previous.end;
      const token = this.take();
      if (STARTERS.has(token.text.toUpperCase()) && this.file.text.slice(gapStart, token.start).includes('\n')) {
        this.fail(statement, `the ${statement.keyword} statement does not end with ";".`);
      }
      statement.args.push(token);
    }
    statement.close = this.take().start;
  }

  private block(block: Statement): void {
    if (NAMED.includes(block.keyword)) block.args.push(this.take());
    if (block.keyword.startsWith('VIA')) while (HEADER_FLAGS.includes(this.word())) block.args.push(this.take());
    for (this.lines(block); this.word() !== 'END'; this.lines(block)) {
      const child = this.begin();
      if (this.startsNextBlock(child.keyword, block.keyword)) {
        this.fail(child, `${child.keyword} begins before ${this.describe(block)} has its END.`);
      }
      this.body(child, block.keyword);
      block.children.push(this.finish(child));
    }
    block.close = this.take().start;
    if (BARE_END.includes(block.keyword)) return;
    const expected = block.args[0]?.text ?? block.keyword;
    if (this.word() === expected.toUpperCase()) this.take();
    else if (block.keyword !== 'NONDEFAULTRULE') {
      const found = this.take();
      this.fail(
        found,
        `expected "END ${decode(expected)}" to close ${this.describe(block)}, but found "END ${decode(found.text)}".`,
      );
    }
  }

  /** Takes the plain lines that come next, each in one step. */
  private lines({ keyword: parent, children }: Statement): void {
    if (parent !== 'PIN' && parent !== 'PORT' && parent !== 'OBS') return;
    const { file } = this;
    const { text } = file;
    while (this.token) {
      const keyword = PLAIN_KEYWORDS.get(this.token.text);
      let end = keyword ? endOf(PLAIN_LINE, text, this.token.end) : 0;
      if (end === 0) return;
      children.push(new Line(file, keyword!, this.token.start, end));
      for (let next; (next = endOf(NEXT_RECT, text, end)) > 0; end = next)
        children.push(new Line(file, 'RECT', text.indexOf('R', end), next));
      this.previous = { text: ';', start: end - 1, end };
      this.scan();
    }
  }

  private startsNextBlock(keyword: string, parent: string): boolean {
    if (parent === 'PROPERTYDEFINITIONS' || BLOCKS[parent]?.includes(keyword)) return false;
    return ['MACRO', 'PIN', 'PORT', 'OBS'].includes(keyword);
  }

  private opaque(block: Statement): void {
    if (NAMED.includes(block.keyword)) block.args.push(this.take());
    const name = (block.args[0]?.text ?? block.keyword).toUpperCase();
    for (;;) {
      const word = this.take().text.toUpperCase();
      if (word === 'ENDEXT' && name === 'BEGINEXT') return;
      if (word === 'END' && this.word() === name) return void this.take();
    }
  }

  private word(): string {
    return this.token?.text.toUpperCase() ?? '';
  }

  private take(): Token {
    if (!this.token) {
      this.fail(
        this.previous,
        `the file ends in the middle of ${this.describe(this.open[0])}.`,
        'It is cut off: copy or export it again.',
      );
    }
    this.previous = this.token;
    this.scan();
    return this.previous;
  }

  private scan(): void {
    this.token = tokenAfter(this.file.text, this.previous.end);
    if (this.token?.text[0] === '"' && !/^"[^]*"$/.test(this.token.text)) {
      this.fail(
        this.token,
        'a quoted string starts here and never ends.',
        'Close it, or check whether the file is cut off.',
      );
    }
  }

  private describe(block: Statement): string {
    const name = NAMED.includes(block.keyword) ? ` ${nameOf(block)}` : '';
    return `${block.keyword}${name} (line ${lineAt(this.file.text, block.start)})`;
  }

  private fail(
    { start }: { start: number },
    cause: string,
    remedy = 'Correct that line, or export the LEF again.',
  ): never {
    throw new InputError(placeOf({ file: this.file, start }), cause, remedy);
  }
}

const MISSING_START = 'Look above it for a misspelt or missing MACRO, PIN or LAYER line.';
