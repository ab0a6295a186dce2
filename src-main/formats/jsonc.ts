// Reads a file that users type: JSON with comments and trailing commas. Each complaint names its line.
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import type { JSONPath, Node, ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { closestWord } from '../base/text.ts';
import { lineAt, typedText } from './source.ts';
import type { Source } from './source.ts';

const MAX_DEPTH = 16;

export type Complaint = [path: JSONPath, cause: string, remedy?: string];

export interface Parsed<Json> {
  json: Json;
  refuse: (complaint: Complaint) => InputError;
}

/** What complaints call the file and its keys, and where they send the user. */
interface Words {
  file: string;
  key: string;
  help: string;
}

export function parseJsonc<Json>(source: Source, schema: z.ZodType<Json>, words: Words): Parsed<Json> {
  const text = typedText(source, words.file);
  const place = (offset: number): string => `${source.name}:${lineAt(text, offset)}`;
  refuseDeepNesting(text, place);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !tree) {
    const { error, offset } = errors[0];
    const code = printParseErrorCode(error).replace(/\B(?=[A-Z])/g, ' ');
    const cause = `this is not valid JSON: ${offset >= text.trimEnd().length ? 'it ends too early' : code.toLowerCase()}.`;
    throw new InputError(place(offset), cause, 'Keys and text take double quotes; comments start with //.');
  }
  const repeated = repeatedKey(tree);
  if (repeated)
    throw new InputError(place(repeated.offset), `"${repeated.value}" is given twice.`, 'Remove one of the two.');

  const refuse = ([path, cause, remedy]: Complaint): InputError => {
    const node = path.map((_, i) => findNodeAtLocation(tree, path.slice(0, i + 1))).findLast(Boolean) ?? tree;
    return new InputError(place(node.offset), cause, remedy);
  };
  const result = schema.safeParse(getNodeValue(tree), { reportInput: true });
  if (result.success) return { json: result.data, refuse };
  // A misspelt key also leaves the right one missing; the misspelling is the cause.
  const { issues } = result.error;
  const misspelt = issues.find(({ code }) => code === 'unrecognized_keys');
  throw refuse(complaintOf(misspelt ?? issues.find(({ path }) => path.length > 1) ?? issues[0], schema, words));
}

/** The parser recurses, and would run out of stack. */
function refuseDeepNesting(text: string, place: (offset: number) => string): void {
  let depth = 0;
  const open = (offset: number): void => {
    if (++depth > MAX_DEPTH)
      throw new InputError(place(offset), `brackets are nested more than ${MAX_DEPTH} deep, the limit.`, 'Close some.');
  };
  const close = (): void => void depth--;
  visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close });
}

function repeatedKey({ type, children = [] }: Node): Node | undefined {
  const keys = type === 'object' ? children.map((property) => property.children![0]) : [];
  const seen = new Set<unknown>();
  return keys.find(({ value }) => seen.size === seen.add(value).size) ?? children.map(repeatedKey).find(Boolean);
}

function complaintOf(issue: z.core.$ZodIssue, schema: z.ZodType, { file, key: noun, help }: Words): Complaint {
  const path = issue.path as JSONPath;
  const names = path.filter((key) => typeof key === 'string');
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const known = keysOf(schema);
    const siblings = known.filter((other) => other.slice(0, -1).join() === names.join());
    const meant = closestKey(key, siblings) ?? closestKey(key, known);
    const remedy = meant ? `Did you mean "${meant.join('.')}"?` : help;
    return [[...path, key], `"${[...names, key].join('.')}" is no ${noun}.`, remedy];
  }
  const name = names.join('.');
  const whole = schema instanceof z.ZodArray ? 'a list of JSON objects' : 'one JSON object';
  if (!name) return [path, `${file} holds ${whole}.`, help];
  if (issue.input === undefined) return [path, `"${name}" is missing.`, help];
  return [path, `"${name}" ${issue.message.replace(/^Invalid input: expected (\w+).*/, 'must be of type $1')}.`];
}

function closestKey(key: string, known: readonly string[][]): string[] | undefined {
  const names = known.map((path) => path.at(-1)!);
  const word = closestWord(key, names);
  return known.find((path) => path.at(-1) === word);
}

/** The path of every key, and of every section. */
export function keysOf(schema: z.core.$ZodType): string[][] {
  if (schema instanceof z.ZodOptional) return keysOf(schema.unwrap());
  if (schema instanceof z.ZodArray) return keysOf(schema.element);
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries<z.core.$ZodType>(schema.shape).flatMap(([key, inner]) => [
    [key],
    ...keysOf(inner).map((path) => [key, ...path]),
  ]);
}
