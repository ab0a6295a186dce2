// Where the Masks view takes its layer from, and what it starts with while the user has chosen nothing.
import { z } from 'zod';
import { remember, unique } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { TargetLayer } from '../../../db/masks.ts';
import { layerNamed } from '../../../db/technology.ts';
import { layerKey } from '../../../formats/gds/figure.ts';
import type { Source } from '../../../formats/source.ts';
import { heightOf, widthOf } from '../../../geometry/rect.ts';
import { text } from '../../../runtime/workbench/arguments.ts';
import type { Folder } from '../../../runtime/workbench/folder.ts';
import { givenFileSchema, sourceOf } from '../../../runtime/workbench/given-files.ts';
import type { OpenLibrary } from '../../../runtime/workbench/open-library.ts';
import { readDesign } from '../../../store/designs.ts';
import { LayerReader } from '../formats/layer-reader.ts';
import { PROCESSES } from '../process-list.ts';
import { processNamed } from '../processes.ts';
import { maskJob } from '../solve.ts';
import { cellLayers, targetOf } from '../target/target.ts';
import type { LayerSource } from '../target/target.ts';

export const maskSource = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('cell'), cell: text }),
  z.strictObject({ kind: z.literal('cells') }),
  z.strictObject({ kind: z.literal('design'), design: text }),
  z.strictObject({ kind: z.literal('layout'), file: givenFileSchema }),
]);

export type MaskSource = z.output<typeof maskSource>;

const libraryLayers = new WeakMap<object, string[]>();

/** From the bottom up. */
export function layersOf(source: MaskSource, library: OpenLibrary, folder: Folder): string[] {
  if (source.kind === 'layout') return new LayerReader([sourceOf(source.file, folder)], []).layers();
  const loaded = library.loaded();
  const { technology, cells } = loaded.library;
  const wiring = technology.layers.filter(({ type }) => type !== 'other').map(({ name }) => name);
  if (source.kind === 'design') return wiring;
  return remember(libraryLayers, loaded, () => {
    const present = cellLayers({ loaded }, library.now.rules.pins.layer).present(cells);
    const mapped = (loaded.layouts?.map ?? []).filter(({ drawn }) => present.includes(layerKey(drawn)));
    const names = mapped.map(({ name }) => name);
    return unique([...wiring.filter((name) => [...present, ...names].includes(name)), ...names]);
  });
}

export function layerSourceIn(source: MaskSource, library: OpenLibrary, folder: Folder): LayerSource {
  if (source.kind === 'layout') return { gds: [sourceOf(source.file, folder)] };
  const loaded = library.loaded();
  if (source.kind === 'design') return { loaded, def: readDesign(library.file, source.design).source };
  if (source.kind === 'cells') return { loaded };
  const cells = [loaded.library.cells[library.indexOf(source.cell)]];
  return { loaded: { ...loaded, library: { ...loaded.library, cells } } };
}

export function targetIn(source: MaskSource, layer: string, library: OpenLibrary, folder: Folder): TargetLayer {
  const target = targetOf(layerSourceIn(source, library, folder), { layer });
  if (source.kind !== 'design') return target;
  const isMoved = library.log.edits(`design:${source.design}`).size > 0;
  const note = 'The cells stand where the DEF has them, since its wires do not follow the moves made here.';
  return isMoved ? { ...target, notes: [...target.notes, note] } : target;
}

/** The files that have the layer's shapes. */
export function filesOf(source: MaskSource, library: OpenLibrary, folder: Folder): Source[] {
  if (source.kind === 'layout') return [library.note(sourceOf(source.file, folder))];
  return source.kind === 'design' ? [readDesign(library.file, source.design).source] : library.file.inputs()!.lef;
}

/** The layers of the rules first: in a design the one above the pins, in a cell that of the pins. */
export function likelyLayers(source: MaskSource, library: OpenLibrary, folder: Folder): string[] {
  const { pins, via, access } = library.now.rules;
  const layers = layersOf(source, library, folder);
  const first = (source.kind === 'design' ? [access, via, pins] : [pins, access, via]).map(({ layer }) => layer);
  if (source.kind === 'layout') return layers;
  // Wells and implants can be chosen, but need no second mask.
  const { technology } = library.now.imported.library;
  const isFine = (name: string): boolean =>
    (layerNamed(technology, name)?.type ?? 'other') !== 'other' || /^(cont|licon|poly|gate)/i.test(name);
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
