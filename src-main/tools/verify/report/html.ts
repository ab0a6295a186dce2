// The page of `check`.
import { groupBy } from '../../../base/collections.ts';
import { markup } from '../../../base/markup.ts';
import { count, listOf } from '../../../base/text.ts';
import type { LibraryVerdict } from '../../../check/library/library.ts';
import { rowSite } from '../../../db/library.ts';
import { describeDeck } from '../../../formats/rules/write.ts';
import { findingsScene } from '../../../report/cell-scenes.ts';
import { extentOf } from '../../../report/design/die.ts';
import { diePicture, findingsTable } from '../../../report/design/html.ts';
import { faultsIn } from '../../../report/design/json.ts';
import {
  figure,
  figureRow,
  legend,
  list,
  page,
  ROW_PIXELS,
  rulesSection,
  section,
  tag,
  verdictBanner,
} from '../../../report/page.ts';
import { toSvg } from '../../../report/svg.ts';
import { checkGrounds, lacksMasks } from './json.ts';
import type { CheckReport, Placed, Subject } from './json.ts';

export function checkHtml(
  report: CheckReport,
  { violations, nativeConflicts }: LibraryVerdict,
  { library, deck }: Subject,
  placed?: Placed,
): string {
  const { design, circuits } = report;
  const faults = design ? faultsIn(design) : 0;
  const clean = report.passed ? 'good' : 'plain';
  const cells = new Map(library.cells.map((cell) => [cell.name, cell]));
  const pixel = rowSite(library).height / ROW_PIXELS;
  const cards = [...groupBy([...violations, ...nativeConflicts], ({ cell }) => cell)].map(
    ([
      name,
      findings,
    ]) => markup`<article><h3>${name}</h3>${toSvg(findingsScene(cells.get(name)!, deck.rules, findings), pixel, `Findings in ${name}`)}
${list(findings.map(({ native, message }) => [native ? tag('native', 'warn') : tag('violation', 'bad'), ' ', message]))}</article>\n`,
  );
  return page('Check', `${listOf(report.files, 4)} · rules: ${describeDeck(deck)}`, [
    verdictBanner(report, checkGrounds(report)),
    figureRow([
      figure(count(report.checked), 'cells checked'),
      circuits?.compared !== undefined &&
        figure(
          `${count(circuits.equal!)} of ${count(circuits.compared)}`,
          'circuits equal to the CDL',
          circuits.equal === circuits.compared ? clean : 'bad',
        ),
      !!design &&
        figure(count(faults), `violations among ${count(design.instances)} instances`, faults > 0 ? 'bad' : clean),
      !!design?.unrouted && figure(count(design.unrouted), 'nets without wiring', 'warn'),
      figure(count(violations.length), 'violations in cells', violations.length > 0 ? 'bad' : clean),
      figure(
        count(nativeConflicts.length),
        `native conflicts${report.allowNative ? ', excused' : ''}`,
        nativeConflicts.length > 0 ? 'warn' : clean,
      ),
      report.cuts > 0 && figure(count(report.cuts), 'trim cuts'),
      report.stitches > 0 && figure(count(report.stitches), 'stitches (LELE)', 'warn'),
    ]),
    list(lacksMasks(report) ? ['Some shapes have no mask, and their conflicts are not counted.'] : [], 'faults'),
    list(report.notes, 'notes'),
    section(
      'The design',
      !!placed && [
        markup`<div class="views">${diePicture('Conflicts between cells', placed, library.cells, extentOf(placed.design, library.cells))}</div>`,
        findingsTable(design!.findings, faults + design!.unrouted),
      ],
    ),
    section(
      'Findings, violations first',
      cards.length > 0 && [legend({ mask1: 'mask 1', mask2: 'mask 2', metal: 'no mask', conflict: 'finding' }), cards],
    ),
    rulesSection(report.deck),
  ]);
}
