// LEF as a tree of statements that remember their position in the text. The writer splices that text, so whatever is
// not interpreted is written back as it came.
import { InputError } from '../../base/errors.ts';
import { decode, lineAt } from '../source.ts';
import type { Token } from './tokens.ts';

export interface LefFile {
  name: string;
  text: string;
  statements: Statement[];
}

export interface Statement {
  readonly file: LefFile;
  /** In upper case. */
  readonly keyword: string;
  /** The words after the keyword, up to the ";" or to a block's body. */
  readonly args: Token[];
  /** Empty unless it is a block. */
  readonly children: Statement[];
  readonly start: number;
  /** Where its ";" or its END begins. */
  readonly close: number;
  readonly end: number;
}

export type Position = Pick<Statement, 'file' | 'start'>;

export const locationOf = ({ file, start }: Position): string => `${file.name}:${lineAt(file.text, start)}`;

export function failAt(
  position: Position,
  cause: string,
  remedy = 'Correct that line, or export the LEF again.',
): never {
  throw new InputError(locationOf(position), cause, remedy);
}

export function refuseRunOn(statement: Position & Pick<Statement, 'keyword'>): never {
  failAt(statement, `the ${statement.keyword.slice(0, 40)} statement does not end with ";".`);
}

export const nameOf = (statement: Statement): string => decode(statement.args[0]?.text ?? '');

/** The text between the keyword and the ";". If it is one known word, that saves taking the statement apart. */
export const plainText = ({ file, keyword, start, close }: Statement): string =>
  file.text.slice(start + keyword.length + 1, close - 1);

export const wordsOf = (statement: Statement): string[] => statement.args.map((token) => token.text.toUpperCase());

export const withKeyword = (statements: readonly Statement[], keyword: string): Statement[] =>
  statements.filter((statement) => statement.keyword === keyword);

export const childrenOf = (statement: Statement, keyword: string): Statement[] =>
  withKeyword(statement.children, keyword);

export const childOf = (statement: Statement, keyword: string): Statement | undefined =>
  statement.children.find((child) => child.keyword === keyword);

export const hasStatement = (file: LefFile, keyword: string): boolean =>
  file.statements.some((statement) => statement.keyword === keyword);
