// Reads a rules file: JSON with comments and trailing commas. Each complaint names its line.
import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser';
import type { JSONPath, Node, ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { InputError } from '../../model/errors.ts';
import type { Rules } from '../../model/rules.ts';
import { layerNamed } from '../../model/technology.ts';
import type { Technology } from '../../model/technology.ts';
import { closestWord, listOf, nm } from '../../model/text.ts';
import { byteText, decode } from '../source.ts';
import type { Source } from '../source.ts';
import { lineAt } from '../splice.ts';
import { LINE_END_KEYS, rulesFromJson, rulesSchema } from './schema.ts';
import type { RulesJson } from './schema.ts';

type Complaint = [path: JSONPath, cause: string, remedy?: string];

const SEE_DOCS = 'docs/rules.md lists the keys; "sidewall rules" prints a deck to start from.';

/** The deck in a file, which must suit the technology. */
export function readRules(source: Source, technology: Technology): Rules {
  const { json, refuse } = parseRules(source);
  const complaint = [...inconsistencies(json), ...misfits(json, technology)].at(0);
  if (complaint) throw refuse(complaint);
  return rulesFromJson(json, technology);
}

export function parseRules(source: Source): { json: RulesJson; refuse: (complaint: Complaint) => InputError } {
  const text = decode(byteText(source, 'a rules file'));
  const place = (offset: number): string => `${source.name}:${lineAt(text, offset)}`;
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0 || !tree) {
    const { error, offset } = errors[0];
    const cause =
      offset >= text.trimEnd().length
        ? 'it ends too early'
        : printParseErrorCode(error)
            .replace(/\B(?=[A-Z])/g, ' ')
            .toLowerCase();
    throw new InputError(
      place(offset),
      `this is not valid JSON: ${cause}.`,
      'Keys and text take double quotes; comments start with //.',
    );
  }
  const repeated = repeatedKey(tree);
  if (repeated)
    throw new InputError(place(repeated.offset), `"${repeated.value}" is given twice.`, 'Remove one of the two.');

  const refuse = ([path, cause, remedy]: Complaint): InputError => {
    const node = path.map((_, i) => findNodeAtLocation(tree, path.slice(0, i + 1))).findLast(Boolean) ?? tree;
    return new InputError(place(node.offset), cause, remedy);
  };
  const result = rulesSchema.safeParse(getNodeValue(tree), { reportInput: true });
  if (result.success) return { json: result.data, refuse };
  // A misspelt key also leaves the right one missing; the misspelling is the cause.
  const { issues } = result.error;
  throw refuse(
    complaintOf(
      issues.find(({ code }) => code === 'unrecognized_keys') ??
        issues.find(({ path }) => path.length > 1) ??
        issues[0],
    ),
  );
}

function repeatedKey({ type, children = [] }: Node): Node | undefined {
  const keys = type === 'object' ? children.map((property) => property.children![0]) : [];
  return (
    keys.find((key, i) => keys.slice(0, i).some(({ value }) => value === key.value)) ??
    children.map(repeatedKey).find(Boolean)
  );
}

function complaintOf(issue: z.core.$ZodIssue): Complaint {
  const path = issue.path as JSONPath;
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const known = keysOf(rulesSchema);
    const siblings = known.filter((other) => other.slice(0, -1).join() === path.join());
    const meant = [siblings, known]
      .map((keys) =>
        keys.find(
          (other) =>
            other.at(-1) ===
            closestWord(
              key,
              keys.map((k) => k.at(-1)!),
            ),
        ),
      )
      .find(Boolean);
    return [
      [...path, key],
      `"${[...path, key].join('.')}" is no rule.`,
      meant ? `Did you mean "${meant.join('.')}"?` : SEE_DOCS,
    ];
  }
  const name = path.filter((key) => typeof key === 'string').join('.');
  if (!name) return [path, 'a rules file holds one JSON object.', SEE_DOCS];
  if (issue.input === undefined) return [path, `"${name}" is missing.`, SEE_DOCS];
  return [path, `"${name}" ${issue.message.replace(/^Invalid input: expected (\w+).*/, 'must be of type $1')}.`];
}

function keysOf(schema: z.core.$ZodType): string[][] {
  if (schema instanceof z.ZodOptional) return keysOf(schema.unwrap());
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries<z.core.$ZodType>(schema.shape).flatMap(([key, inner]) => [
    [key],
    ...keysOf(inner).map((path) => [key, ...path]),
  ]);
}

function* inconsistencies({ grid, process, via, access }: RulesJson): Generator<Complaint> {
  for (const key of LINE_END_KEYS) {
    if (access[key] === undefined && !process)
      yield [['access'], `"access.${key}" is missing.`, 'Give it, or give "process", from which it follows.'];
  }
  if (process && process.resistWidth <= 2 * process.etchBias) {
    yield [['process', 'etchBias'], 'twice "process.etchBias" leaves nothing of "process.resistWidth".'];
  }
  if (access.pitch <= access.width)
    yield [['access', 'pitch'], `"access.pitch" (${access.pitch}) must exceed "access.width" (${access.width}).`];
  if (grid > access.width) yield [['grid'], `"grid" (${grid}) is coarser than a wire is wide (${access.width}).`];
  if (Math.abs(via.step / grid - Math.round(via.step / grid)) > 1e-6 || via.step < grid) {
    yield [['via', 'step'], `"via.step" (${via.step}) must be a multiple of "grid" (${grid}).`];
  }
  // Closer tracks would be neither one track nor adjacent by the rules, and their wires would touch.
  const { period, offsets } = access.tracks;
  const tracks = offsets.map((offset) => offset % period).sort((a, b) => a - b);
  const closest = Math.min(...tracks.map((track, i) => (tracks[i + 1] ?? tracks[0] + period) - track));
  if (closest <= access.width) {
    yield [
      ['access', 'tracks'],
      `"access.tracks" puts two tracks ${closest} nm apart, so wires ${access.width} nm wide would touch.`,
    ];
  }
}

function* misfits(json: RulesJson, technology: Technology): Generator<Complaint> {
  const names = technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  const sections = ['pins', 'via', 'access'] as const;
  for (const section of sections) {
    const name = json[section].layer;
    const path = [section, 'layer'];
    const layer = layerNamed(technology, name);
    if (!layer) {
      yield [
        path,
        `"${section}.layer" is "${name}", which no LEF file defines.`,
        `The technology has ${listOf(names, 6) || 'no layers'}. Correct the name, or use --rules auto.`,
      ];
    } else if ((layer.type === 'cut') !== (section === 'via')) {
      yield [path, `"${section}.layer" is "${name}", which is ${section === 'via' ? 'not ' : ''}a cut layer.`];
    }
  }
  if (json.pins.layer === json.access.layer)
    yield [['access', 'layer'], `"access.layer" and "pins.layer" are both "${json.pins.layer}".`];
}

/** Where a deck contradicts the LEF. That may be meant, so it is only noted. */
export function departures({ access }: Rules, technology: Technology): string[] {
  const { width = access.width, direction = access.direction } = layerNamed(technology, access.layer) ?? {};
  return [
    ...(width === access.width
      ? []
      : [`The rules make ${access.layer} ${nm(access.width)} wide, but the LEF ${nm(width)}.`]),
    ...(direction === access.direction
      ? []
      : [`The rules make ${access.layer} ${access.direction}, but the LEF ${direction}.`]),
  ];
}
