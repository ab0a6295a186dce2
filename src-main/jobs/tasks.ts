// The work that runs in the pool. A task's input is all that its result depends on, and a result is handed back only
// when the checker finds just the faults that it reports. A worker loads an engine when a task first needs it.
import { checkPattern } from '../check/pattern.ts';
import type { SpacingTerms } from '../engines/clearance/spacing.ts';
import type { AbuttingCell } from '../engines/coloring/abutment.ts';
import { analyseAccess } from '../engines/pin-access/index.ts';
import { solvePicks } from '../engines/pin-access/pick.ts';
import type { PromotionInput } from '../engines/promote/index.ts';
import type { RepairInput } from '../engines/repair/patient.ts';
import type {
  AccessMethod,
  AccessOptions,
  AccessPattern,
  AccessPick,
  CellAccess,
  PickResult,
  Promotion,
} from '../model/access.ts';
import type { CellGeometry } from '../model/cell.ts';
import { flatDrawing } from '../model/circuit.ts';
import type { DeviceStack, Drawing } from '../model/circuit.ts';
import type { Abutment, CellCandidates, CellPatterns, LibraryTerms } from '../model/coloring.ts';
import { marksOf } from '../model/cures.ts';
import type { CellRepair, CureKind, OfferedCure } from '../model/cures.ts';
import type { DsaPlan, DsaRules, EbeamPlan, EbeamRules, LineRules } from '../model/cuts.ts';
import type { Polygon } from '../model/decomposition.ts';
import type { Outcome } from '../model/errors.ts';
import type { Rect } from '../model/geometry.ts';
import type { Sheet } from '../model/masks.ts';
import type { MigratedCell, MigrateInput } from '../model/migration.ts';
import { paintLayer } from '../model/paint.ts';
import type { AccessRules, ColorRules } from '../model/rules.ts';
import type { SatpPlan, SatpRules } from '../model/satp.ts';
import type { Site } from '../model/technology.ts';
import type { MilpSolver } from '../solve/milp.ts';

const glpkSolver = async (): Promise<MilpSolver> => (await import('../solve/glpk.ts')).loadGlpk();
const highsSolver = async (): Promise<MilpSolver> => (await import('../solve/highs.ts')).loadHighs();

type CutsInput<Rules> = { sheet: Sheet; rules: Rules & LineRules & { timeLimit?: number } };

export const tasks = {
  async patterns({ cell, rules }: { cell: CellGeometry; rules: ColorRules }): Promise<CellPatterns> {
    const { analysePatterns } = await import('../engines/coloring/patterns.ts');
    return analysePatterns(cell, rules);
  },

  async candidates({
    cell,
    rules,
    terms,
  }: {
    cell: CellGeometry;
    rules: ColorRules;
    terms: LibraryTerms;
  }): Promise<CellCandidates> {
    const { checkColoring } = await import('../check/coloring.ts');
    const { analyseCandidates } = await import('../engines/coloring/candidates.ts');
    const { analysePatterns } = await import('../engines/coloring/patterns.ts');
    const graph = analysePatterns(cell, rules);
    const result = analyseCandidates(graph, cell.width, terms);
    result.candidates.forEach((masks, i) => {
      const painted = paintLayer(
        cell,
        rules.layer,
        graph.patterns.map(({ rects }, pattern) => ({ rects, mask: masks[pattern] })),
      );
      const found = checkColoring(painted, rules, marksOf(cell, 'stitch').length > 0).findings.filter(
        ({ rule }) => rule !== 'views' && rule !== 'pins.stitchOverlap',
      );
      const summary = (list: readonly { native?: boolean }[]): string =>
        `${list.length} faults, ${list.filter(({ native }) => native).length} of them native`;
      if (summary(found) !== summary(result.conflicts[i])) {
        throw new Error(`the colouring has ${summary(result.conflicts[i])}, but the checker finds ${summary(found)}`);
      }
    });
    return result;
  },

  async repair(input: RepairInput & { kinds: CureKind[] }): Promise<CellRepair> {
    const { repairCell } = await import('../engines/repair/index.ts');
    return repairCell(input, input.kinds);
  },

  async cures(input: RepairInput & { around: Rect[] }): Promise<OfferedCure[]> {
    const { curesFor } = await import('../engines/repair/index.ts');
    return curesFor(input, input.around);
  },

  async abutment(input: {
    cells: AbuttingCell[];
    site: Site;
    edgeDepth: number;
    rules: ColorRules;
    technology: SpacingTerms;
    wiring?: AccessRules;
  }): Promise<Abutment> {
    const { analyseAbutment } = await import('../engines/coloring/abutment.ts');
    return analyseAbutment(input.cells, input.site, input.edgeDepth, input.rules, input.technology, input.wiring);
  },

  async access({
    cell,
    rules,
    options,
  }: {
    cell: CellGeometry;
    rules: AccessRules;
    options: AccessOptions;
  }): Promise<CellAccess> {
    const solver = options.engine === 'milp' ? await glpkSolver() : undefined;
    const result = analyseAccess(cell, rules, { ...options, solver });
    requireLegal(cell, result.patterns, rules);
    return result;
  },

  picks(input: { cell: CellGeometry; rules: AccessRules; method: AccessMethod; picks: AccessPick[] }): PickResult {
    const result = solvePicks(input.cell, input.rules, input.method, input.picks);
    requireLegal(input.cell, result.pattern ? [result.pattern] : [], input.rules);
    return result;
  },

  async promote(input: PromotionInput): Promise<Outcome<Promotion>> {
    const { findPromotion } = await import('../engines/promote/index.ts');
    return findPromotion(input);
  },

  async migrate({
    drawing,
    stack,
    ...input
  }: MigrateInput & { drawing: Drawing; stack: DeviceStack }): Promise<MigratedCell> {
    const { checkMigrated } = await import('../check/circuit/index.ts');
    const { migrateCell } = await import('../engines/migrate/index.ts');
    const cell = migrateCell(input, await highsSolver());
    const { circuit, rules, scale } = input;
    const [fault] = checkMigrated({
      drawn: drawing,
      stack,
      migrated: flatDrawing(cell),
      pins: circuit.pins,
      rules,
      scale,
    });
    if (fault) throw new Error(`the checker rejects the new layout (${fault.message})`);
    return cell;
  },

  async dsaIlp({ sheet, rules }: CutsInput<DsaRules>): Promise<DsaPlan> {
    const { solveDsaIlp } = await import('../engines/cuts/dsa-ilp.ts');
    const { linesOf } = await import('../engines/cuts/lines.ts');
    const lines = linesOf(sheet, rules.tracks, rules.maxExtension);
    return solveDsaIlp(lines, rules, await highsSolver(), rules.timeLimit);
  },

  async ebeamIlp({ sheet, rules }: CutsInput<EbeamRules>): Promise<EbeamPlan> {
    const { solveEbeamIlp } = await import('../engines/cuts/ebeam-ilp.ts');
    const { linesOf } = await import('../engines/cuts/lines.ts');
    const lines = linesOf(sheet, rules.tracks, rules.maxExtension);
    return solveEbeamIlp(lines, rules, await highsSolver(), rules.timeLimit);
  },

  async satp({ features, rules }: { features: Polygon[]; rules: SatpRules }): Promise<SatpPlan> {
    const { planSatp } = await import('../engines/decompose/satp/index.ts');
    if (rules.timeLimit === undefined) return planSatp(features, rules);
    const solver = await highsSolver();
    let left = rules.timeLimit;
    return planSatp(features, rules, (milp) => {
      if (left <= 0) return { status: 'unknown' };
      const start = performance.now();
      const result = solver(milp, left);
      left -= (performance.now() - start) / 1000;
      return result;
    });
  },
};

function requireLegal(cell: CellGeometry, patterns: readonly AccessPattern[], rules: AccessRules): void {
  const [fault] = patterns.flatMap((pattern) => checkPattern(cell, pattern, rules));
  if (fault) throw new Error(`the checker rejects one of its patterns (${fault.message})`);
}

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;
