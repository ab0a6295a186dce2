// The input files that every report names.
import { basename } from 'node:path';
import { formatJson } from '../../formats/json.ts';
import { MARKER_DATABASE, writeMarkerDatabase } from '../../formats/marker-database.ts';
import type { Source } from '../../formats/source.ts';
import { pageHtml } from '../../report/page.ts';
import type { Page } from '../../report/page.ts';
import { SOURCE_KINDS } from '../../report/sources.ts';
import type { SourceKind, Sources } from '../../report/sources.ts';
import type { Outputs } from '../outputs/move-in.ts';

/** A path, or a file that has been read. */
type Named = string | Pick<Source, 'name'>;

export type GivenSources = Partial<Record<SourceKind, Named | readonly Named[]>>;

export type WithSources<Report> = Report & { sources: Sources };

/** All that a command writes. `outputs` are the files beside report.json and report.html. */
export interface Rendered<Report> {
  report: Report;
  page: Page;
  outputs: Outputs;
}

/** A later one of `given` overrides an earlier one, so a command's arguments go first and its library's inputs last. */
export function sourcesOf(...given: (GivenSources | undefined)[]): Sources {
  const all = Object.assign({}, ...given) as GivenSources;
  // As words, these name no file: a preset, or "auto".
  if (typeof all.rules === 'string') delete all.rules;
  if (all.layerMap === 'auto') delete all.layerMap;
  const named = (Object.keys(SOURCE_KINDS) as SourceKind[]).map((kind) => {
    const names = [all[kind] ?? []].flat().map((file) => basename(typeof file === 'string' ? file : file.name));
    return [kind, names] as const;
  });
  return Object.fromEntries(named.filter(([, names]) => names.length > 0));
}

/** The two reports of a command, each of which names the sources, and the markers of its violations if it has any. */
export function reportFiles(report: object, page: Page, sources: Sources): Outputs {
  const markers = page.markers ? [...page.markers.violations, ...page.judgement.waived] : [];
  return {
    ...(markers.length > 0 && { [MARKER_DATABASE]: writeMarkerDatabase(page.title, markers, page.markers!.design) }),
    'report.json': formatJson({ ...report, sources }),
    'report.html': pageHtml(page, sources),
  };
}
