// A rule deck as users write it, in nm, and the way to and from the model.
import { z } from 'zod';
import { fromNm, isWhole, PER_NM, toNm } from '../../base/units.ts';
import { LAYER_PROCESSES, lineEndRules, MASK_KEYS, MASK_RANGE, TIP_KEYS } from '../../db/rules.ts';
import type { LineEndRules, PatternedLayer, Process, Rules } from '../../db/rules.ts';
import { layerNamed } from '../../db/technology.ts';
import type { Technology } from '../../db/technology.ts';
import type { Point } from '../../geometry/rect.ts';

const MAX_NM = 100_000;
const MAX_TRACKS = 1000;
const MASKS_HINT = 'must be 2, 3 or 4';

const exact = (least: number): z.ZodNumber =>
  z
    .number({
      error: (issue) => (issue.input === undefined ? undefined : 'must be a number of nm, without quotes or unit'),
    })
    .min(0, { error: 'must not be negative', abort: true })
    .max(MAX_NM, { error: `must be at most ${MAX_NM} nm`, abort: true })
    .refine((nm) => nm === 0 || nm >= least, {
      abort: true,
      error: ({ input }) =>
        `is ${String(input)}, which looks like µm: rules are in nm, so write ${Number((Number(input) * 1000).toFixed(6))}`,
    })
    .refine((nm) => isWhole(nm * PER_NM), { error: `must be a multiple of ${1 / PER_NM} nm` });

/** No wire or space is as small as 2 nm, and no grid as fine as 0.05 nm: such a value is in µm. */
export const length = exact(2);
export const size = length.refine((nm) => nm > 0, { error: 'must be above 0' });
const fine = exact(0.25);
const step = exact(0.05).refine((nm) => nm > 0, { error: 'must be above 0' });
const layer = z.string().min(1);
const printedBy = <const Names extends readonly string[]>(names: Names) =>
  z.enum(names, `must be one of ${names.join(', ')}`).optional();

/** Written out, not inferred, so that the types for scripts need none of zod's. */
export interface RulesJson {
  /** The preset that the deck was made from, or "technology". It keeps the deck marked as illustrative. */
  basedOn?: string;
  grid: number;
  process?: Process;
  pins: Omit<Rules['pins'], 'spacer' | 'clearance'> & { spacer?: number };
  via: Omit<Rules['via'], 'size'> & { size: number | Point };
  access: Omit<Rules['access'], keyof LineEndRules> & Partial<LineEndRules>;
  routing?: PatternedLayerJson[];
}

export type PatternedLayerJson = Omit<PatternedLayer, keyof LineEndRules> & Partial<LineEndRules>;

const accessSchema = z.strictObject({
  layer,
  direction: z.enum(['horizontal', 'vertical'], {
    error: ({ input }) => (input === undefined ? undefined : 'must be "horizontal" or "vertical"'),
  }),
  width: size,
  pitch: size,
  tracks: z.strictObject({
    period: size,
    offsets: z
      .array(fine)
      .min(1, { error: 'must list at least one offset' })
      .max(MAX_TRACKS, { error: `must list at most ${MAX_TRACKS} offsets, the limit` }),
  }),
  escape: length,
  minLength: length,
  onTrackSpace: size.optional(),
  offTrackOverlap: length.optional(),
  offTrackSpace: length.optional(),
  offTrackOffset: length.optional(),
  sameMaskSpacing: size.optional(),
  opcSpacing: size.optional(),
  forbiddenSpacing: size.optional(),
  stitchOverlap: size.optional(),
  process: printedBy(LAYER_PROCESSES.wires),
});

export const rulesSchema: z.ZodType<RulesJson> = z.strictObject({
  basedOn: z.string().regex(/^\w+$/, 'must be the name of a preset, or "technology"').optional(),
  grid: step,
  process: z.strictObject({ resistWidth: size, resistSpace: size, etchBias: fine, spacer: size }).optional(),
  pins: z.strictObject({
    layer,
    masks: z.int(MASKS_HINT).min(MASK_RANGE[0], MASKS_HINT).max(MASK_RANGE[1], MASKS_HINT).optional(),
    sameMaskSpacing: size,
    spacer: size.optional(),
    cutWidth: size.optional(),
    cutSpacing: size.optional(),
    stitchOverlap: size.optional(),
    tipToSide: size.optional(),
    tipToTip: size.optional(),
    process: printedBy(LAYER_PROCESSES.pins),
  }),
  via: z.strictObject({
    layer,
    size: z.union([size, z.tuple([size, size])], { error: ({ errors }) => errors?.[0][0]?.message }),
    pinEnclosure: z.tuple([fine, fine], {
      error: ({ input }) => (input === undefined ? undefined : 'must be a pair, [x, y]'),
    }),
    wireEnclosure: fine,
    minDistance: length,
    sameMaskDistance: length,
    step,
    process: printedBy(LAYER_PROCESSES.via),
  }),
  access: accessSchema,
  routing: z
    .array(accessSchema.partial({ tracks: true, escape: true }), { error: 'must be a list of layers, in [ ]' })
    .optional(),
});

export const LINE_END_KEYS = ['onTrackSpace', 'offTrackOverlap', 'offTrackSpace', 'offTrackOffset'] as const;

const OPTIONAL_PIN_KEYS = ['cutWidth', 'cutSpacing', 'stitchOverlap', ...TIP_KEYS] as const;

/** A line-end rule that is not given follows from `process`. `json` has one or the other. */
export function rulesFromJson(
  { grid, process, pins, via, access, routing = [] }: RulesJson,
  technology: Technology,
): Rules {
  const pair = (value: number | readonly number[]): Point =>
    typeof value === 'number' ? [fromNm(value), fromNm(value)] : [fromNm(value[0]), fromNm(value[1])];
  const patterned = ({ tracks, escape, ...own }: PatternedLayerJson): PatternedLayer => {
    const lineEnd = (key: keyof LineEndRules): number => fromNm(own[key] ?? lineEndRules(process!, grid)[key]);
    return {
      layer: own.layer,
      direction: own.direction,
      width: fromNm(own.width),
      pitch: fromNm(own.pitch),
      ...(tracks && { tracks: { period: fromNm(tracks.period), offsets: tracks.offsets.map(fromNm) } }),
      ...(escape !== undefined && { escape: fromNm(escape) }),
      minLength: fromNm(own.minLength),
      onTrackSpace: lineEnd('onTrackSpace'),
      offTrackOverlap: lineEnd('offTrackOverlap'),
      offTrackSpace: lineEnd('offTrackSpace'),
      offTrackOffset: lineEnd('offTrackOffset'),
      ...Object.fromEntries(MASK_KEYS.flatMap((key) => (own[key] ? [[key, fromNm(own[key])]] : []))),
      ...(own.process && { process: own.process }),
    };
  };
  const spacer = pins.spacer ?? process?.spacer;
  return {
    grid: fromNm(grid),
    pins: {
      layer: pins.layer,
      ...(pins.masks && { masks: pins.masks }),
      sameMaskSpacing: fromNm(pins.sameMaskSpacing),
      ...(technology.clearance === 'maxxy' && { clearance: technology.clearance }),
      spacer: spacer
        ? fromNm(spacer)
        : (layerNamed(technology, pins.layer)?.spacing ?? fromNm(access.pitch - access.width)),
      ...Object.fromEntries(OPTIONAL_PIN_KEYS.flatMap((key) => (pins[key] ? [[key, fromNm(pins[key])]] : []))),
      ...(pins.process && { process: pins.process }),
    },
    via: {
      layer: via.layer,
      size: pair(via.size),
      pinEnclosure: pair(via.pinEnclosure),
      wireEnclosure: fromNm(via.wireEnclosure),
      minDistance: fromNm(via.minDistance),
      sameMaskDistance: fromNm(via.sameMaskDistance),
      step: fromNm(via.step),
      ...(via.process && { process: via.process }),
    },
    access: patterned(access) as Rules['access'],
    ...(routing.length > 0 && { routing: routing.map(patterned) }),
  };
}

export function rulesToJson(rules: Rules): RulesJson {
  // The clearance measure is the LEF's, and no key of a deck.
  const json = JSON.parse(
    JSON.stringify({ ...rules, pins: { ...rules.pins, clearance: undefined } }, (key, value: unknown) =>
      typeof value === 'number' && key !== 'masks' ? toNm(value) : value,
    ),
  ) as RulesJson;
  const [x, y] = rules.via.size;
  return x === y ? { ...json, via: { ...json.via, size: toNm(x) } } : json;
}
