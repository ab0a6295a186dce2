// The exported LEF and GDSII, and the proof that they are what was meant.
import { groupBy, once } from '../../base/collections.ts';
import { isOwnFault } from '../../base/errors.ts';
import type { LibraryVerdict } from '../../check/library/library.ts';
import { allShapes, marksOf } from '../../db/cell.ts';
import type { Cell } from '../../db/cell.ts';
import { exportedConflicts } from '../../db/coloring.ts';
import type { Preparation } from '../../db/preparation.ts';
import { isOwnEdgeType, withPinMasks } from '../../db/technology.ts';
import type { CellViolation } from '../../db/violation.ts';
import { writeLibraryGds } from '../../formats/gds/write-library.ts';
import { writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import { writeLef } from '../../formats/lef/write.ts';
import type { Source } from '../../formats/source.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { verifyLibrary } from '../../runtime/library/verify.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';

export function renderLibrary(
  { lef, layouts, library }: LoadedLibrary,
  { cells, edgeSpacing, deck }: Preparation,
): Outputs {
  const written = writeLef(lef, {
    technology: { ...withPinMasks(library.technology, deck.rules.pins), edgeSpacing },
    cells: cells.map(({ exported }) => exported),
  });
  const outputs = { 'tech.lef': written.tech, 'cells.lef': written.cells };
  if (!layouts) return outputs;
  const { layer } = deck.rules.pins;
  const masked = cells.flatMap(({ exported: cell, coloring: { value } }) =>
    value ? { cell, markers: exportedConflicts(value).map(({ where }) => ({ layer, rect: where })) } : [],
  );
  return {
    ...outputs,
    'cells.gds': writeLibraryGds(layouts, masked),
    'layers.map': writeLayerMap(layouts.map),
    'layers.lyp': writeLayerProperties(layouts.map),
  };
}

/** Reads the outputs back and checks them as `check` would. For a design, only the masters that are `used` are checked. */
export function verifyOutputs(
  outputs: Outputs,
  preparation: Preparation,
  used?: ReadonlySet<string>,
): LoadedLibrary & { verdict: LibraryVerdict } {
  const sources = (...names: string[]): Source[] =>
    names.filter((name) => name in outputs).map((name) => ({ name, bytes: Buffer.from(outputs[name]) }));
  const [lef, gds, [layerMap]] = [sources('tech.lef', 'cells.lef'), sources('cells.gds'), sources('layers.map')];
  const loaded = loadLibrary({ lef, gds, layerMap, rules: 'auto' }, preparation.deck);
  const verdict = verifyCells(loaded, used);
  const cells = preparation.cells.filter(({ imported }) => used?.has(imported.name) ?? true);
  requireNoNewViolations(verdict, loaded, { cells }, used);
  return { ...loaded, verdict };
}

/** Which of the `used` cells meet is left to their design's check. */
export function verifyCells(loaded: LoadedLibrary, used?: ReadonlySet<string>): LibraryVerdict {
  const cells = loaded.library.cells.filter(({ name }) => used?.has(name) ?? true);
  return verifyLibrary({ ...loaded, library: { ...loaded.library, cells } }, { mayStitch, edges: !used });
}

export const mayStitch = (cell: Cell): boolean => marksOf(cell, 'stitch').length > 0;

/** The rules that a choice of masks can break. The others are of the shapes alone. */
const MASK_RULES = /^(uncolored|stitch|mask|rails|cut|pattern|(pins|via|access)\..*)$/;

/**
 * An export may have only the violations that come from its input or from the user's edits. Any other is a fault in
 * Sidewall, and stops it. `verdict` is of the `written` library.
 */
function requireNoNewViolations(
  verdict: LibraryVerdict,
  written: LoadedLibrary,
  { cells }: Pick<Preparation, 'cells'>,
  used?: ReadonlySet<string>,
): void {
  const imported = new Map(cells.map(({ imported }) => [imported.name, imported]));
  const keyOf = ({ cell, rule, layer }: CellViolation): string => [cell, rule, layer].join(' ');
  const keysInInput = once(() => {
    const { technology } = written.library;
    const edgeSpacing = technology.edgeSpacing.filter(({ a, b }) => !isOwnEdgeType(a) && !isOwnEdgeType(b));
    const library = { technology: { ...technology, edgeSpacing }, cells: [...imported.values()] };
    return new Set(verifyCells({ ...written, library }, used).violations.map(keyOf));
  });
  const isExcused = (violation: CellViolation): boolean => {
    const involved = [violation.cell, violation.other].flatMap((name) => imported.get(name!) ?? []);
    const isEdited = involved.some(({ edited }) => edited);
    if (violation.rule === 'edgeSpacing') return isEdited;
    const hasMasks = involved.some((cell) => allShapes(cell).some(({ mask }) => mask));
    if (MASK_RULES.test(violation.rule) && (isEdited || hasMasks)) return true;
    return violation.rule !== 'uncolored' && keysInInput().has(keyOf(violation));
  };

  const byCell = groupBy([...verdict.violations, ...verdict.nativeConflicts], ({ cell }) => cell);
  for (const { imported, coloring, access } of cells) {
    const failure = [coloring.error, access?.error].find((error) => error && isOwnFault(error));
    if (failure) throw new Error(`${imported.name} meets ${failure}`);
    if (!coloring.value) continue;
    const own = byCell.get(imported.name) ?? [];
    const conflicts = own.filter(({ rule }) => rule === 'pins.sameMaskSpacing').length;
    const expected = exportedConflicts(coloring.value).length;
    const stray = own.find((violation) => !violation.native && !isExcused(violation));
    if (stray || conflicts !== expected) {
      const cause = stray?.message ?? `it has ${conflicts} conflicts, not ${expected}.`;
      throw new Error(`the export of ${imported.name} fails its own check: ${cause}`);
    }
  }
}
