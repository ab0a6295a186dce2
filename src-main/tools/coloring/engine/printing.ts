// A cell alone under SADP's mask step: which of its best colourings prints with the fewest errors.
import { minBy, remember, sum, uniqueBy } from '../../../base/collections.ts';
import { DisjointSets } from '../../../base/disjoint-sets.ts';
import type { CellGeometry } from '../../../db/cell.ts';
import type { CellCandidates, RailMasks } from '../../../db/coloring.ts';
import type { MaskTerms, Sheet } from '../../../db/masks.ts';
import { boundsOf, heightOf, meets, totalArea, widthOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { touchingRects } from '../../../geometry/rect-index.ts';
import { edgeEnds } from '../../../solve/graph/graph.ts';
import { defaultMaskStep } from '../../sadp/index.ts';
import type { MaskStep } from '../../sadp/index.ts';
import { coloringByTrack } from './candidates.ts';
import { fewestConflicts } from './conflicts.ts';
import type { FeatureGraph } from './conflicts.ts';

const [MANDREL, SECONDARY] = [1, 2];
/** The mask step is slow, so colourings go through it in the order of their estimates, up to this many rectangles in all. */
const MOST_PRINTED = 70;
/** Only so many components are tried with their masks swapped. */
const MOST_SWAPPED = 16;
/** The whole mask step takes about as long as this many first drawings. */
const STEP_WORK = 25;
/** A flaw counts once more for each stretch of this many colouring distances, so that a partial cure shows. */
const FLAW_LENGTH = 4;

/** A mask for each feature, and a place for each error of the core and trim masks that follow. */
interface PrintedColoring {
  masks: number[];
  errors: Rect[];
}

/** A colouring, the flaws of a first drawing of its masks, and their weight. That is about a number of errors. */
export interface Estimate {
  graph: FeatureGraph;
  masks: number[];
  flaws: Rect[];
  weight: number;
}

export class CellPrinter {
  readonly step: MaskStep;
  /** In rectangles of a first drawing. */
  work = 0;
  private readonly bounds: Rect;
  private readonly rails: RailMasks;
  private readonly known = new Map<string, Rect[]>();

  constructor({ width, height }: Pick<CellGeometry, 'width' | 'height'>, terms: MaskTerms, rails: RailMasks) {
    [this.step, this.bounds, this.rails] = [defaultMaskStep(terms), [0, 0, width, height], rails];
  }

  /** One place for each error that `decompose` would mark. */
  errorsOf(graph: FeatureGraph, masks: readonly number[]): Rect[] {
    const sheet = this.sheetOf(graph, masks);
    return remember(this.known, `${sheet.rects.join()} ${sheet.masks!.join()}`, () => {
      this.work += STEP_WORK * sheet.rects.length;
      return sheet.rects.length > 0 ? this.step.errors(sheet) : [];
    });
  }

  /** Those of the colourings tried that have the fewest errors. There is one at least. */
  best(graph: FeatureGraph): PrintedColoring[] {
    const printed: PrintedColoring[] = [];
    const most = Math.max(1, Math.floor(MOST_PRINTED / sum(graph.features.map(({ rects }) => rects.length))));
    for (const { masks, flaws } of this.ranked(graph).slice(0, most)) {
      if (flaws.length > 0 && printed.some(({ errors }) => errors.length === 0)) break;
      printed.push({ masks, errors: this.errorsOf(graph, masks) });
    }
    const fewest = Math.min(...printed.map(({ errors }) => errors.length));
    return printed.filter(({ errors }) => errors.length === fewest);
  }

  errorCount(graph: FeatureGraph): number {
    return this.best(graph)[0].errors.length;
  }

  /** The best colourings in place of a cell's candidates. Those that plainly print stay, for the abutment to choose from. */
  printedCandidates(graph: FeatureGraph, found: CellCandidates): CellCandidates {
    const prints = (masks: number[]): boolean =>
      this.estimate(graph, masks).flaws.length === 0 && this.errorsOf(graph, masks).length === 0;
    const best = this.best(graph);
    const kept = best[0].errors.length === 0 ? found.candidates.filter(prints) : [];
    const others = kept.length === found.candidates.length ? [] : best;
    const all = uniqueBy([...kept.map((masks) => ({ masks, errors: [] })), ...others], ({ masks }) => masks.join());
    return {
      ...found,
      candidates: all.map(({ masks }) => masks),
      conflicts: all.map(() => []),
      maskErrors: all.map(({ errors }) => errors),
    };
  }

  /** By default, of the best colouring with the most metal on the mandrel, whose every edge has a spacer. */
  estimate(
    graph: FeatureGraph,
    masks = this.colored(graph, ({ rects }) => [0, areaShare(rects, this.bounds)]),
  ): Estimate {
    const sheet = this.sheetOf(graph, masks);
    this.work += sheet.rects.length;
    const flaws = sheet.rects.length > 0 ? touchingRects(this.step.flaws(sheet)) : [];
    const lengthOf = (rects: Rect[]): number => sum(rects.map((rect) => Math.max(widthOf(rect), heightOf(rect))));
    const weight = flaws.length + sum(flaws.map(lengthOf)) / (FLAW_LENGTH * this.step.rules.distance);
    return { graph, masks, flaws: flaws.map(boundsOf), weight };
  }

  /** Of a changed cell: with the masks that it had, as far as they still suit, or by default if that weighs less. */
  estimateAfter(graph: FeatureGraph, before: Pick<Estimate, 'graph' | 'masks'>): Estimate {
    const masks = this.colored(graph, ({ rects }) => {
      const old = before.masks[before.graph.features.findIndex((other) => meets(other.rects, rects))];
      return old === SECONDARY ? [1, 0] : [0, 1];
    });
    const kept = this.estimate(graph, masks);
    if (graph.close.length >= before.graph.close.length) return kept;
    return minBy([kept, this.estimate(graph)], ({ weight }) => weight)!;
  }

  /** A descent that swaps the masks of one component at a time, where no rail and no given mask holds it. */
  private ranked(graph: FeatureGraph): Estimate[] {
    const { features, close } = graph;
    const components = new DisjointSets(features.length, edgeEnds(close))
      .sets()
      .filter((own) => own.every((i) => !features[i].rail && !features[i].given));
    let best = this.estimate(graph);
    const tried = [best];
    for (const component of components.slice(0, MOST_SWAPPED)) {
      const swapped = best.masks.map((mask, i) => (component.includes(i) ? MANDREL + SECONDARY - mask : mask));
      tried.push(this.estimate(graph, swapped));
      if (tried.at(-1)!.weight < best.weight) best = tried.at(-1)!;
    }
    const byTrack = coloringByTrack(graph, this.rails, this.step.rules.spacer);
    if (byTrack) tried.unshift(this.estimate(graph, byTrack));
    return uniqueBy(tried, ({ masks }) => masks.join()).sort((a, b) => a.weight - b.weight);
  }

  private colored(graph: FeatureGraph, costsOf: (feature: FeatureGraph['features'][number]) => number[]): number[] {
    const given = graph.features.map((feature) => feature.given);
    return fewestConflicts(graph, this.rails, given, new Map(graph.features.map((own, i) => [i, costsOf(own)]))).masks;
  }

  private sheetOf({ features }: FeatureGraph, masks: readonly number[]): Sheet {
    return {
      name: '',
      bounds: this.bounds,
      rects: features.flatMap(({ rects }) => rects),
      masks: features.flatMap(({ rects }, i) => rects.map(() => masks[i])),
    };
  }
}

/** In thousandths. */
const areaShare = (rects: readonly Rect[], bounds: Rect): number =>
  Math.ceil((1000 * totalArea(rects)) / totalArea([bounds]));
