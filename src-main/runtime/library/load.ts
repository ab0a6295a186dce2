// From files to the model.
import picomatch from 'picomatch';
import { InputError } from '../../base/errors.ts';
import { closestWord, listOf } from '../../base/text.ts';
import { rowSite } from '../../db/library.ts';
import type { Library } from '../../db/library.ts';
import { maskCount, ruleLayers } from '../../db/rules.ts';
import type { Deck, Rules } from '../../db/rules.ts';
import { withOwnStructures } from '../../formats/gds/foreign.ts';
import { joinLayouts, layoutNotes } from '../../formats/gds/layouts.ts';
import { readGds } from '../../formats/gds/read.ts';
import { readLef } from '../../formats/lef/read.ts';
import { locationOf } from '../../formats/lef/syntax.ts';
import { readLayerMap } from '../../formats/read-layer-map.ts';
import { deriveDeck } from '../../formats/rules/derive/derive.ts';
import { deckNotes, mismatchesOf, withMaskCount, withRaisedMinimums } from '../../formats/rules/fit.ts';
import { fittingPreset, presetLayers, presetRules } from '../../formats/rules/presets.ts';
import { parseRules, readRules } from '../../formats/rules/read.ts';
import { statedTarget } from '../../formats/target/in-lef.ts';
import { targetLayers } from '../../formats/target/read.ts';
import type { Inputs } from '../../store/library-file.ts';
import { withoutFolder } from './inputs.ts';
import type { LoadedLibrary } from './loaded.ts';
import { withEditsWritten } from './write-edits.ts';

/** The LEF and the deck. `known` stands in for the deck that the inputs name. */
export function loadLef(inputs: Inputs, known?: Deck): LoadedLibrary {
  const lef = readLef(inputs.lef);
  const library = { technology: lef.technology, cells: lef.macros.map(({ cell }) => cell) };
  const files = [...inputs.lef, ...inputs.gds].map((source) => withoutFolder(source).name);
  const deck = known ?? deckFor(library, inputs);
  return { lef, library, deck, files, notes: deckNotes(deck, library) };
}

/** The library with its edits written into its files. A derived deck is that of the cells as imported. */
export const loadLibrary = (inputs: Inputs, known?: Deck): LoadedLibrary =>
  withEditsWritten(loadImported(inputs, known), inputs.edits);

export function loadImported(inputs: Inputs, known?: Deck): LoadedLibrary {
  const loaded = loadLef(inputs, known);
  const { library, deck } = loaded;
  if (library.cells.length === 0) {
    const end = loaded.lef.files.at(-1)!.statements.at(-1)!;
    throw new InputError(
      locationOf(end),
      'the LEF ends without any MACRO, so there are no cells.',
      'Add the cell LEF: --lef tech.lef cells.lef',
    );
  }
  if (inputs.gds.length === 0) return loaded;
  const preset = fittingPreset(library.technology, rowSite(library).height);
  const target = statedTarget(loaded.lef);
  const layerNames = library.technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  const { lef, gds } = withOwnStructures(loaded.lef, readGds(inputs.gds));
  const layouts = joinLayouts(lef, gds, {
    colored: ruleLayers(deck.rules),
    maskCount: maskCount(deck.rules.pins),
    given: inputs.layerMap && {
      name: inputs.layerMap.name,
      map: readLayerMap(inputs.layerMap, 'map file', layerNames),
    },
    builtIn: target ? targetLayers(target) : preset ? presetLayers(preset) : undefined,
  });
  const cells = lef.macros.map(({ cell }) => {
    const { shapes, cuts } = layouts.cells.get(cell.name) ?? {};
    return { ...cell, layout: shapes, ...(cuts && { layoutCuts: cuts }) };
  });
  return { ...loaded, lef, layouts, notes: [...loaded.notes, ...layoutNotes(layouts)], library: { ...library, cells } };
}

/** The library with notes on only those cells that a design uses. */
export function forDesign(loaded: LoadedLibrary, used: ReadonlySet<string>): LoadedLibrary {
  const { deck, library, layouts, runNotes = [] } = loaded;
  const missing = layouts?.missing.filter((name) => used.has(name)) ?? [];
  const ofLayouts = layoutNotes({ missing, extra: [], mapNotes: layouts?.mapNotes ?? [] });
  return { ...loaded, notes: [...runNotes, ...deckNotes(deck, library), ...ofLayouts] };
}

export function deckFor(library: Library, inputs: Inputs): Deck {
  const deck = namedDeck(library, inputs);
  return { ...deck, rules: withMaskCount(deck.rules, library, inputs.masks) };
}

function namedDeck(library: Library, { rules, lef }: Inputs): Deck {
  const { technology } = library;
  const read = (name: string, source: Deck['source'], given: Rules): Deck =>
    withRaisedMinimums({ name, source, rules: given, reasons: {} }, technology);
  if (typeof rules !== 'string') {
    const { basedOn } = parseRules(rules).json;
    return { ...read(withoutFolder(rules).name, 'file', readRules(rules, technology)), ...(basedOn && { basedOn }) };
  }
  const name = rules === 'auto' ? fittingPreset(technology, rowSite(library).height) : rules;
  const preset = name && read(name, 'preset', presetRules(name, technology));
  if (preset && (rules !== 'auto' || mismatchesOf(preset.rules, library).length === 0)) return preset;
  try {
    return deriveDeck(library);
  } catch (error) {
    throw error instanceof InputError ? new InputError(listOf(lef.map(({ name }) => name)), error.message) : error;
  }
}

/** Whether a cell is among those that `--cells` names. A glob that matches none is a mistake. */
export function cellChooser({ cells }: Library, globs: readonly string[], flag = '--cells'): (name: string) => boolean {
  const names = cells.map(({ name }) => name);
  const matchers = globs.map((glob) => {
    const matches = picomatch(glob, { dot: true, bash: true });
    const matcher = (name: string): boolean => name === glob || matches(name);
    if (names.some(matcher)) return matcher;
    const meant = names.find((name) => name.toLowerCase().startsWith(glob.toLowerCase())) ?? closestWord(glob, names);
    throw new InputError(
      undefined,
      `${flag} "${glob}" matches no cell.`,
      meant ? `Did you mean "${meant}"?` : `The library has ${listOf(names)}.`,
    );
  });
  return (name) => matchers.length === 0 || matchers.some((matches) => matches(name));
}
