// report.html of `route`.
import { groupBy } from '../../../base/collections.ts';
import type { Content } from '../../../base/markup.ts';
import { count, plural } from '../../../base/text.ts';
import { kindsOfWire } from '../../../db/patterning.ts';
import type { Wire } from '../../../db/routing.ts';
import { patternedLayers } from '../../../db/rules.ts';
import { wiringOf } from '../../../formats/gds/design-wiring.ts';
import { boundsOf } from '../../../geometry/rect.ts';
import type { Rect } from '../../../geometry/rect.ts';
import { extentOf } from '../../../report/design/die.ts';
import { GIVEN_TITLE } from '../../../report/design/json.ts';
import { masksFigure, trimSection } from '../../../report/design/masks.ts';
import { methodFigures, methodText, patterningText, wireText } from '../../../report/design/methods.ts';
import { rulesSection, subtitleOf } from '../../../report/library/page.ts';
import type { Page } from '../../../report/page.ts';
import {
  figure,
  foldedList,
  legend,
  section,
  sideBySide,
  table,
  toneOfSuccess,
  violationTable,
} from '../../../report/parts.ts';
import { doublingFigure } from '../doubling/report.ts';
import type { WiringFigures } from './figures.ts';
import type { RouteReport, RouteRun } from './json.ts';
import {
  closeUp,
  CONGESTION_LEGEND,
  congestionPicture,
  convergenceChart,
  layerLegend,
  layerPicture,
} from './pictures.ts';
import { shareText, weightsText } from './text.ts';

const MAX_TOUCHED = 500;

export function routePage(report: RouteReport, run: RouteRun): Page {
  const { given } = report;
  return {
    title: `Routing of ${report.design}`,
    subtitle: [...subtitleOf(report), patterningText(report), weightsText(report.weights)].filter(Boolean),
    markers: {
      design: report.design,
      violations: [report.violations, given.violations, report.trimViolations ?? [], report.masterViolations].flat(),
    },
    judgement: report,
    grounds: report.grounds,
    figures: figures(report),
    notes: report.notes,
    sections: [
      section('Violations', violationTable(report.violations)),
      trimSection(report),
      section('Layers', [layerTable(report), ...layerPictures(report, run)]),
      section('Congestion and convergence', [
        legend(CONGESTION_LEGEND),
        sideBySide(congestionPicture(run.outcome.congestion), convergenceChart(report.passes)),
      ]),
      touchedSection(report),
      section(GIVEN_TITLE, violationTable(given.violations, given.count)),
      section('Violations in the masters', violationTable(report.masterViolations)),
      rulesSection(report.deck),
    ],
  };
}

function figures(report: RouteReport): Content[] {
  const { nets, unrouted, violations, conflicts, nativeConflicts } = report;
  const good = toneOfSuccess(report);
  return [
    figure(`${count(nets - unrouted)} of ${count(nets)}`, 'nets routed', unrouted > 0 ? 'bad' : good),
    figure(
      violations.length,
      `violations, of which ${count(conflicts)} are of patterning`,
      violations.length > 0 ? 'bad' : good,
    ),
    figure(wireText(report.wirelength), 'of wire'),
    figure(report.vias, 'vias'),
    doublingFigure(report),
    ...methodFigures(report),
    masksFigure(report),
    keptFigure(report),
    figure(nativeConflicts, 'native conflicts inside the cells', nativeConflicts > 0 ? 'warn' : good),
  ];
}

type Kept = Pick<WiringFigures, 'touched' | 'keptShare'>;

export const keptFigure = ({ touched, keptShare = 1 }: Kept = {}): Content =>
  touched && figure(shareText(keptShare), `of the old wire in place; ${plural(touched.length, 'net')} touched`);

export function touchedSection({ touched = [] }: Kept = {}): Content {
  const more = touched.length > MAX_TOUCHED ? `; the first ${MAX_TOUCHED} are here, and report.json has all` : '';
  return section(
    'Touched nets',
    foldedList(`${plural(touched.length, 'net')} with other wiring than before${more}`, touched.slice(0, MAX_TOUCHED)),
  );
}

function layerTable(report: RouteReport): Content {
  const hasFigures = methodText(report) !== '';
  const rows = report.byLayer.map(({ layer, patterned, wirelength, vias, violations, ...figures }) => [
    layer,
    String(!patterned ? 1 : vias === undefined ? kindsOfWire(report) : 2),
    wirelength === undefined ? '' : wireText(wirelength),
    vias === undefined ? '' : count(vias),
    count(violations),
    ...(hasFigures ? [methodText(figures)] : []),
  ]);
  return table(['Layer', 'Masks of its wiring', 'Wire', 'Vias', 'Violations', ...(hasFigures ? ['Masks'] : [])], rows);
}

function layerPictures(
  { byLayer }: RouteReport,
  { job: { library, rules, process, method }, outcome }: RouteRun,
): Content[] {
  const { design, ofWiring } = outcome;
  const nets = design.routing!.nets;
  const wires = groupBy(
    nets.flatMap((net) => net.wires),
    ({ layer }) => layer,
  );
  const marksOn = (...layers: string[]): Rect[] =>
    [...ofWiring.keys()].flatMap(({ layer, where }) => (layers.includes(layer!) ? where : []));
  const bounds = design.die.length > 0 ? boundsOf(design.die) : extentOf(design, library.cells);
  const whole = byLayer.flatMap(({ layer, wirelength }) =>
    wirelength ? layerPicture(layer, wires.get(layer) ?? [], marksOn(layer), bounds) : [],
  );

  const near = process === 'none' ? [rules.access] : patternedLayers(rules);
  const drawn = new Map([rules.via, ...near].map(({ layer }): [string, Wire[]] => [layer, []]));
  for (const wire of wiringOf(design)) drawn.get(wire.layer)?.push(wire);
  const closeUps = near.map(({ layer, pitch }) => {
    const cuts = layer === rules.access.layer ? [rules.via.layer] : [];
    const caption = `${layer} close up${cuts.map((cut) => `, with ${cut}${process === 'none' ? '' : ' in black on mask 1 and in white on mask 2'}`).join('')}`;
    return closeUp(
      caption,
      drawn.get(layer)!,
      cuts.flatMap((cut) => drawn.get(cut)!),
      marksOn(layer, ...cuts),
      pitch,
    );
  });
  return [legend(layerLegend({ process, method })), sideBySide(...closeUps), sideBySide(...whole)];
}
