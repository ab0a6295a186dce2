// abutment.json: for any two cells, flips and candidates, the least gap and the overlay.
import { toNm } from '../../../base/units.ts';
import type { Preparation } from '../../../db/preparation.ts';

export function abutmentJson({ site, abutment, cells }: Preparation): object {
  return {
    units: 'nm',
    siteWidth: toNm(site.width),
    cells: cells.flatMap(({ imported, coloring: { value } }) =>
      value
        ? [
            {
              name: imported.name,
              patterns: value.features.map(({ name }) => name),
              exported: value.chosen,
              candidates: value.candidates.map((masks, i) => ({ masks, ...value.edges[i] })),
            },
          ]
        : [],
    ),
    profiles: abutment.profiles.map((profile) =>
      profile.map((edge) => ({ ...edge, depth: toNm(edge.depth), span: edge.span.map(toNm) })),
    ),
    gaps: abutment.gaps,
    overlays: abutment.overlays.map((row) => row.map(toNm)),
  };
}
