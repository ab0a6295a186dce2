// What the workbench tells the renderer. Lengths are in model units, but for those of a rules file.
import type { Outcome } from '../../base/errors.ts';
import type { Markers } from '../../check/placement/markers.ts';
import type { AccessOptions, CellAccess } from '../../db/access.ts';
import type { Cell } from '../../db/cell.ts';
import type { CellColoring, Profile, RailMasks } from '../../db/coloring.ts';
import type { Design, Nets } from '../../db/design.ts';
import type { CellEdit } from '../../db/edit.ts';
import type { Move } from '../../db/moves.ts';
import type { Deck } from '../../db/rules.ts';
import type { EdgeSpacing, Site, Technology } from '../../db/technology.ts';
import type { RulesJson } from '../../formats/rules/schema.ts';
import type { PlacementCounts } from '../../report/design/verdict.ts';
import type { History } from '../../store/edit-log.ts';
import type { StoredFile } from '../../store/library-file.ts';

export interface LibraryView {
  path: string;
  files: string[];
  /** With the rules and the layer map. */
  stored: StoredFile[];
  notes: string[];
  deck: Deck;
  rulesJson: RulesJson;
  site: Site;
  technology: Technology;
  /** As imported. */
  cells: Cell[];
  edits: [cell: string, edit: CellEdit][];
  designs: string[];
  history: History;
}

export interface AccessSummary
  extends Pick<CellAccess, 'combinations' | 'conventional' | 'valid' | 'exact' | 'undecided'>, AccessOptions {
  /** The pin with the fewest valid hit points. */
  weakest?: { name: string; valid: number; hitPoints: number };
}

export interface CellResults {
  access: Outcome<AccessSummary>;
  coloring: Outcome<CellColoring>;
}

export interface Analysis {
  /** What it is of. An edit can overtake the call, so that need not be what the caller had. */
  edits: LibraryView['edits'];
  rails: RailMasks;
  edgeSpacing: EdgeSpacing[];
  /** One profile of each edge type. */
  profiles: [type: string, profile: Profile][];
  /** In the library's order. */
  cells: CellResults[];
}

/** What a command, an undo or a redo changed. */
export interface Update {
  label?: string;
  history: History;
  cells?: [cell: string, edit: CellEdit | null][];
  design?: { name: string; moves: Move[] };
  /** After a change of rules, which can change everything. */
  library?: LibraryView;
  /** After a change of files, when it is as good as another library. */
  reopened?: LibraryView;
  /** What was asked for and not done. */
  warnings?: string[];
}

export interface DesignCheck extends Markers {
  masters: Pick<PlacementCounts, 'faultyMasters' | 'limitedMasters'>;
}

export interface DesignView {
  name: string;
  notes: string[];
  /** It has wiring or ports, which only the check of the whole design judges. */
  isWired: boolean;
  /** As in its file, but that the rows face as an export turns them. */
  design: Omit<Design, 'nets' | 'routing'> & { nets: Record<keyof Nets, number[]> };
  netNames: string[];
  moves: Move[];
}
