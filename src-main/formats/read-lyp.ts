// The named layers of a KLayout layer properties file.
import { InputError } from '../base/errors.ts';
import type { GdsLayer } from './gds/figure.ts';
import { decode } from './source.ts';

export interface LypLayer {
  name: string;
  purpose: string;
  gds: GdsLayer;
  line: number;
}

interface Element {
  tag: string;
  text: string;
  children: Element[];
  line: number;
}

/** What a <source> selects. What it leaves open, as with a star, comes from its group. */
interface Selection {
  name?: string;
  layer?: number;
  datatype?: number;
  layout?: number;
}

const MAX_DEPTH = 64;
const SAVE_AGAIN = 'Save it again in KLayout: File, Save Layer Properties.';
const TOKEN =
  /<!--[^]*?-->|<\?[^<]*?\?>|<!DOCTYPE[^<>]*>|<!\[CDATA\[([^]*?)\]\]>|<(\/?)([\w:.-]+)(?:\s[^<>]*?)?(\/?)>|([^<]+)/y;
const ENTITIES: Partial<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
/** A name, plain or quoted; the layer and the datatype; and the layout. A transformation or a filter may follow. */
const SOURCE = /^(?:'([^']*)'|"([^"]*)"|([a-z_$][^\s@]*))?\s*(?:(\d+|\*)(?:\s*\/\s*(\d+|\*))?)?\s*(?:@(\d+))?/i;
/** In a group that names the layer, a member may be called by its purpose alone. */
const PURPOSE = /^(drawing|drw|dg|pin|net|label|lbl|text|blockage|obs|boundary|fill|dummy|(mask|colou?r) ?[1-4a-d])$/i;

export const isLyp = (text: string): boolean => text.trimStart().startsWith('<');

/** `text` is a `byteText`. Of several tabs or layouts, the first to name a layer counts. */
export function lypLayers(file: string, text: string): LypLayer[] {
  const root = parseXml(file, text).children.at(0);
  if (!root || !['layer-properties', 'layer-properties-tabs'].includes(root.tag))
    throw new InputError(`${file}:${root?.line ?? 1}`, 'this is XML, but has no <layer-properties>.', SAVE_AGAIN);
  const tabs = root.tag === 'layer-properties' ? [root] : within(root, 'layer-properties');
  const first = new Map<string, string>();
  return tabs.flatMap((tab, index) =>
    within(tab, 'properties')
      .flatMap((entry) => layersOf(entry, {}, ''))
      .sort((a, b) => a.layout - b.layout)
      .filter(({ name, purpose, layout }) => {
        const [key, view] = [`${name} ${purpose}`, `${index} ${layout}`];
        if (!first.has(key)) first.set(key, view);
        return first.get(key) === view;
      }),
  );
}

const within = ({ children }: Element, tag: string): Element[] => children.filter((child) => child.tag === tag);
const field = (element: Element, tag: string): string => within(element, tag).at(0)?.text.trim() ?? '';

function layersOf(entry: Element, outer: Selection, group: string): (LypLayer & { layout: number })[] {
  const selection = { ...outer, ...selectionOf(field(entry, 'source')) };
  const caption = withoutNumbers(field(entry, 'name')) || (selection.name ?? '');
  const members = within(entry, 'group-members');
  if (members.length > 0) return members.flatMap((member) => layersOf(member, selection, caption));
  const { layer, datatype, layout = 1 } = selection;
  const words = (group && PURPOSE.test(caption) ? `${group}.${caption}` : caption)
    .replace(/_(?=(drawing|drw|pin|label)$)/i, '.')
    .replace(/\s+(?=\d)/g, '');
  const [name, ...rest] = words.split(/[\s.:/]+/);
  if (!name || layer === undefined || datatype === undefined) return [];
  return [{ name, purpose: rest.join('.') || 'drawing', gds: { layer, datatype }, line: entry.line, layout }];
}

/** A caption often repeats the numbers, as in "M1.drawing - 19/0" or "M1 (19/0)". Those of the source count. */
const withoutNumbers = (caption: string): string =>
  caption
    .split(/\s+/)
    .join(' ')
    .replace(/(?:- ?)?\(?\b\d+ ?\/ ?\d+(@\d+)?\)?(?: ?-)?/, '')
    .trim();

function selectionOf(source: string): Selection {
  const [, single, double, plain, layer, datatype, layout] = SOURCE.exec(source)! as (string | undefined)[];
  const numbers = Object.entries({ layer, datatype: datatype ?? (layer === '*' ? undefined : layer && '0'), layout });
  const name = single ?? double ?? plain;
  return {
    ...(name && { name }),
    ...Object.fromEntries(numbers.flatMap(([key, word]) => (word && word !== '*' ? [[key, Number(word)]] : []))),
  };
}

function parseXml(file: string, text: string): Element {
  const open: Element[] = [{ tag: '', text: '', children: [], line: 1 }];
  let line = 1;
  const refuse = (cause: string): InputError => new InputError(`${file}:${line}`, cause, SAVE_AGAIN);
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const token = TOKEN.exec(text);
    if (!token) throw refuse('this is not valid XML.');
    const [, literal, closes, tag, isEmpty, words] = token as (string | undefined)[];
    const parent = open.at(-1)!;
    if (tag === undefined) parent.text += words === undefined ? decode(literal ?? '') : unescaped(decode(words));
    else if (closes) {
      if (open.pop()!.tag !== tag) throw refuse(`</${tag}> closes nothing that is open here.`);
    } else {
      const element = { tag, text: '', children: [], line };
      parent.children.push(element);
      if (!isEmpty && open.push(element) > MAX_DEPTH)
        throw refuse(`it is nested more than ${MAX_DEPTH} deep, the limit.`);
    }
    line += token[0].split('\n').length - 1;
  }
  if (open.length > 1) throw refuse(`the file ends inside <${open.at(-1)!.tag}>.`);
  return open[0];
}

const unescaped = (text: string): string =>
  text.replace(/&(?:([a-z]+)|#(\d{1,5}|x[\da-f]{1,4}));/gi, (all, name?: string, code?: string) =>
    name ? (ENTITIES[name] ?? all) : String.fromCodePoint(Number(`0${code!}`)),
  );
