// The words of LEF: white space separates them, "#" at the start of one opens a comment, and a quote there opens a string.
export interface Token {
  text: string;
  start: number;
  end: number;
}

const BLANKS = ' \t\n\f\v';
const GAP = /[ \t\n\f\v]*(?:#.*[ \t\n\f\v]*)?/y;
const WORD = /[^ \t\n\f\v]*/y;
const QUOTE_OR_ESCAPE = /"|\\[^]/g;
/** Each choice opens with a character, which makes the search quick. */
const COMMENT_STRING_OR_GLUED_SEMICOLON = /#|"|;(?:(?<=[^ \t\n\f\v];)|(?=[^ \t\n\f\v]))/g;

/** Where a match of the sticky `form` that starts at `start` ends, or 0. */
export function endOf(form: RegExp, text: string, start: number): number {
  form.lastIndex = start;
  return form.test(text) ? form.lastIndex : 0;
}

/** Past the closing quote, or Infinity if there is none. */
function endOfString(text: string, start: number): number {
  QUOTE_OR_ESCAPE.lastIndex = start + 1;
  for (let match; (match = QUOTE_OR_ESCAPE.exec(text));) if (match[0] === '"') return match.index + 1;
  return Infinity;
}

/** Where the next word starts, or the text ends. */
export function wordAfter(text: string, position: number): number {
  let start = endOf(GAP, text, position);
  while (text[start] === '#') start = endOf(GAP, text, start);
  return start;
}

export const endOfWord = (text: string, start: number): number =>
  text[start] === '"' ? endOfString(text, start) : endOf(WORD, text, start);

export function tokensIn(text: string, from: number, to: number): Token[] {
  const tokens: Token[] = [];
  for (let start = wordAfter(text, from), end; start < to; start = wordAfter(text, end)) {
    end = endOfWord(text, start);
    tokens.push({ text: text.slice(start, end), start, end });
  }
  return tokens;
}

/** The text with white space around each ";", which other readers need. */
export function loosenSemicolons(text: string): string {
  const isBlank = (position: number): boolean => BLANKS.includes(text[position] ?? ' ');
  const marks = new RegExp(COMMENT_STRING_OR_GLUED_SEMICOLON);
  const texts: string[] = [];
  let [copied, afterString] = [0, 0];
  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    if (text[at] === ';') {
      const before = isBlank(at - 1) || text[at - 1] === ';' ? '' : ' ';
      texts.push(text.slice(copied, at), `${before};${isBlank(at + 1) ? '' : ' '}`);
      copied = at + 1;
    } else if (at === afterString || isBlank(at - 1) || text[at - 1] === ';') {
      if (text[at] === '"') marks.lastIndex = afterString = Math.min(text.length, endOfString(text, at));
      else marks.lastIndex = text.indexOf('\n', at) + 1 || text.length;
    }
  }
  return copied === 0 ? text : texts.join('') + text.slice(copied);
}
