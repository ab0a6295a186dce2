// What the summary, the page and the workbench say of a flow.
import { compact } from '../../../base/collections.ts';
import { count, plural, signedPercent } from '../../../base/text.ts';
import type { FlowReport, LayerJson } from './json.ts';

/** The figures that cost something, of whichever process has them. */
const COSTS: Record<string, (value: number) => string> = {
  stitches: (value) => plural(value, 'stitch', 'stitches'),
  cuts: (value) => plural(value, 'cut'),
  shots: (value) => plural(value, 'e-beam shot'),
  extension: (value) => `${count(value)} nm of extension`,
};

export const layerText = ({ grounds, figures }: LayerJson): string =>
  [grounds, ...Object.entries(COSTS).flatMap(([name, text]) => (figures[name] ? text(figures[name]) : []))].join('; ');

/** What each step did, under its title. */
export function workDone(report: FlowReport): [title: string, text: string][] {
  const { masters, repairs, placement, nets, unrouted, wirelength, vias, supplyVias, feedback } = report;
  const { moves, conflicts } = placement;
  const grown = moves.areaGrowth > 0 ? `; area ${signedPercent(moves.areaGrowth)}` : '';
  const left = feedback.length > 0 ? Math.min(feedback[0].before, ...feedback.map(({ after }) => after)) : undefined;
  return compact<[string, string]>([
    ['Cures', `${plural(masters, 'master')}; ${repairs}`],
    [
      'Placement',
      `${plural(conflicts.before, 'conflict')} between cells before and ${count(conflicts.after)} after; ${count(moves.moved)} of ${plural(moves.cells, 'cell')} moved and ${count(moves.flipped)} flipped${grown}`,
    ],
    supplyVias.thinned && [
      'Supply vias',
      `${supplyVias.layer} thinned from ${count(supplyVias.before)} cuts to ${count(supplyVias.after)}; up to ${supplyVias.resistanceFactor} times the resistance`,
    ],
    [
      'Wiring',
      `${count(nets - unrouted)} of ${plural(nets, 'net')}, in ${count(Math.round(wirelength / 1000))} µm and ${plural(vias, 'via')}`,
    ],
    left !== undefined && [
      'Feedback',
      `${plural(feedback[0].before, 'place')} could not be printed, and ${count(left)} after ${plural(feedback.length, 'round')} of rerouting`,
    ],
  ]);
}
