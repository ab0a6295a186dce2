// The exported LEF and GDSII, and the proof that they are what was meant.
import type { LibraryVerdict } from '../../check/library/library.ts';
import { exportedConflicts } from '../../db/coloring.ts';
import type { Preparation } from '../../db/preparation.ts';
import { writeLibraryGds } from '../../formats/gds/write-library.ts';
import { writeLayerMap, writeLayerProperties } from '../../formats/layer-map.ts';
import { writeLef } from '../../formats/lef/write.ts';
import type { Source } from '../../formats/source.ts';
import { loadLibrary } from '../../runtime/library/load.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { verifyLibrary } from '../../runtime/library/verify.ts';
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import { guardExport, mayStitch } from './export-guard.ts';

export function renderLibrary(
  { lef, layouts, library }: LoadedLibrary,
  { cells, edgeSpacing, deck }: Preparation,
): Outputs {
  const written = writeLef(lef, {
    technology: { ...library.technology, edgeSpacing },
    cells: cells.map(({ exported }) => exported),
  });
  const outputs = { 'tech.lef': written.tech, 'cells.lef': written.cells };
  if (!layouts) return outputs;
  const masked = cells.flatMap(({ exported, coloring: { value } }) =>
    value
      ? [
          {
            cell: exported,
            markers: exportedConflicts(value).map(({ where }) => ({ layer: deck.rules.pins.layer, rect: where })),
          },
        ]
      : [],
  );
  return {
    ...outputs,
    'cells.gds': writeLibraryGds(layouts, masked),
    'layers.map': writeLayerMap(layouts.map),
    'layers.lyp': writeLayerProperties(layouts.map),
  };
}

/** Reads the outputs back and checks them as anyone's. */
export function verifyOutputs(outputs: Outputs, preparation: Preparation): LoadedLibrary & { verdict: LibraryVerdict } {
  const sources = (...names: string[]): Source[] =>
    names.filter((name) => name in outputs).map((name) => ({ name, bytes: Buffer.from(outputs[name]) }));
  const loaded = loadLibrary(
    {
      lef: sources('tech.lef', 'cells.lef'),
      gds: sources('cells.gds'),
      layerMap: sources('layers.map').at(0),
      rules: 'auto',
    },
    preparation.deck,
  );
  const verdict = verifyLibrary(loaded, { mayStitch });
  guardExport(verdict, loaded, preparation);
  return { ...loaded, verdict };
}
