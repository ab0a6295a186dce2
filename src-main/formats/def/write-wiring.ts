// Writes signal wiring into a DEF, with the vias and the tracks that it needs. All else keeps its bytes.
import { groupBy, remember } from '../../base/collections.ts';
import type { Shape } from '../../db/cell.ts';
import { metalOfSegment } from '../../db/net-wiring.ts';
import type { NetWiring, Patch, Segment, ViaUse } from '../../db/net-wiring.ts';
import type { Patterning } from '../../db/patterning.ts';
import type { Tracks } from '../../db/routing.ts';
import { layersByName } from '../../db/technology.ts';
import type { Layer, Layers, Technology, Via, WireRule } from '../../db/technology.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import { insertAt } from '../splice.ts';
import type { Edit } from '../splice.ts';
import { stackOf } from '../via.ts';
import type { Def } from './def.ts';
import { recordOf } from './patterning.ts';
import { Scanner } from './scanner.ts';
import type { WiringState } from './shape-reader.ts';
import type { WiredDef } from './stated-wiring.ts';
import { lineStart, newlineOf, replace, wholeLines, withEdits } from './write.ts';

export interface WiringChanges {
  /** By net: what takes the place of its routed wiring. */
  routed: ReadonlyMap<number, NetWiring>;
  /** By net: what takes the place of all its FIXED and COVER wiring. */
  fixed: ReadonlyMap<number, Partial<Record<WiringState, NetWiring>>>;
  /** Their names are in neither the LEF nor the DEF. */
  newVias: readonly Via[];
  /** What takes the place of each of the design's tracks, and then any further ones. */
  tracks: readonly (readonly Tracks[])[];
  /** What the wiring was routed with. Without it, the DEF's record stays as it is. */
  patterning?: Patterning;
}

export function writeWiring(def: WiredDef, technology: Technology, changes: WiringChanges, more: Edit[] = []): Buffer {
  const layers = layersByName(technology);
  return withEdits(def, [
    ...recordEdits(def, changes),
    ...trackEdits(def, changes),
    ...viaEdits(def, changes.newVias),
    ...netEdits(def, layers, changes),
    ...more,
  ]);
}

/** The statements that DEF has after TRACKS, in their order, as far as NETS. */
const AFTER_TRACKS =
  'GCELLGRID VIAS STYLES NONDEFAULTRULES REGIONS COMPONENTMASKSHIFT COMPONENTS PINS PINPROPERTIES BLOCKAGES SLOTS FILLS SPECIALNETS NETS'.split(
    ' ',
  );

export function insertBefore(
  { statements, bytes }: Def,
  keywords: readonly string[],
  lines: readonly string[],
): Edit[] {
  const next = statements.find(({ keyword }) => keywords.includes(keyword));
  return next ? [insertAt(next.start, lines.map((line) => line + newlineOf(bytes)).join(''))] : [];
}

function recordEdits(def: Def, { patterning }: WiringChanges): Edit[] {
  if (!patterning) return [];
  const { bytes, record, propertiesEnd } = def;
  const text = recordOf(patterning);
  if (record) return [text ? replace(record.span, text) : replace(wholeLines(bytes, record.span), '')];
  if (!text) return [];
  if (propertiesEnd !== undefined) return [insertAt(lineStart(bytes, propertiesEnd), `    ${text}${newlineOf(bytes)}`)];
  const section = ['PROPERTYDEFINITIONS', `    ${text}`, 'END PROPERTYDEFINITIONS'];
  return insertBefore(def, ['DIEAREA', 'ROW', 'TRACKS', ...AFTER_TRACKS], section);
}

/** A statement for several layers becomes one for each, if any of them changes. */
function trackEdits(def: Def, { tracks }: WiringChanges): Edit[] {
  const { unit, trackSpans } = def;
  const line = ({ layer, across, start, count, step, mask, sameMask }: Tracks): string => {
    const masks = mask ? ` MASK ${mask}${sameMask ? ' SAMEMASK' : ''}` : '';
    return `TRACKS ${'XY'[across]} ${start / unit} DO ${count} STEP ${step / unit}${masks} LAYER ${layer} ;`;
  };
  const changed = [...groupBy(trackSpans.keys(), (i) => trackSpans[i][0]).values()].flatMap((indices) => {
    if (indices.every((i) => tracks[i][0] === def.tracks[i])) return [];
    const lines = indices.flatMap((i) => tracks[i].map(line));
    return replace(trackSpans[indices[0]], lines.join(newlineOf(def.bytes)));
  });
  return [...changed, ...insertBefore(def, AFTER_TRACKS, tracks.slice(trackSpans.length).flat().map(line))];
}

export function viaEdits(def: Def, newVias: readonly Via[]): Edit[] {
  if (newVias.length === 0) return [];
  const rectText = ({ layer, mask }: Shape, rect: Rect): string => {
    const [x0, y0, x1, y1] = rect.map((length) => length / def.unit);
    return ` + RECT ${layer}${mask ? ` + MASK ${mask}` : ''} ( ${x0} ${y0} ) ( ${x1} ${y1} )`;
  };
  const items = newVias.map(
    ({ name, shapes }) =>
      `    - ${name}${shapes.flatMap((shape) => shape.rects.map((rect) => rectText(shape, rect))).join('')} ;`,
  );
  const section = def.statements.find(({ keyword }) => keyword === 'VIAS');
  if (!section) return insertBefore(def, AFTER_TRACKS.slice(1), [`VIAS ${items.length} ;`, ...items, 'END VIAS']);
  return itemsAdded(def, section.start, items);
}

/** At the head of the section that starts there. */
export function itemsAdded(def: Def, section: number, items: readonly string[]): Edit[] {
  const scanner = new Scanner(def, section);
  scanner.skip();
  const { start } = scanner;
  const total = scanner.count() + items.length;
  scanner.expect(';');
  return [replace([start, scanner.previousEnd], [`${total} ;`, ...items].join(newlineOf(def.bytes)))];
}

function netEdits(def: WiredDef, layers: Layers, { routed, fixed }: WiringChanges): Edit[] {
  const { wiring, fixedWiring, netEnds } = def;
  const newline = `${newlineOf(def.bytes)}      `;
  const writer = new PathWriter(def, layers);
  const edits: Edit[] = [];
  for (let i = 0; i < wiring.length; i += 3)
    if ((fixedWiring.has(wiring[i + 1]) ? fixed : routed).has(wiring[i]))
      edits.push(replace([wiring[i + 1], wiring[i + 2]], ''));
  for (const net of new Set([...fixed.keys(), ...routed.keys()])) {
    for (const [state, own] of Object.entries({ ...fixed.get(net), ROUTED: routed.get(net) })) {
      const paths = own ? writer.pathsOf(own, def.stated.netRules.get(net)) : [];
      if (paths.length > 0) edits.push(insertAt(netEnds[net], `${newline}+ ${state} ${paths.join(`${newline}NEW `)}`));
    }
  }
  return edits;
}

const maskText = (mask: number | undefined): string => (mask ? ` MASK ${mask}` : '');

class PathWriter {
  private readonly unit: number;
  private readonly rules: readonly WireRule[];
  private readonly layers: Layers;
  private readonly bottoms = new Map<Via, string>();

  constructor({ unit, stated }: WiredDef, layers: Layers) {
    this.unit = unit;
    this.rules = stated.rules;
    this.layers = layers;
  }

  pathsOf({ segments, vias, patches }: NetWiring, rule: WireRule | undefined): string[] {
    return [
      ...segments.map((segment) => this.segment(segment, rule)),
      ...vias.map((via) => this.via(via)),
      ...patches.map((patch) => this.patch(patch)),
    ];
  }

  private point([x, y]: Point, extension?: number): string {
    return `( ${x / this.unit} ${y / this.unit}${extension === undefined ? '' : ` ${extension / this.unit}`} )`;
  }

  /** A DEF wire has the width of some rule, and a length. Any other is written as the rectangle that it covers. */
  private segment(segment: Segment, netRule: WireRule | undefined): string {
    const { from, to, extensions, mask } = segment;
    const layer = this.layers.get(segment.layer)!;
    const fits = (rule: WireRule | undefined): boolean => sizesUnder(rule, layer, segment).width === segment.width;
    const rule = [netRule, undefined, ...this.rules].find(fits);
    if (!fits(rule) || (from[0] === to[0] && from[1] === to[1]))
      return this.patch({ layer: layer.name, at: from, rect: metalOfSegment(segment, layer), mask });
    const taper = rule === netRule ? '' : rule ? ` TAPERRULE ${rule.name}` : ' TAPER';
    const { extension: usual } = sizesUnder(rule, layer, segment);
    const [first, last] = extensions.map((extension) => (extension === usual ? undefined : extension));
    return `${layer.name}${taper} ${this.point(from, first)}${maskText(mask)} ${this.point(to, last)}`;
  }

  private via({ via, orientation = 'N', at, masks }: ViaUse): string {
    const layer = remember(this.bottoms, via, () => stackOf(via.shapes, this.layers)[0].name);
    const digits = masks?.some(Boolean)
      ? ` MASK ${masks
          .toReversed()
          .map((mask) => mask.toString(16))
          .join('')}`
      : '';
    return `${layer} ${this.point(at)}${digits} ${via.name}${orientation === 'N' ? '' : ` ${orientation}`}`;
  }

  private patch({ layer, at, rect, mask }: Patch): string {
    const corners = rect.map((length, i) => (length - at[i % 2]) / this.unit);
    return `${layer} ${this.point(at)}${maskText(mask)} RECT ( ${corners.join(' ')} )`;
  }
}

/** What a reader takes for this segment's width and extensions. Readers differ on the extension of a widened wire. */
function sizesUnder(
  rule: WireRule | undefined,
  layer: Layer,
  { from, to }: Segment,
): { width: number; extension?: number } {
  const own = rule?.layers.find((sizes) => sizes.layer === layer.name);
  const { width = 0, extension = width / 2 } = own ?? { width: layer.width, extension: layer.wireExtension };
  const isWrongWay = layer.direction === (from[1] === to[1] ? 'vertical' : 'horizontal');
  const least = isWrongWay ? (layer.wrongWayWidth ?? 0) : 0;
  return least > width ? { width: least } : { width, extension };
}
