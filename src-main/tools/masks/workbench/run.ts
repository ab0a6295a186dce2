// A solution that the Masks view shows. It stays here, and the renderer is sent only what it can draw.
import { randomUUID } from 'node:crypto';
import { remember } from '../../../base/collections.ts';
import { InputError } from '../../../base/errors.ts';
import type { Solution } from '../../../db/masks.ts';
import type { Violation } from '../../../db/violation.ts';
import type { Waivers } from '../../../formats/waivers.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { overviewOf, shapeCount } from '../draw/overview.ts';
import type { Overview } from '../draw/overview.ts';
import { wireWidthOf, maskLayout, MaskPicture, layersIn } from '../draw/sheet.ts';
import type { MarkList, MaskLayout, DisplayLayer } from '../draw/sheet.ts';
import { masksReport } from '../report/json.ts';
import type { MasksReport } from '../report/json.ts';
import { groundsOf } from '../text.ts';

export interface SheetViolation extends Violation {
  sheet: number;
}

export interface MaskSummary extends Omit<MasksReport, 'problems' | 'remarks' | 'remarkCount' | 'leftOut'> {
  id: string;
  /** Of the verdict. */
  grounds: string;
  /** The first of so many. */
  marks: Record<MarkList, { first: SheetViolation[]; total: number }>;
}

export interface SheetView {
  sheet: number;
  wireWidth: number;
  layers: DisplayLayer[];
  /** With an overview, it has no shapes: they are asked for by window. */
  layout: MaskLayout;
  overview?: Overview;
}

const MAX_LISTED = 10_000;
const [MAX_WHOLE, MAX_IN_WINDOW] = [25_000, 150_000];

export class MaskRun {
  readonly id = randomUUID();
  private readonly solution: Solution;
  private readonly pictures = new Map<number, MaskPicture>();

  constructor(solution: Solution) {
    this.solution = solution;
  }

  summary(waivers: Waivers): MaskSummary {
    const { target, results } = this.solution;
    const isWaived = ({ rule, where, message, sheet }: SheetViolation): boolean =>
      waivers.matches({ rule, where, message, layer: target.name, cell: target.sheets[sheet].name });
    const listed = (list: MarkList): MaskSummary['marks'][MarkList] => {
      const all = results
        .flatMap((result, sheet) => result[list].map((mark) => ({ ...mark, sheet })))
        .filter((mark) => list === 'remarks' || !isWaived(mark));
      return { first: all.slice(0, MAX_LISTED), total: all.length };
    };
    const report = masksReport(this.solution, waivers);
    const { title, process, command, layer, source, figures, titles, optimal, proved, rules, sheets, skipped, notes } =
      report;
    const { verdict, unchecked, waived, unusedWaivers } = report;
    const marks = { violations: listed('violations'), remarks: listed('remarks') };
    const judgement = { verdict, grounds: groundsOf(report), unchecked, waived, unusedWaivers };
    const about = { title, process, command, layer, source, rules, notes };
    return { id: this.id, ...judgement, ...about, figures, titles, optimal, proved, sheets, skipped, marks };
  }

  view(sheet: number): SheetView {
    const { layout } = this.picture(sheet);
    const view = { sheet, wireWidth: wireWidthOf(layout), layers: layersIn(layout), layout };
    if (shapeCount(layout) <= MAX_WHOLE) return view;
    const empty = { bounds: layout.bounds, shapes: {}, violations: [], remarks: [] };
    return { ...view, layout: empty, overview: overviewOf(layout) };
  }

  /** Nothing, if it is too much to send. */
  within(sheet: number, window: Rect): MaskLayout | undefined {
    const layout = this.picture(sheet).within(window);
    return shapeCount(layout) <= MAX_IN_WINDOW ? layout : undefined;
  }

  private picture(sheet: number): MaskPicture {
    const { target, results } = this.solution;
    if (sheet >= results.length) throw new InputError(target.name, `there is no sheet number ${sheet}.`);
    return remember(this.pictures, sheet, () => new MaskPicture(maskLayout(target.sheets[sheet], results[sheet])));
  }
}
