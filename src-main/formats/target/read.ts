// Reads a target deck, and refuses one whose rules cells on the grid could not keep.
import { z } from 'zod';
import { isWhole } from '../../base/units.ts';
import type { GdsLayer } from '../gds/figure.ts';
import { parseJsonc } from '../jsonc.ts';
import type { Complaint } from '../jsonc.ts';
import type { LayerMap } from '../layer-map.ts';
import { length, size } from '../rules/schema.ts';
import type { Source } from '../source.ts';
import { completed, mostMiddleTracks, rulesOnGrid, TRACK_RANGE, USUAL_LAYERS } from './deck.ts';
import type { GivenDeck, TargetDeck, WireRules } from './deck.ts';

const WORDS = { file: 'a target deck', key: 'key of a target deck', help: 'docs/tools/migrate.md lists the keys.' };
/** A deck takes any smaller length for one in µm, so none may follow from it either. */
const LEAST_SPACE = 2;
const TRACKS_HINT = `must be a whole number from ${TRACK_RANGE.join(' to ')}`;
const COUNT_HINT = 'must be a whole number above 0';
const LAYER_HINT = 'must be a layer and a datatype in quotes, such as "19/0", each at most 32767';

export function gdsLayerOf(text: string): GdsLayer {
  const [layer, datatype] = text.split('/').map(Number);
  return { layer, datatype };
}

const layer = z
  .string(LAYER_HINT)
  .refine((text) => /^\d+\/\d+$/.test(text) && text.split('/').every((part) => Number(part) <= 0x7fff), LAYER_HINT)
  .transform((text) => text.split('/').map(Number).join('/'));

const some = <Shape extends z.ZodRawShape>(shape: Shape) => z.strictObject(shape).partial().optional();
const wires = some({
  minLength: size,
  onTrackSpace: size,
  offTrackOverlap: length,
  offTrackSpace: length,
  offTrackOffset: length,
});

const schema: z.ZodType<GivenDeck> = z.strictObject({
  grid: z.literal([1, 0.5, 0.25], 'must be 1, 0.5 or 0.25').optional(),
  tracks: z.int(TRACKS_HINT).min(TRACK_RANGE[0], TRACKS_HINT).max(TRACK_RANGE[1], TRACKS_HINT).optional(),
  middleTracks: z.int(COUNT_HINT).min(1, COUNT_HINT).optional(),
  gatePitch: size,
  gateLength: size,
  keepGateLengths: z.boolean('must be true or false, without quotes').optional(),
  finPitch: size,
  maxScale: z.number().positive('must be above 0').optional(),
  contactWidth: size.optional(),
  contactSpace: size.optional(),
  metalPitch: size,
  metalWidth: size,
  metalThickness: size.optional(),
  M1: wires,
  M2: wires,
  pins: some({ sameMaskSpacing: size, tipToSide: size, tipToTip: size }),
  via: some({ minDistance: length, sameMaskDistance: length }),
  layers: some(Object.fromEntries(Object.keys(USUAL_LAYERS).map((name) => [name, layer]))),
});

export function readTarget(source: Source): TargetDeck {
  const { json, refuse } = parseJsonc(source, schema, WORDS);
  const deck = completed(json);
  const [complaint] = [...offGrid(deck), ...misfits(deck), ...unkeptRules(deck), ...sharedNumbers(deck, json)];
  if (complaint) throw refuse(complaint);
  return deck;
}

type Size = { [Key in keyof TargetDeck]-?: TargetDeck[Key] extends number ? Key : never }[keyof TargetDeck];

/** Shapes are centred on the columns and tracks, so half of each size is a coordinate. */
function* offGrid(deck: TargetDeck): Generator<Complaint> {
  const halved: Size[] = ['gatePitch', 'gateLength', 'metalPitch', 'metalWidth', 'contactWidth'];
  for (const key of [...halved, 'finPitch' as const]) {
    const step = deck.grid * (halved.includes(key) ? 2 : 1);
    const cause = `"${key}" (${deck[key]}) must be a multiple of ${step} nm, or shapes would be off the grid.`;
    if (!isWhole(deck[key] / step)) yield [[key], cause, 'Round it, or give a finer "grid": 0.5 or 0.25.'];
  }
}

function* misfits(deck: TargetDeck): Generator<Complaint> {
  const { gatePitch, gateLength, metalPitch, metalWidth, contactWidth } = deck;
  const space = metalPitch - metalWidth;
  const widest = Math.max(gateLength, contactWidth);
  const room = (gatePitch - contactWidth - widest) / 2;
  const limits: [key: Size, least: number, most: number, why: string][] = [
    ['middleTracks', 1, mostMiddleTracks(deck.tracks), 'the transistors need two "tracks" on either side'],
    ['metalPitch', metalWidth + LEAST_SPACE, Infinity, 'wires of "metalWidth" need a space between them'],
    ['contactWidth', 0, metalWidth, 'M1 must cover V0'],
    ['gatePitch', 2 * (metalWidth + LEAST_SPACE), Infinity, 'it holds two columns, each wider than "metalWidth"'],
    ['gatePitch', contactWidth + widest + 2 * LEAST_SPACE, Infinity, 'a gate and a contact lie side by side in it'],
    ['gatePitch', space + Math.max(widest, metalWidth), Infinity, 'polys and M2 keep the space of the metal'],
    ['contactSpace', 0, room, 'that is what "gatePitch" leaves between a gate and a contact'],
    ['finPitch', metalPitch / 2, metalPitch, 'one fin must reach the first track, and two must fit under two tracks'],
  ];
  for (const [key, least, most, why] of limits) {
    const bound = deck[key] < least ? `at least ${least}` : deck[key] > most && `at most ${most}`;
    if (bound) yield [[key], `"${key}" (${deck[key]}) must be ${bound}: ${why}.`];
  }
}

function* unkeptRules(deck: TargetDeck): Generator<Complaint> {
  for (const [metal, step] of [['M1', deck.gatePitch / 2] as const, ['M2', deck.metalPitch] as const]) {
    for (const [key, most] of Object.entries(rulesOnGrid(step, deck.metalWidth)) as [keyof WireRules, number][]) {
      const cause = `"${metal}.${key}" (${deck[metal][key]}) must be at most ${most}: ${metal} ends on points that are ${step} nm apart.`;
      if (deck[metal][key] > most)
        yield [[metal, key], cause, `Lower it, or raise "${metal === 'M1' ? 'gatePitch' : 'metalPitch'}".`];
    }
  }
}

function* sharedNumbers({ layers }: TargetDeck, { layers: given = {} }: GivenDeck): Generator<Complaint> {
  for (const [name, number] of Object.entries(given)) {
    // Labels are texts, which may lie on the number of their metal.
    const [other] = Object.entries(layers).find(
      ([one, its]) => its === number && one !== name && ![one, name].every((key) => ['M1', 'labels'].includes(key)),
    ) ?? [undefined];
    if (other)
      yield [
        ['layers', name],
        `${name} and ${other} are both on ${number}.`,
        `Give "layers.${other}" a number of its own.`,
      ];
  }
}

export const targetLayers = ({ layers }: TargetDeck): LayerMap =>
  Object.entries(layers).flatMap(([name, number]) =>
    name === 'labels' ? [] : { name, drawn: gdsLayerOf(number), masks: [], origin: 'built in' },
  );
