// The yield estimate of SADP. Overlay moves only the edges that the trim mask defines, and there it changes a wire's width.
import { polygonsOf } from '../../engines/decompose/graph.ts';
import { yieldEstimator } from '../../engines/overlay/bins.ts';
import { readYieldModel } from '../../formats/yield-model.ts';
import { sum } from '../../model/collections.ts';
import { heightOf, widthOf } from '../../model/geometry.ts';
import type { Sheet } from '../../model/masks.ts';
import { YIELD_TITLE } from '../../model/overlay.ts';
import type { OverlayModel } from '../../model/overlay.ts';
import { edgesAround } from '../../model/region.ts';
import type { SadpRules } from '../../model/sadp.ts';
import { toNm } from '../../model/units.ts';
import { overlayFiles, overlayModel, overlaySchema, yieldNote } from './overlay.ts';
import type { OverlaySettings } from './overlay.ts';
import type { Process } from './process.ts';

const edgeLengthOf = ({ rects }: Sheet): number =>
  toNm(
    sum(polygonsOf({ rects }).flatMap((own) => edgesAround(own.rects).map((edge) => widthOf(edge) + heightOf(edge)))),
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
