// Where the Masks view takes its layer from, and what it starts with while the user has chosen nothing.
import { z } from 'zod';
import { remember, unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { TargetLayer } from '../../../db/masks.ts';
import { layerNamed } from '../../../db/technology.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import { topStructures } from '../../../formats/gds/read.ts';
import { MASK_1_DATATYPE, MASK_COUNT, numbersOf } from '../../../formats/layer-map.ts';
import type { Source } from '../../../formats/source.ts';
import { heightOf, widthOf } from '../../../geometry/rect.ts';
import { loadLibrary } from '../../../runtime/library/load.ts';
import { text } from '../../../runtime/workbench/arguments.ts';
import type { Folder } from '../../../runtime/workbench/folder.ts';
import { givenFileSchema, sourceOf } from '../../../runtime/workbench/given-files.ts';
import type { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import { readDesign } from '../../../store/designs.ts';
import { LayerReader } from '../formats/layer-reader.ts';
import { PROCESSES } from '../process-list.ts';
import { processNamed } from '../processes.ts';
import { maskJob } from '../solve.ts';
import { knownLayers } from '../target/layer-choice.ts';
import { cellLayers, targetOf } from '../target/target.ts';
import type { LayerChoice, LayerSource } from '../target/target.ts';

export const maskSource = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('cell'), cell: text }),
  z.strictObject({ kind: z.literal('cells') }),
  z.strictObject({ kind: z.literal('design'), design: text }),
  z.strictObject({ kind: z.literal('layout'), files: z.array(givenFileSchema).min(1) }),
]);

export type MaskSource = z.output<typeof maskSource>;

/** A source, and the map that numbers its layers in place of the library's. */
export const maskInput = z.object({ source: maskSource, layerMap: givenFileSchema.optional() });

export type MaskInput = z.output<typeof maskInput>;

/** A GDSII needs no library. */
export interface Place {
  library?: OpenLibrary;
  folder: Folder;
}

export interface SourceContents {
  /** From the bottom up. */
  layers: string[];
  /** Of a GDSII: its top cells, and those that they place. */
  cells?: { tops: string[]; others: string[] };
}

const storedMaps = new WeakMap<object, [Source | undefined]>();
const libraryLayers = new WeakMap<object, string[]>();

export function layerSourceIn({ source, layerMap: given }: MaskInput, { library, folder }: Place): LayerSource {
  const own = given && sourceOf(given, folder);
  if (source.kind === 'layout') return { gds: source.files.map((file) => sourceOf(file, folder)), layerMap: own };
  if (!library) throw new InputError(undefined, 'Cells and designs need their library.', 'Open it first.');
  const loaded = own ? loadLibrary({ ...library.file.inputs()!, layerMap: own }) : library.loaded();
  const layerMap = own ?? remember(storedMaps, loaded, () => [library.file.inputs()!.layerMap])[0];
  if (source.kind === 'design') return { loaded, layerMap, def: readDesign(library.file, source.design).source };
  if (source.kind === 'cells') return { loaded, layerMap };
  const cells = [loaded.library.cells[library.indexOf(source.cell)]];
  return { loaded: { ...loaded, library: { ...loaded.library, cells } }, layerMap };
}

export function contentsOf(input: MaskInput, place: Place): SourceContents {
  // Each cell offers the layers of all.
  const from = layerSourceIn(input.source.kind === 'cell' ? { ...input, source: { kind: 'cells' } } : input, place);
  if ('gds' in from) return layoutContents(from.gds, from.layerMap);
  const { loaded, def } = from;
  const { technology, cells } = loaded.library;
  const wiring = technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  if (def) return { layers: wiring };
  const layers = remember(libraryLayers, loaded, () => {
    const present = cellLayers(from, place.library!.now.rules.pins.layer).present(cells);
    const mapped = (loaded.layouts?.map ?? []).filter(({ drawn }) => present.includes(layerKey(drawn)));
    const names = mapped.map(({ name }) => name);
    return unique([...wiring.filter((name) => [...present, ...names].includes(name)), ...names]);
  });
  return { layers };
}

/** A coloured layer is listed as a whole, before each of its masks. */
function layoutContents(gds: Source[], layerMap: Source | undefined): SourceContents {
  const reader = new LayerReader(gds, []);
  const map = knownLayers(undefined, layerMap);
  const layers = reader.layers().flatMap((key) => {
    const [layer, datatype] = key.split('/').map(Number);
    const entry = map.find((own) => numbersOf(own).some((number) => layerKey(number) === key));
    const isMask = datatype >= MASK_1_DATATYPE && datatype < MASK_1_DATATYPE + MASK_COUNT;
    const whole = entry?.name ?? (isMask ? `${layer}/0` : key);
    return entry && layerKey(entry.drawn) === key ? whole : [whole, key];
  });
  const tops = new Set(topStructures(reader.gds).map(({ name }) => name));
  const others = [...reader.gds.structures.keys()].filter((name) => !tops.has(name));
  return { layers: unique(layers), cells: { tops: [...tops], others } };
}

export function targetIn(source: MaskSource, from: LayerSource, choice: LayerChoice, { library }: Place): TargetLayer {
  const target = targetOf(from, choice);
  const isMoved = source.kind === 'design' && library!.log.edits(`design:${source.design}`).size > 0;
  const note = 'The cells stand where the DEF has them, since its wires do not follow the moves made here.';
  return isMoved ? { ...target, notes: [...target.notes, note] } : target;
}

/** The layers of the rules first: in a design the one above the pins, in a cell that of the pins. */
export function likelyLayers(input: MaskInput, place: Place, top: string | undefined): string[] {
  const { layers, cells } = contentsOf(input, place);
  // Until the top cell is chosen, no layer fares better than the first.
  if (cells) return top === undefined && cells.tops.length !== 1 ? layers.slice(0, 1) : layers;
  const { rules, imported } = place.library!.now;
  const { pins, via, access } = rules;
  const first = (input.source.kind === 'design' ? [access, via, pins] : [pins, access, via]).map(({ layer }) => layer);
  // Wells and implants can be chosen, but need no second mask.
  const isFine = (name: string): boolean =>
    (layerNamed(imported.library.technology, name)?.type ?? 'other') !== 'other' ||
    /^(cont|licon|poly|gate)/i.test(name);
  return unique([...first, ...layers]).filter((layer) => layers.includes(layer) && isFine(layer));
}

/** The first process that takes the layer and prints all of it. If none does, the likeliest, which will say why not. */
export function likelyProcess(target: TargetLayer): { process: string; suits: boolean } {
  const rects = target.sheets.flatMap((sheet) => sheet.rects.slice(0, 1000));
  const squares = rects.filter((rect) => widthOf(rect) === heightOf(rect));
  const isVias = target.layer ? target.layer.type === 'cut' : squares.length > 0.8 * rects.length;
  const keys = Object.keys(PROCESSES).filter((key) => (PROCESSES[key].command === 'vias') === isVias);
  for (const key of keys) {
    try {
      const { rules } = maskJob(key, {}, target);
      if (processNamed(key).suits?.(target.sheets, rules) ?? true) return { process: key, suits: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { process: keys[0], suits: false };
}
