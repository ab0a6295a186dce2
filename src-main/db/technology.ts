import type { Point } from '../geometry/rect.ts';
import type { Clearance } from '../geometry/spacing.ts';
import type { Shape } from './cell.ts';
import type { LayerRules } from './layer-rules.ts';

export type Direction = 'horizontal' | 'vertical';

export interface Layer {
  name: string;
  type: 'routing' | 'cut' | 'other';
  /** What another type of layer is for, if Sidewall has a use for it. */
  purpose?: 'implant' | 'overlap' | 'nwell' | 'pwell';
  masks?: number;
  direction?: Direction;
  width?: number;
  /** The least width of a wire that runs against `direction`. */
  wrongWayWidth?: number;
  /** The least space between two shapes; on a cut layer, between edges unless `centreToCentre`. */
  spacing?: number;
  centreToCentre?: boolean;
  /** The least space between two shapes on one mask. */
  sameMaskSpacing?: number;
  /** The least space between two facing line ends. */
  endSpacing?: number;
  /** In square model units. */
  minArea?: number;
  pitch?: Point;
  offset?: Point;
  /** LEF58_PITCH: tracks `pitch` apart in each row, the first and the last `edge` from the row's border. */
  rowTracks?: { pitch: number; edge: number };
  /** How far a routed wire runs past its end, if not half its width. */
  wireExtension?: number;
  /** All of them; the lengths above are those of an ordinary wire. */
  rules: LayerRules;
}

/** A NONDEFAULTRULE: by layer, the sizes of the wires that follow it. */
export interface WireRule {
  name: string;
  layers: { layer: string; width?: number; extension?: number }[];
}

/** A via given by the parameters of a VIARULE. */
export interface ViaArray {
  /** Bottom metal, cut, top metal. */
  layers: string[];
  size: Point;
  spacing: Point;
  /** Of the bottom and the top metal. */
  enclosures: Point[];
  offsets: Point[];
  origin: Point;
  rows: number;
  columns: number;
  pattern?: string;
}

export interface Via {
  name: string;
  /** About the via's origin. */
  shapes: Shape[];
  /** What a generated via was made from. */
  array?: ViaArray;
}

export interface Site {
  name: string;
  width: number;
  height: number;
}

/** The least distance between two cell edges of these types. */
export interface EdgeSpacing {
  a: string;
  b: string;
  spacing: number;
  /** Only that very distance is forbidden. */
  exact?: true;
  exceptAbutted?: true;
}

export interface Technology {
  /** From the bottom up. */
  layers: Layer[];
  vias: Via[];
  sites: Site[];
  /** The manufacturing grid, or else the database unit. */
  grid: number;
  edgeSpacing: EdgeSpacing[];
  clearance: Clearance;
  wireRules: WireRule[];
  /** The names of the rules outside any layer that are not read. */
  unreadRules: string[];
}

export type Layers = ReadonlyMap<string, Layer>;

export const layersByName = ({ layers }: Pick<Technology, 'layers'>): Layers =>
  new Map(layers.map((layer) => [layer.name, layer]));

export const layerNamed = (technology: Technology, name: string): Layer | undefined =>
  technology.layers.find((layer) => layer.name === name);

/** The edge types that Sidewall writes. Others are the user's. */
export const isOwnEdgeType = (name: string | undefined): boolean => /^SW\d+$/.test(name ?? '');

/** Those that an earlier export has left in the table are of other colourings, and of other numbers. */
export const withoutOwnEdgeTypes = (technology: Technology): Technology => ({
  ...technology,
  edgeSpacing: technology.edgeSpacing.filter(({ a }) => !isOwnEdgeType(a)),
});

/** The technology with the number of masks that the rules give the pin layer, if they give one. */
export const withPinMasks = (
  technology: Technology,
  { layer, masks }: { layer: string; masks?: number },
): Technology =>
  masks === undefined
    ? technology
    : { ...technology, layers: technology.layers.map((one) => (one.name === layer ? { ...one, masks } : one)) };
