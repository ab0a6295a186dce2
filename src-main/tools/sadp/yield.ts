// The yield estimate of SADP. Overlay moves only the edges that the trim mask defines, and there it changes a wire's width.
import { sum } from '../../base/collections.ts';
import { toNm } from '../../base/units.ts';
import type { Sheet } from '../../db/masks.ts';
import { heightOf, widthOf } from '../../geometry/rect.ts';
import { edgesAround } from '../../geometry/region.ts';
import { featuresOfSheet } from '../../solve/graph/conflict-graph.ts';
import {
  overlayFiles,
  overlayModel,
  overlaySchema,
  readYieldModel,
  YIELD_TITLE,
  yieldEstimator,
  yieldNote,
} from '../patterning/index.ts';
import type { OverlayModel, OverlaySettings, Process } from '../patterning/index.ts';
import type { SadpRules } from './model.ts';

const edgeLengthOf = ({ rects }: Sheet): number =>
  toNm(
    sum(
      featuresOfSheet({ rects }).flatMap((own) => edgesAround(own.rects).map((edge) => widthOf(edge) + heightOf(edge))),
    ),
  );

/** For a process that has the figure `exposed`. */
export const withYield = <Settings, Rules extends SadpRules>(
  process: Process<Settings, Rules>,
): Process<Settings & Pick<OverlaySettings, 'yieldModel'>, Rules & { yieldModel: OverlayModel }> => ({
  ...process,
  schema: process.schema.and(overlaySchema.pick({ yieldModel: true })),
  figures: { ...process.figures, edgeLength: 'All edge (nm)', yieldEstimate: YIELD_TITLE },

  resolve(settings, target) {
    const { rules, stated, notes, files } = process.resolve(settings, target);
    const given = settings.yieldModel && readYieldModel(settings.yieldModel);
    const yieldModel = overlayModel(rules, rules.overlay, 'negative', given);
    return {
      rules: { ...rules, yieldModel },
      stated,
      notes: [...notes, yieldNote(settings)],
      files: { ...files, ...overlayFiles(yieldModel) },
    };
  },

  async run(sheets, rules, jobs, context) {
    const model = rules.yieldModel;
    const [shifted, aligned] = [model.overlay, 0].map((overlay) =>
      yieldEstimator({ ...model, overlay })([{ gap: model.space, length: 1 }])!,
    );
    return (await process.run(sheets, rules, jobs, context)).map((result, i) => {
      if (!('exposed' in result.figures)) return result;
      const edgeLength = edgeLengthOf(sheets[i]);
      const share = Math.min(1, result.figures.exposed / edgeLength);
      const yieldEstimate = Number((share * shifted + (1 - share) * aligned).toFixed(2));
      return { ...result, figures: { ...result.figures, edgeLength, yieldEstimate } };
    });
  },
});
