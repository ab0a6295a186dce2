// The page of `check`.
import { groupBy } from '../../../base/collections.ts';
import type { Content } from '../../../base/markup.ts';
import { count } from '../../../base/text.ts';
import type { LibraryVerdict } from '../../../check/library/library.ts';
import { rowSite } from '../../../db/library.ts';
import { diePicture, extentOf } from '../../../report/design/die.ts';
import { GIVEN_TITLE, givenLines, violationCount } from '../../../report/design/json.ts';
import { masksFigure, trimSection } from '../../../report/design/masks.ts';
import { methodFigures, patterningText } from '../../../report/design/methods.ts';
import { rulesSection, subtitleOf } from '../../../report/library/page.ts';
import { maskLegend, violationsScene } from '../../../report/library/scenes.ts';
import type { Page } from '../../../report/page.ts';
import {
  card,
  figure,
  legend,
  list,
  ROW_PIXELS,
  section,
  sideBySide,
  tag,
  toneOfSuccess,
  violationTable,
} from '../../../report/parts.ts';
import { toSvg } from '../../../report/svg.ts';
import { checkGrounds, lacksMasks } from './json.ts';
import type { CheckedDesign, CheckInputs, CheckReport } from './json.ts';

export function checkPage(
  report: CheckReport,
  verdict: LibraryVerdict,
  subject: CheckInputs,
  placed?: CheckedDesign,
): Page {
  const { design } = report;
  const { cells } = subject.library;
  const patterning = placed?.verdict.patterning;
  return {
    title: 'Check',
    subtitle: [...subtitleOf(report), ...(patterning ? [patterningText(patterning)] : [])],
    markers: {
      design: design?.name,
      violations: [
        design?.findings ?? [],
        design?.given.violations ?? [],
        design?.trimViolations ?? [],
        report.violations,
        report.nativeConflicts,
      ].flat(),
    },
    judgement: report,
    grounds: checkGrounds(report),
    figures: figures(report),
    notes: report.notes,
    sections: [
      lacksMasks(report) && list(['Some shapes have no mask, and their conflicts are not counted.'], 'violations'),
      placed &&
        section('The design', [
          sideBySide(diePicture('Conflicts between cells', placed, cells, extentOf(placed.design, cells))),
          violationTable(design!.findings, violationCount(design!) + design!.unrouted),
        ]),
      trimSection(design ?? {}),
      !!design?.given.count &&
        section(GIVEN_TITLE, [
          list(givenLines(design.given)),
          violationTable(design.given.violations, design.given.count),
        ]),
      section('Cells, those with violations first', cellCards(verdict, subject)),
      rulesSection(report.deck),
    ],
  };
}

function figures(report: CheckReport): Content[] {
  const { design, circuits, violations, nativeConflicts } = report;
  const inDesign = design ? violationCount(design) : 0;
  const good = toneOfSuccess(report);
  return [
    figure(report.checked, 'cells checked'),
    circuits?.compared !== undefined &&
      figure(
        `${count(circuits.equal!)} of ${count(circuits.compared)}`,
        'circuits equal to the CDL',
        circuits.equal === circuits.compared ? good : 'bad',
      ),
    design && figure(inDesign, `violations among ${count(design.instances)} instances`, inDesign > 0 ? 'bad' : good),
    !!design?.unrouted && figure(design.unrouted, 'nets without wiring', 'warn'),
    masksFigure(design ?? {}),
    ...methodFigures(design ?? {}),
    figure(violations.length, 'violations in cells', violations.length > 0 ? 'bad' : good),
    figure(
      nativeConflicts.length,
      `native conflicts${report.allowNative ? ', excused' : ''}`,
      nativeConflicts.length > 0 ? 'warn' : good,
    ),
    report.cuts > 0 && figure(report.cuts, 'trim cuts'),
    report.stitches > 0 && figure(report.stitches, 'stitches (LELE)', 'warn'),
  ];
}

function cellCards({ violations, nativeConflicts }: LibraryVerdict, { library, deck }: CheckInputs): Content {
  const cells = new Map(library.cells.map((cell) => [cell.name, cell]));
  const pixel = rowSite(library).height / ROW_PIXELS;
  const cards = [...groupBy([...violations, ...nativeConflicts], ({ cell }) => cell)].map(([name, own]) => {
    const svg = toSvg(violationsScene(cells.get(name)!, deck.rules, own), pixel, `Violations in ${name}`);
    const items = own.map(({ native, message }) => [
      native ? tag('native', 'warn') : tag('violation', 'bad'),
      ' ',
      message,
    ]);
    return card({ name, body: [svg, list(items)] });
  });
  return (
    cards.length > 0 && [legend({ ...maskLegend(deck.rules.pins), metal: 'no mask', conflict: 'violation' }), cards]
  );
}
