// The rules that a user can type, and the way between their text and a rules file.
import { toNm } from '../../../src-main/base/units.ts';
import { maskDistances } from '../../../src-main/db/patterning.ts';
import { accessRulesOf, cureRules, maskCount } from '../../../src-main/db/rules.ts';
import type { MaskRules, Rules } from '../../../src-main/db/rules.ts';
import type { Layer } from '../../../src-main/db/technology.ts';
import type { RulesJson } from '../../../src-main/formats/rules/schema.ts';
import { PROCESS_TITLES } from '../../../src-main/tools/flow/model.ts';

export interface Field {
  key: string;
  meaning: string;
  /** It takes a list of numbers, such as x and y. */
  list?: true;
  /** It may be left empty, and then has this value, in words or in nm. */
  fallback?: (rules: Rules) => string | number;
}

const repair = (name: 'cutWidth' | 'cutSpacing' | 'stitchOverlap', meaning: string): Field => ({
  key: `pins.${name}`,
  meaning,
  fallback: ({ pins }) => toNm(cureRules(pins)[name]),
});

const ofMasks = (name: keyof MaskRules, meaning: string): Field => ({
  key: `access.${name}`,
  meaning,
  fallback: (rules) => toNm(maskDistances({ ...rules.access, [name]: undefined }, rules)[name]),
});

/** The rules that only SADP has. */
export const TRIM_KEYS = ['pins.cutWidth', 'pins.cutSpacing'];

export const GROUPS: Record<string, Field[]> = {
  Colouring: [
    { key: 'pins.sameMaskSpacing', meaning: 'Two features closer than this conflict if they share a mask.' },
    {
      key: 'pins.spacer',
      meaning: 'The sidewall beside a mandrel. It bears on overlay and repairs; under LELE, on repairs alone.',
    },
  ],
  Repairs: [
    repair('cutWidth', 'The least size of a trim cut. If empty, the spacer.'),
    repair('cutSpacing', 'Between two trim cuts. If empty, the same-mask spacing.'),
    repair('stitchOverlap', 'The least overlap of a stitch. If empty, half the spacer.'),
    {
      key: 'pins.tipToSide',
      meaning: "From a tip on the pin layer to a side. If empty, the LEF's rules alone.",
      fallback: () => 'none',
    },
    {
      key: 'pins.tipToTip',
      meaning: 'From one tip to another. If empty, as from a tip to a side.',
      fallback: ({ pins }) => (pins.tipToSide ? toNm(pins.tipToSide) : 'none'),
    },
  ],
  'Line ends': [
    { key: 'access.onTrackSpace', meaning: 'Between two wires on one track.' },
    { key: 'access.offTrackOverlap', meaning: 'Facing ends on adjacent tracks overlap by this much…' },
    { key: 'access.offTrackSpace', meaning: '…or else stay this far apart.' },
    { key: 'access.offTrackOffset', meaning: 'Ends on one side of adjacent tracks align, or differ by this.' },
    { key: 'access.minLength', meaning: 'The shortest wire.' },
    { key: 'access.escape', meaning: "How far a wire runs from its via's centre to leave the pin." },
  ],
  'Routing methods': [
    ofMasks('sameMaskSpacing', 'Under LELE, planning and friendly, closer wires take different masks.'),
    ofMasks('opcSpacing', 'Closer wires on one mask count as an OPC pair. If empty, two pitches.'),
    ofMasks(
      'forbiddenSpacing',
      'A mandrel and a trim wire print poorly from a spacer up to this. If empty, two pitches.',
    ),
    ofMasks('stitchOverlap', 'The least overlap of a stitch in a wire. If empty, half its width.'),
  ],
  Vias: [
    { key: 'via.sameMaskDistance', meaning: 'Between the centres of two vias on one mask.' },
    { key: 'via.minDistance', meaning: 'Between the centres of any two vias.' },
    { key: 'via.size', meaning: "The cut's side, or its x and y.", list: true },
    { key: 'via.pinEnclosure', meaning: 'Pin metal around the cut, in x and y.', list: true },
    { key: 'via.wireEnclosure', meaning: 'Wire past the cut, along the track.' },
    { key: 'via.step', meaning: 'Between the candidates of the Via-1 search.' },
  ],
  Tracks: [
    { key: 'access.width', meaning: 'Of a wire on the access layer.' },
    { key: 'access.pitch', meaning: 'Tracks at most this far apart are adjacent.' },
    { key: 'access.tracks.period', meaning: 'The tracks repeat after this.' },
    { key: 'access.tracks.offsets', meaning: "Each track's place in the period.", list: true },
    { key: 'grid', meaning: 'Via centres, line ends and edits lie on its multiples.' },
  ],
};

/** The rules that are chosen from a list, with their labels. */
export const CHOICES = {
  'pins.layer': 'Pins',
  'pins.masks': 'Masks',
  'via.layer': 'Via',
  'access.layer': 'Access',
  'access.direction': 'Direction',
};

/** What prints each kind of layer. If none is chosen, the flow does that. */
export const PROCESS_KEYS: Record<string, { label: string; titles: Record<string, string> }> = {
  'pins.process': { label: 'Pin process', titles: PROCESS_TITLES.pins },
  'via.process': { label: 'Via process', titles: PROCESS_TITLES.via },
  'access.process': { label: 'Wire process', titles: PROCESS_TITLES.wires },
};

const FIELDS = Object.values(GROUPS).flat();
const WORD_KEYS = Object.keys({ ...CHOICES, ...PROCESS_KEYS });
const ACCESS_KEYS = [...WORD_KEYS, ...FIELDS.map(({ key }) => key)].filter((key) => key.startsWith('access.'));

/** A further patterned layer has the keys of `access`, as in "routing.0.width". */
export const asAccessKey = (key: string): string => key.replace(/^routing\.\d+/, 'access');

/** The rules with the layer of this key in the place of the access layer. */
export function rulesFor(key: string, rules: Rules): Rules {
  const own = rules.routing?.[Number(/^routing\.(\d+)/.exec(key)?.[1])];
  return own ? { ...rules, access: { ...accessRulesOf(rules).access, ...own } } : rules;
}

const routingKey = (key: string, index: number): string => key.replace(/^access/, `routing.${index}`);

export const routingCount = (texts: Texts): number =>
  Object.keys(texts).filter((key) => /^routing\.\d+\.layer$/.test(key)).length;

/** A further layer may leave these out. */
const OPTIONAL_ABOVE = /tracks|escape/;

export const routingFields = (index: number): Field[] =>
  FIELDS.filter(({ key }) => ACCESS_KEYS.includes(key)).map((field) => ({
    ...field,
    key: routingKey(field.key, index),
    meaning: field.meaning.replace('the access', 'this'),
    ...(OPTIONAL_ABOVE.test(field.key) && { fallback: () => (field.key.includes('tracks') ? "the DEF's" : 'none') }),
  }));

/** An error quotes its keys. It tells the further layers apart by their names, if at all. */
export function isNamedIn(error: string, key: string, texts: Texts): boolean {
  const layer = texts[key.replace(/^(routing\.\d+).*/, '$1.layer')];
  const own = `${key.replace(/^routing\.\d+/, 'routing')}.`;
  return [...error.matchAll(/"([\w.]+)"( of )?/g)].some(
    ({ 0: whole, 1: name, 2: of, index }) =>
      (own === `${name}.` || (name.includes('.') && own.startsWith(`${name}.`))) &&
      (!of || !key.startsWith('routing') || error.startsWith(`${layer} `, index + whole.length)),
  );
}

/** With one more patterned layer, which starts from the access layer's rules. */
export function withRoutingLayer(texts: Texts, { name, direction, width, pitch }: Layer): Texts {
  const own: Texts = { ...texts, 'access.layer': name };
  if (direction) own['access.direction'] = direction;
  if (width) own['access.width'] = String(toNm(width));
  if (pitch) own['access.pitch'] = String(toNm(pitch[direction === 'vertical' ? 0 : 1]));
  const added = ACCESS_KEYS.map((key) => [
    routingKey(key, routingCount(texts)),
    OPTIONAL_ABOVE.test(key) ? '' : own[key],
  ]);
  return { ...texts, ...(Object.fromEntries(added) as Texts) };
}

export const withoutLastRoutingLayer = (texts: Texts): Texts =>
  Object.fromEntries(Object.entries(texts).filter(([key]) => !key.startsWith(`routing.${routingCount(texts) - 1}.`)));

export type Texts = Record<string, string>;

type Tree = Record<string, unknown>;

export function textsOf(json: RulesJson): Texts {
  const valueAt = (key: string): unknown =>
    key.split('.').reduce((node: unknown, name) => (node as Tree | undefined)?.[name], json);
  const further = (json.routing ?? []).flatMap((_, i) => ACCESS_KEYS.map((key) => routingKey(key, i)));
  const keys = [...WORD_KEYS, ...FIELDS.map(({ key }) => key), ...further];
  const texts = keys.map((key) => [key, [valueAt(key)].flat().join(', ')]);
  return { ...(Object.fromEntries(texts) as Texts), 'pins.masks': String(maskCount(json.pins)) };
}

/** What is not a number stays text, so that the reader of rules files names it. Two masks go unsaid, if they do `inForce`. */
export function jsonOf(texts: Texts, inForce: RulesJson): string {
  const number = (text: string): number | string => (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);
  const valueOf = (key: string, text: string): unknown => {
    if (key === 'pins.masks') return Number(text) === maskCount({}) && !inForce.pins.masks ? undefined : Number(text);
    if (WORD_KEYS.includes(key)) return text || undefined;
    const bare = text.replace(/nm/gi, '').trim();
    const field = FIELDS.find((other) => other.key === key)!;
    if (bare === '' && field.fallback) return undefined;
    const values = bare
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(number);
    const isList = field.list && !(key === 'via.size' && values.length === 1);
    return isList ? values : number(bare);
  };
  const json: Tree = {};
  for (const [key, text] of Object.entries(texts)) {
    if (key.startsWith('routing.') && OPTIONAL_ABOVE.test(key) && text.trim() === '') continue;
    const path = key.split('.');
    path.slice(0, -1).reduce((node, name) => (node[name] ??= name === 'routing' ? [] : {}) as Tree, json)[
      path.at(-1)!
    ] = valueOf(asAccessKey(key), text);
  }
  return `${JSON.stringify(json, null, 2)}\n`;
}
