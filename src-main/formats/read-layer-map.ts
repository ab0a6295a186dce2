// Layer maps as Sidewall, Virtuoso and LEF/DEF stream-out write them, as people type them, and as KLayout's .lyp.
import { groupBy, range } from '../base/collections.ts';
import { InputError } from '../base/errors.ts';
import { closestWord, listOf } from '../base/text.ts';
import { layerKey } from './gds/figure.ts';
import type { GdsLayer } from './gds/figure.ts';
import { MASK_1_DATATYPE, MASK_COUNT, numbersOf } from './layer-map.ts';
import type { LayerMap, MappedLayer } from './layer-map.ts';
import { isLyp, lypLayers } from './read-lyp.ts';
import { byteText, decode, MIB } from './source.ts';
import type { Source } from './source.ts';

const MAX_MAP_BYTES = 16 * MIB;

/** Purposes that mean the drawn shapes, best first. All but the first are those of LEF/DEF stream-out maps. */
const DRAWN_PURPOSES = ['drawing', 'all', 'net', 'via', 'spnet', 'lefobs', 'lefpin', 'pin'];
/** In a stream-out map, these are metal for certain. A design's pins and an abstract's obstructions are often markers. */
const WIRE_PURPOSES = ['all', 'net', 'via', 'spnet', 'lefpin'];
/** No metal is expected on these. */
const MARKER_PURPOSE = /^(pin|net|label|lbl|text|blockage|boundary|outline|conflict|trim)/;
/** These may well hold shapes, and are known to be no wires. */
const OTHER_PURPOSE = /^((via)?fill|lefobs|lefpin|target|ebeam|core|dummy|holes|templates)/;
const SPELLINGS = { drawing: /^(draw|drawn|drawings|drw|dg)$/, conflict: /^(conflicts|markers)$/ };

/** A name, perhaps purposes, the layer, the datatype, and further columns. Of a list such as 3,4 the first counts. */
const LINE = /^(\S*?[^\s:])(?: ([a-z](?:\S*[^\s:])?))?[ :]+(\d+)(?:,\d+)*(?: ?\/ ?| )(\d+)(?:,\d+)*(?: (.*))?$/i;
/** "mask 1" in two words, before both numbers. */
const SPACED_MASK = /^(\S+ (?:mask|colou?r)) ([\da-d])(?=[ :]+\d+[ /]+\d)/i;
const MASK = /(?:^|:)(?:mask|colou?r)[-_:]?([\da-d])(?:colou?r)?$/;
/** A name may hold a #, as in LEF. */
const BEFORE_COMMENT = /^\s*[^\s#;]\S*[^#]*/;

const HOW = 'Write the name, the purpose, the layer and the datatype, one layer a line: M1 drawing 19 0';
const PURPOSES = 'The purposes are drawing, mask1 to mask4, conflict and trim.';

interface Row {
  name: string;
  purpose: string;
  mask: number;
  gds: GdsLayer;
  place: string;
}

/**
 * Lines of "name purpose layer datatype", "name layer datatype" or "name layer/datatype". A foundry's map has many
 * layers of no concern, so only the `needed` ones must be understood.
 */
export function readLayerMap(
  source: Source,
  origin: MappedLayer['origin'] = 'map file',
  needed: readonly string[] = [],
): LayerMap {
  const text = byteText(source, 'a layer map', MAX_MAP_BYTES);
  if (isLyp(text)) return lypMap(source.name, text, origin);
  const rows = text.split('\n').flatMap((line, index) => rowsIn(line, () => `${source.name}:${index + 1}`));
  const names = new Set(needed.map((name) => name.toLowerCase()));
  const map = [...groupBy(rows, ({ name }) => name)].flatMap(([name, own]) => {
    const entry = entryOf(own, origin);
    const unclear = own.find(
      (row) => isUnknown(row) && (entry ? isMaskLike(row) : isDrawingLike(row) || names.has(name.toLowerCase())),
    );
    if (unclear) throw new InputError(unclear.place, `"${unclear.purpose}" is no purpose of a layer.`, PURPOSES);
    return entry ?? [];
  });
  if (map.length === 0)
    throw new InputError(`${source.name}:1`, 'it maps no drawn layer.', 'Add lines such as: M1 drawing 19 0');
  return map;
}

/** The names in a .lyp are free captions, so an unknown purpose is no mistake. */
function lypMap(file: string, text: string, origin: MappedLayer['origin']): LayerMap {
  const rows = lypLayers(file, text).map(({ name, purpose, gds, line }): Row => {
    const [word, place] = [purpose.toLowerCase(), `${file}:${line}`];
    if (Math.max(gds.layer, gds.datatype) > 0xffff)
      throw new InputError(place, `${name} is on ${layerKey(gds)}, which GDSII cannot hold.`, 'Correct its source.');
    return { name, purpose: purposeOf(word), mask: maskOf([word], place), gds, place };
  });
  const map = [...groupBy(rows, ({ name }) => name).values()].flatMap((own) => entryOf(own, origin) ?? []);
  if (map.length > 0) return map;
  const remedy = 'In KLayout, give each layer its name in the LEF, such as M1 or M1.drawing, and save it again.';
  throw new InputError(`${file}:1`, 'none of its layers has both a name and a number.', remedy);
}

function maskOf(words: readonly string[], place: string): number {
  const sign = words.map((word) => MASK.exec(word)?.[1]).find(Boolean) ?? '0';
  const mask = /\d/.test(sign) ? Number(sign) : 'abcd'.indexOf(sign) + 1;
  if (mask > MASK_COUNT) throw new InputError(place, `there is no mask ${mask}.`, PURPOSES);
  return mask;
}

const isUnknown = ({ purpose }: Pick<Row, 'purpose'>): boolean =>
  !DRAWN_PURPOSES.includes(purpose) && !MARKER_PURPOSE.test(purpose) && !OTHER_PURPOSE.test(purpose);
const isMaskLike = ({ purpose }: Row): boolean => /^(m[ask]{2,4}|colou?r)[-_]?\d*$/.test(purpose);
const isDrawingLike = ({ purpose }: Row): boolean =>
  !/\d/.test(purpose) && closestWord(purpose, ['drawing']) !== undefined;

/** A layer that has only masks is drawn on datatype 0 of their layer, and a mask that is skipped lies where it usually does. */
function entryOf(rows: readonly Row[], origin: MappedLayer['origin']): MappedLayer | undefined {
  const rank = ({ purpose }: Row): number => DRAWN_PURPOSES.indexOf(purpose);
  const metal = rows.filter((row) => rank(row) >= 0).sort((a, b) => rank(a) - rank(b));
  if (metal.length === 0) return undefined;
  const firstOn = (mask: number): GdsLayer | undefined => metal.find((row) => row.mask === mask)?.gds;
  const drawn = firstOn(0) ?? { layer: metal[0].gds.layer, datatype: 0 };
  const masks = range(metal.reduce((most, { mask }) => Math.max(most, mask), 0)).map(
    (i) => firstOn(i + 1) ?? { layer: drawn.layer, datatype: MASK_1_DATATYPE + i },
  );
  const [conflicts, trim] = ['conflict', 'trim'].map((purpose) => rows.find((row) => row.purpose === purpose)?.gds);
  const taken = new Set(numbersOf({ drawn, masks }).map(layerKey));
  const isNew = ({ gds }: Row): boolean => !taken.has(layerKey(gds)) && !!taken.add(layerKey(gds));
  // Beside "drawing", a purpose such as "net" only marks metal that is drawn already.
  const wires = metal[0].purpose === 'drawing' ? ['drawing'] : WIRE_PURPOSES;
  const alsoOn = metal
    .filter((row) => wires.includes(row.purpose) && isNew(row))
    .map(({ gds, mask }) => ({ ...gds, mask }));
  const unread = rows
    .filter((row) => !MARKER_PURPOSE.test(row.purpose) && isNew(row))
    .map(({ gds, purpose, place }) => ({ ...gds, purpose, place }));
  const entry: MappedLayer = { name: rows[0].name, drawn, masks, conflicts, trim, origin };
  return { ...entry, ...(alsoOn.length > 0 && { alsoOn }), ...(unread.length > 0 && { unread }) };
}

function rowsIn(line: string, placeOf: () => string): Row[] {
  const content = decode(BEFORE_COMMENT.exec(line)?.[0] ?? '')
    .replace(/[\s;]+/g, ' ')
    .trim();
  if (isHeading(content)) return [];
  const place = placeOf();
  const [, name, given, layer, datatype, more = ''] = fieldsOf(content) ?? [];
  const gds = { layer: Number(layer), datatype: Number(datatype) };
  // Two more numbers after a word are another layer, on a line that has lost its end. A third may be part of the name.
  const isAmbiguous = /[a-z]\d* \d+[ /]\d+( |$)/i.test(more) || (given === undefined && /^\d+( |$)/.test(more));
  if (!(Math.max(gds.layer, gds.datatype) <= 0xffff) || isAmbiguous)
    throw new InputError(place, `cannot read "${content.slice(0, 60)}" as a layer.`, HOW);
  // A mask is a purpose, ends a list of them, or is a further column, as in Virtuoso. It holds for the whole line.
  const purposes = (given ?? 'drawing').toLowerCase().split(',');
  const columns = more
    .toLowerCase()
    .replace(/\bmask (?=\d)/, 'mask')
    .split(' ');
  const mask = maskOf([...purposes, ...columns], place);
  return purposes.map((word) => ({ name, purpose: purposeOf(word), mask, gds, place }));
}

/** A line from a spreadsheet has quotes around its fields, or commas between them. */
function fieldsOf(content: string): string[] | null {
  const match = (text: string): string[] | null => LINE.exec(text.replace(SPACED_MASK, '$1$2'));
  const bare = content.replace(/(?<=^|[ ,])"([^"]+)"(?=$|[ ,])/g, '$1');
  return (/^\S+, /.test(bare) ? null : match(bare)) ?? match(bare.replace(/[, ]+/g, ' ').trim());
}

function purposeOf(word: string): string {
  const bare = word.replace(MASK, '').split(':')[0] || 'drawing';
  return Object.entries(SPELLINGS).find(([, form]) => form.test(bare))?.[0] ?? bare;
}

/** A line with no digit and no purpose cannot be meant as a layer. */
const isHeading = (content: string): boolean =>
  !/\d/.test(content) && !DRAWN_PURPOSES.includes(content.toLowerCase().split(/[ ,]/)[1]);

/** Notes on the lines of these layers that are passed over: those of an unknown purpose, and those that hold shapes. */
export function unreadNotes(map: LayerMap, names: readonly string[], present: ReadonlySet<string>): string[] {
  return map.flatMap(({ name, unread = [] }) => {
    const lines = unread
      .filter((line) => names.includes(name) && (isUnknown(line) || present.has(layerKey(line))))
      .map((line) => `"${line.purpose}" on ${layerKey(line)} (${line.place.split(/[/\\]/).at(-1)})`);
    return lines.length > 0 ? `Not taken for metal of ${name}: ${listOf(lines)}. If it is, call it "drawing".` : [];
  });
}
