// The files that a report is of, which every report names in the same way.
import { markup } from '../base/markup.ts';
import { section, table } from './page.ts';

export const SOURCE_KINDS = {
  lef: 'LEF',
  gds: 'GDSII',
  def: 'DEF',
  cdl: 'Netlist',
  rules: 'Rules',
  layerMap: 'Layer map',
  waivers: 'Waivers',
  settings: 'For the process',
};

export type SourceKind = keyof typeof SOURCE_KINDS;

/** Names without folders, so that a report is the same wherever it is made. */
export type Sources = Partial<Record<SourceKind, string[]>>;

/** A page of `page`, ending with its sources. */
export function withSourcesSection(html: string, sources: Sources): string {
  const rows = Object.entries(sources).map(([kind, names]) => [SOURCE_KINDS[kind as SourceKind], names.join(', ')]);
  const end = html.lastIndexOf('</main>');
  return html.slice(0, end) + markup`${section('Source files', table(['Kind', 'Files'], rows))}`.text + html.slice(end);
}
