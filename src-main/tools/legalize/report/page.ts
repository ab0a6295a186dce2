// report.html of `legalize`.
import { range } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import type { Content } from '../../../base/markup.ts';
import { count, plural, signedPercent } from '../../../base/text.ts';
import type { Instance } from '../../../db/design.ts';
import { around, boundsOf, centreOf, holdsPoint } from '../../../geometry/rect.ts';
import type { Point } from '../../../geometry/rect.ts';
import { histogram } from '../../../report/charts.ts';
import { closeUpScene, diePicture, extentOf } from '../../../report/design/die.ts';
import { GIVEN_TITLE } from '../../../report/design/json.ts';
import type { JudgedDesign } from '../../../report/design/json.ts';
import { rulesSection, subtitleOf } from '../../../report/library/page.ts';
import { maskLegend } from '../../../report/library/scenes.ts';
import type { Page } from '../../../report/page.ts';
import {
  figure,
  legend,
  paragraph,
  picture,
  ROW_PIXELS,
  scenePicture,
  scrolling,
  section,
  sideBySide,
  table,
  toneOfSuccess,
  violationTable,
} from '../../../report/parts.ts';
import type { Tone } from '../../../report/parts.ts';
import { keptFigure, touchedSection } from '../../route/index.ts';
import { wirelengthGrowth } from './cost.ts';
import type { LegalizeReport, LegalizeRun } from './json.ts';
import { changeText, moverText } from './moves.ts';

const MAX_CLOSE_UPS = 6;
const MAX_MOVES = 200;

const DIE_LEGEND = {
  pin: 'cells',
  moved: 'moved or flipped',
  obstacle: 'macro or blockage',
  conflict: 'conflict',
};

export function legalizePage(
  report: LegalizeReport,
  run: LegalizeRun,
  isChanged: (instance: Instance) => boolean,
): Page {
  const { after, fillers, method } = report;
  const isExport = method === 'none';
  const variants = report.variantMasters.map(({ name, of, instances }) => [name, of, count(instances)]);
  return {
    title: `${isExport ? 'Placement' : 'Legalisation'} of ${report.design}`,
    subtitle: [...subtitleOf(report), isExport ? 'as placed in the workbench' : `method ${method}`],
    markers: {
      design: report.design,
      violations: [
        report.violations,
        report.conflicts,
        report.accessConflicts,
        report.unrouted,
        report.given.violations,
        report.trimViolations ?? [],
        report.masterViolations,
      ].flat(),
    },
    judgement: report,
    grounds: report.grounds,
    figures: figures(report),
    notes: [
      fillers.lifted + fillers.added > 0 &&
        `${plural(fillers.lifted, 'filler')} lifted, and ${count(fillers.added)} added.`,
      ...report.notes,
    ],
    sections: [
      section('Violations that remain', violationTable(report.violations, after.violations)),
      section('Conflicts that remain', violationTable(report.conflicts, after.conflicts)),
      section('Access conflicts that remain', violationTable(report.accessConflicts, after.accessConflicts)),
      section(GIVEN_TITLE, violationTable(report.given.violations, report.given.count)),
      section('Violations in the masters', violationTable(report.masterViolations)),
      section('The die', [
        legend({ ...DIE_LEGEND, ...maskLegend(report.deck.rules.pins) }),
        diePictures(run, isChanged),
      ]),
      section('Displacement', displacementChart(report)),
      movesSection(report),
      closeUpSection(run),
      section('Nets to be routed', violationTable(report.unrouted)),
      touchedSection(report.rerouted),
      section('Further masters', table(['Master', 'Equivalent to', 'Instances'], variants)),
      rulesSection(report.deck),
    ],
  };
}

function figures(report: LegalizeReport): Content[] {
  const { before, after, faultyMasters, unrouted, placed } = report;
  const tone = (isGood: boolean, otherwise: Tone): Tone => (isGood ? toneOfSuccess(report) : otherwise);
  const wire = wirelengthGrowth(report);
  const conflicts = `${count(before.conflicts)} → ${count(after.conflicts)}`;
  const moves = `${count(report.moved)} of ${plural(report.cells, 'cell')} moved, ${count(report.flipped)} flipped`;
  return [
    figure(conflicts, 'boundary conflicts', tone(after.conflicts === 0, 'bad')),
    after.violations > 0 && figure(after.violations, 'violations', 'bad'),
    faultyMasters.length > 0 && figure(faultyMasters.length, 'masters with violations of their own', 'warn'),
    unrouted.length > 0 && figure(unrouted.length, 'nets to be routed', 'warn'),
    keptFigure(report.rerouted),
    placed > 0 && figure(placed, 'unplaced cells given a place'),
    placed === 0 && figure(signedPercent(wire), 'wirelength (half-perimeter)', tone(wire <= 0, 'warn')),
    figure(signedPercent(report.areaGrowth), 'area', tone(report.areaGrowth === 0, 'warn')),
    figure(report.displacement.meanSites.toFixed(2), `sites moved on average; ${moves}`),
    figure(after.nativeConflicts, 'native conflicts, which no placement removes', tone(!after.nativeConflicts, 'warn')),
    (report.access || after.accessConflicts > 0) &&
      figure(after.accessConflicts, 'access conflicts between cells', tone(after.accessConflicts === 0, 'bad')),
  ];
}

function diePictures({ before, after, cells }: LegalizeRun, isChanged: (instance: Instance) => boolean): Content {
  const bounds = boundsOf([before, after].map(({ design }) => extentOf(design, cells)));
  const conflicts = ({ verdict }: JudgedDesign): string => plural(verdict.conflicts.count, 'conflict');
  return sideBySide(
    diePicture(`Before: ${conflicts(before)}`, before, cells, bounds),
    diePicture(`After: ${conflicts(after)}`, after, cells, bounds, isChanged),
  );
}

function displacementChart({ displacement: { histogram: values, max } }: LegalizeReport): Content {
  const labels = values.map((_, sites) => (sites === values.length - 1 ? `${sites}+` : String(sites)));
  const caption = `Cells by the sites that they moved; the furthest went ${count(max)} nm`;
  return sideBySide(picture(caption, histogram(labels, [{ name: 'cells', style: 'after', values }])));
}

function movesSection({ moves }: LegalizeReport): Content {
  const furthest = moves.toSorted((a, b) => b.distance - a.distance).slice(0, MAX_MOVES);
  const rows = furthest.map((row) => [
    row.instance,
    row.variant ?? row.master,
    `${changeText(row)} ${moverText(row)}`,
    row.reason,
  ]);
  const lead = moves.length > MAX_MOVES && `The furthest ${MAX_MOVES} of ${count(moves.length)}; report.json has all.`;
  return section('Moved cells', scrolling(table(['Instance', 'Master', 'What', 'Why'], rows)), lead);
}

/** Conflicts that remain if there are any, and otherwise some that were removed, from all over the die. */
function closeUpSection(run: LegalizeRun): Content {
  const { before, after } = run;
  const remain = after.verdict.conflicts.count > 0;
  const { listed } = (remain ? after : before).verdict.conflicts;
  const shown = Math.min(MAX_CLOSE_UPS, listed.length);
  const cards = range(shown).map((i) => {
    const { message, where } = listed[Math.floor((i * listed.length) / shown)];
    const centre = centreOf(boundsOf(where));
    const pictures = sideBySide(closeUp('Before', centre, before, run), closeUp('After', centre, after, run));
    return markup`<article>${paragraph(message)}${pictures}</article>`;
  });
  return section(`Some that ${remain ? 'remain' : 'were removed'}, close up`, shown > 0 && cards);
}

/** The row around a conflict, in a design that may or may not still have it. */
function closeUp(caption: string, [x, y]: Point, { design, verdict }: JudgedDesign, run: LegalizeRun): Content {
  const { site, deck } = run.preparation;
  const row = design.rows.find((other) => other.y <= y && y < other.y + other.height);
  const window = around([x, row ? row.y + row.height / 2 : y], 1.4 * site.height, 0.62 * site.height);
  const near = [...verdict.conflicts.listed, ...verdict.accessConflicts.listed]
    .flatMap((conflict) => conflict.where)
    .filter((mark) => holdsPoint([window], centreOf(mark)));
  const scene = closeUpScene(design, run.cells, deck.rules.pins.layer, window, near);
  return scenePicture(caption, scene, (1.25 * site.height) / ROW_PIXELS);
}
