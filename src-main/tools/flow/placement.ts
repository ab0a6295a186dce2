// The second step: the design without its signal wiring, with supply vias that can be printed, and legally placed.
import { NO_WIRING } from '../../db/net-wiring.ts';
import { readDef } from '../../formats/def/read.ts';
import { withStatedWiring } from '../../formats/def/stated-wiring.ts';
import { writeWiring } from '../../formats/def/write-wiring.ts';
import type { Source } from '../../formats/source.ts';
import { checkpoint } from '../../runtime/jobs/checkpoint.ts';
import type { LoadedLibrary } from '../../runtime/library/loaded.ts';
import { legalizedOutputs } from '../legalize/index.ts';
import type { FlowOptions } from './arguments.ts';
import type { SupplyVias } from './model.ts';
import type { Flow, Step } from './steps.ts';
import { supplyVias } from './supply-vias.ts';

export interface PlacementReport {
  /** The nets whose routed wiring was taken away. */
  rerouted: number;
  supplyVias: SupplyVias;
  /** Of the movable `cells`. */
  moves: { cells: number; moved: number; flipped: number; areaGrowth: number };
  /** Between cells. */
  conflicts: { before: number; after: number };
}

/** Its one file is design.def. */
export async function placeDesign(
  source: Source,
  loaded: LoadedLibrary,
  { thinSupplyVias, grow, padding }: Pick<FlowOptions, 'thinSupplyVias' | 'grow' | 'padding'>,
  { jobs, context, waivers }: Flow,
): Promise<Step<PlacementReport>> {
  const { library, deck } = loaded;
  const read = (bytes: Uint8Array) => withStatedWiring(readDef({ name: source.name, bytes }, library), library);
  await checkpoint(context, 'Reading');
  const given = read(source.bytes);
  const { wiring, fixedWiring, tracks } = given;
  const routed = new Map(
    wiring.flatMap((net, i) => (i % 3 === 0 && !fixedWiring.has(wiring[i + 1]) ? [[net, NO_WIRING] as const] : [])),
  );
  const stripping = { routed, fixed: new Map(), newVias: [], tracks: tracks.map((own) => [own]) };
  const bare = routed.size > 0 ? read(writeWiring(given, library.technology, stripping)) : given;
  const { bytes, figures } = supplyVias(bare, library.technology, deck.rules, thinSupplyVias);

  const flags = { minimal: false, variants: false, access: false, reroute: false, recolor: false };
  const settings = { ...flags, method: 'optimal' as const, grow, padding };
  const { report, outputs } = await legalizedOutputs(
    { ...source, bytes },
    { loaded, jobs },
    settings,
    waivers(),
    context,
  );
  const { cells, moved, flipped, areaGrowth, before, after } = report;
  return {
    report: {
      rerouted: routed.size,
      supplyVias: figures,
      moves: { cells, moved, flipped, areaGrowth },
      conflicts: { before: before.conflicts, after: after.conflicts },
    },
    files: { 'design.def': outputs['design.def'] },
  };
}
