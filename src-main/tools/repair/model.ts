// The cures for a native conflict or a mask error. A spread or a reroute is geometry; a cut or a stitch is a mark that the cell carries.
import { nm } from '../../base/text.ts';
import type { AccessMethod } from '../../db/access.ts';
import type { CellGeometry } from '../../db/cell.ts';
import type { CellDevices } from '../../db/circuit.ts';
import type { RailMasks } from '../../db/coloring.ts';
import type { CellEdit } from '../../db/edit.ts';
import type { MaskTerms } from '../../db/masks.ts';
import type { Rules } from '../../db/rules.ts';
import type { Technology } from '../../db/technology.ts';
import type { Point, Rect } from '../../geometry/rect.ts';
import type { Margins } from '../../solve/clearance/margins.ts';

/** In the order in which a repair tries them. */
export const CURE_KINDS = ['spread', 'cut', 'stitch', 'reroute'] as const;
export type CureKind = (typeof CURE_KINDS)[number];

/** SADP has no stitches. */
export const SADP_CURES: readonly CureKind[] = ['spread', 'cut'];

/** LELE has no trim mask to cut with. */
export const LELE_CURES: readonly CureKind[] = ['spread', 'stitch'];

export const CURE_TITLES: Record<CureKind, string> = {
  spread: 'Spread',
  cut: 'Merge and cut',
  stitch: 'Stitch (LELE, not SADP)',
  reroute: 'Redraw',
};

export interface Cure {
  kind: CureKind;
  /** The names of the features that it separates, splits or draws again. */
  features: string[];
  /** A length: how far metal moves, the edge that a cut exposes to overlay, the overlap of a stitch, or the new wire. */
  cost: number;
  /** The metal that comes or goes, the cuts, or the overlap. */
  where: Rect[];
  /** How many native conflicts go. None, if it is made for SADP's masks. */
  cured: number;
}

export interface OfferedCure extends Cure {
  edit: CellEdit;
  /** Under SADP, if it leaves no conflict: the errors that the cell's masks then have. */
  maskErrors?: number;
}

export interface CellRepair {
  /** Native conflicts. */
  before: number;
  after: number;
  cures: Cure[];
  edit: CellEdit;
  /** Of its SADP masks, if it is judged by them and ends without a conflict. */
  maskErrors?: BeforeAndAfter;
  redraw?: Redraw;
  /** Why a cell that was to be redrawn is not. */
  reason?: string;
}

export type BeforeAndAfter = [before: number, after: number];

/** What drawing a cell again has changed. */
export interface Redraw {
  /** Those with new metal. */
  nets: string[];
  /** On the pin and access layers, without the rails. */
  wireLength: BeforeAndAfter;
  /** Wires on the access layer. */
  jumpers: BeforeAndAfter;
  contacts: BeforeAndAfter;
  /** The valid ones, of all pins that need a via. */
  hitPoints: BeforeAndAfter;
}

/** How far a layer reaches past a contact: on all sides, and on two opposite ones. */
export interface Enclosure {
  around: number;
  along: number;
}

/** What a library's contacts on one conductor keep to. */
export interface LandingRules {
  enclosure: Enclosure;
  /** From other conductors. */
  spacing: number;
  /** By GDSII layer: its margin around the contacts if it holds them all, or its distance if it meets none. */
  inside: Record<string, number>;
  outside: Record<string, number>;
}

/** No LEF has rules for contacts, so they are what the library's own contacts keep to. */
export interface ContactRules {
  size: Point;
  /** Side by side, and between corners. */
  spacing: number;
  cornerSpacing: number;
  /** By the pin layer. */
  enclosure: Enclosure;
  /** By the layer that it lands on. */
  landings: Record<string, LandingRules>;
}

/** What a cell has under its metal. */
export interface Underlayers extends CellDevices {
  /** All of its GDSII layers there, by number. */
  layers: Record<string, Rect[]>;
  /** By contact layer. */
  contactRules: Record<string, ContactRules>;
}

/** What `--repair` did to a library. It lists the cells that had native conflicts or mask errors, or that a reroute was tried on. */
export interface LibraryRepair {
  kinds: CureKind[];
  cells: (Omit<CellRepair, 'edit'> & { name: string })[];
}

export const costText = ({ kind, cost }: Pick<Cure, 'kind' | 'cost'>): string =>
  `${nm(cost)} ${{ spread: 'moved', cut: 'of edge exposed', stitch: 'of overlap', reroute: 'of new wire' }[kind]}`;

export interface RepairInput {
  cell: CellGeometry;
  rules: Rules;
  technology: Technology;
  /** Of the whole library. */
  margins: Margins;
  /** Undefined if they are not known. */
  contacts?: Rect[];
  rails: RailMasks;
  /** The one under which the cell is to keep its access. */
  method: AccessMethod;
  /** Given if the cell is judged by SADP's mask step. */
  maskTerms?: MaskTerms;
}

export interface RerouteInput extends RepairInput {
  underlayers: Underlayers;
  /** Whether cuts may be chosen in the same search. */
  mayCut: boolean;
  /** Whether edges may then move for SADP's masks. */
  maySpread?: boolean;
  /** Given if the other cures leave nothing but mask errors. The search is then short, and adds no jumper. */
  maskErrors?: BeforeAndAfter;
}
