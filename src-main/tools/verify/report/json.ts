// The report of `check`.
import { compact, unique } from '../../../base/collections.ts';
import { plural } from '../../../base/text.ts';
import type { DoubledFigures } from '../../../check/doubling/cuts.ts';
import type { LibraryVerdict } from '../../../check/library/library.ts';
import type { Library } from '../../../db/library.ts';
import type { MethodFigures, Patterning } from '../../../db/patterning.ts';
import type { Deck } from '../../../db/rules.ts';
import { verdictOf } from '../../../db/verdict.ts';
import type { Judgement } from '../../../db/verdict.ts';
import { cellViolationJson, designViolationJson, isLimit } from '../../../db/violation.ts';
import type { CellViolationJson, DesignViolationJson } from '../../../db/violation.ts';
import type { Def } from '../../../formats/def/def.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import { givenJson, placementFigures, violationCount } from '../../../report/design/json.ts';
import type { GivenJson, JudgedDesign, PlacementFigures } from '../../../report/design/json.ts';
import { masksJson } from '../../../report/design/masks.ts';
import type { MasksJson } from '../../../report/design/masks.ts';
import { totalFigures } from '../../../report/design/methods.ts';
import { maskLimits } from '../../../report/design/verdict.ts';
import { deckJson, layersJson } from '../../../report/library/json.ts';
import type { InputsJson, Provenance } from '../../../report/library/json.ts';

/** What was checked below the metal. */
export interface CircuitCounts {
  /** Cells, if a netlist was given. */
  compared?: number;
  equal?: number;
  /** Of a library in the MOL stack, whose shape rules were applied. */
  molTracks?: number;
}

export interface CheckReport extends Judgement, InputsJson {
  /** The verdict is clean. */
  passed: boolean;
  allowNative: boolean;
  checked: number;
  violations: CellViolationJson[];
  nativeConflicts: CellViolationJson[];
  /** Trim cuts, and stitches where they are allowed. One that breaks a rule is also a violation. */
  cuts: number;
  stitches: number;
  circuits?: CircuitCounts;
  /** For a design. Its `findings` are its own; those of the masters are above, once for each master. */
  design?: PlacementFigures &
    MasksJson &
    Partial<Patterning> &
    Partial<DoubledFigures> &
    MethodFigures & {
      name: string;
      instances: number;
      unrouted: number;
      findings: DesignViolationJson[];
      given: GivenJson;
      /** The method's figures of each patterned layer. */
      byLayer?: (MethodFigures & { layer: string })[];
    };
}

export type CheckedLibrary = LibraryVerdict & Pick<CheckReport, 'circuits'>;
export type CheckedDesign = JudgedDesign & { def: Def; doubling?: DoubledFigures };
export type CheckInputs = Provenance & { library: Library; deck: Deck };

/** `waivers` have been applied to the library and the design. */
export function checkReport(
  { checked, violations, nativeConflicts, cuts, stitches, circuits, ...remarks }: CheckedLibrary,
  { files, deck, layouts, notes, library }: CheckInputs,
  allowNative: boolean,
  waivers: Waivers,
  placed?: CheckedDesign,
): CheckReport {
  const design = placed && designJson(placed, library);
  const limits = violations.filter(isLimit).length;
  const verdict = verdictOf(
    violations.length - limits + (design ? violationCount(design) : 0),
    limits +
      (allowNative ? 0 : nativeConflicts.length) +
      (design ? design.unrouted + design.given.count + maskLimits(design).length : 0),
  );
  return {
    ...waivers.judgement(verdict, unique([...remarks.unchecked, ...(placed?.verdict.unchecked ?? [])])),
    passed: verdict === 'clean',
    allowNative,
    checked,
    cuts,
    stitches,
    circuits,
    files,
    deck: deckJson(deck),
    layers: layersJson(layouts?.map),
    notes: [...notes, ...remarks.notes, ...(placed?.def.notes ?? [])],
    design,
    violations: violations.map(cellViolationJson),
    nativeConflicts: nativeConflicts.map(cellViolationJson),
  };
}

function designJson(placed: CheckedDesign, { cells }: Library): CheckReport['design'] {
  const { violations, conflicts, accessConflicts, unrouted, patterning, figures } = placed.verdict;
  return {
    name: placed.design.name,
    instances: placed.design.instances.length,
    ...placementFigures(placed, cells),
    ...patterning,
    ...totalFigures([...figures.values()]),
    ...(figures.size > 0 && { byLayer: [...figures].map(([layer, own]) => ({ layer, ...own })) }),
    ...placed.doubling,
    unrouted: unrouted.count,
    given: givenJson(placed.verdict),
    ...masksJson(placed.verdict),
    findings: [violations, conflicts, accessConflicts, unrouted].flatMap(({ listed }) =>
      listed.map(designViolationJson),
    ),
  };
}

/** The verdict's grounds in a few words. */
export function checkGrounds(report: CheckReport): string {
  const { checked, violations, nativeConflicts, allowNative, design, waived } = report;
  const excused = allowNative && nativeConflicts.length > 0 ? ', excused' : '';
  return compact([
    plural(checked, 'cell'),
    plural(violations.length + (design ? violationCount(design) : 0), 'violation'),
    !!design?.unrouted && `${plural(design.unrouted, 'net')} without wiring`,
    !!design?.given.count && `${plural(design.given.count, 'violation')} that no router can mend`,
    ...maskLimits(design ?? {}),
    plural(nativeConflicts.length, 'native conflict') + excused,
    waived.length > 0 && `${plural(waived.length, 'violation')} waived`,
  ]).join(', ');
}

/** Shapes without a mask are in no conflict, so a count of none says nothing of them. */
export const lacksMasks = ({ violations }: CheckReport): boolean => violations.some(({ rule }) => rule === 'uncolored');
