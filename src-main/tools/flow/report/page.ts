// report.html of `flow`: the verdict, a line for each layer and step, and the way to their own pages.
import { markup } from '../../../base/markup.ts';
import type { Content } from '../../../base/markup.ts';
import { plural } from '../../../base/text.ts';
import { VERDICT_TITLES, VERDICT_TONES } from '../../../db/verdict.ts';
import { rulesSection, subtitleOf } from '../../../report/library/page.ts';
import type { Page } from '../../../report/page.ts';
import { figure, section, table, tag, toneOfSuccess, violationTable } from '../../../report/parts.ts';
import { STEP_TITLES } from './json.ts';
import type { FlowReport, PartJson } from './json.ts';
import { layerText, workDone } from './text.ts';

const verdictTag = ({ verdict }: PartJson): Content => tag(VERDICT_TITLES[verdict], VERDICT_TONES[verdict]);

const folderLink = ({ folder }: PartJson): Content => folder && markup`<a href="${folder}/report.html">${folder}/</a>`;

export function flowPage(report: FlowReport): Page {
  const { design, layers, steps, nets, unrouted, violations } = report;
  const printing = layers.filter(({ verdict }) => verdict === 'clean').length;
  const layerRows = layers.map((own) => [own.layer, verdictTag(own), own.title, layerText(own), folderLink(own)]);
  const stepRows = steps.map((own) => [STEP_TITLES[own.step], verdictTag(own), own.grounds, folderLink(own)]);
  const rows = violations.map(({ folder, ...own }) => ({ ...own, cell: `${folder}/` }));
  return {
    title: `From placement to masks: ${design}`,
    subtitle: subtitleOf(report),
    judgement: report,
    grounds: report.grounds,
    figures: [
      figure(
        printing,
        `of ${plural(layers.length, 'layer')} clean`,
        printing < layers.length ? 'bad' : toneOfSuccess(report),
      ),
      figure(nets - unrouted, `of ${plural(nets, 'net')} routed`, unrouted > 0 ? 'bad' : toneOfSuccess(report)),
      figure(report.instances, 'instances'),
      figure(report.masters, 'masters'),
    ],
    notes: report.notes,
    sections: [
      section('Layers', table(['Layer', 'Verdict', 'Process', 'Result', 'Masks'], layerRows)),
      section('Steps', table(['Step', 'Verdict', 'Result', 'Files'], stepRows)),
      section('Violations', violationTable(rows), "The first of each folder. That folder's own report has them all."),
      section('What was done', table(['Step', 'Result'], workDone(report))),
      rulesSection(report.deck),
    ],
  };
}
