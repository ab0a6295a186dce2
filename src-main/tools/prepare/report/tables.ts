// access.json, which is what a router gets, and abutment.json, which is what a placer gets.
import { toNm } from '../../../base/units.ts';
import type { AccessPattern, HitPointResult, PinResult } from '../../../db/access.ts';
import type { Design } from '../../../db/design.ts';
import type { Legalization } from '../../../db/legalization.ts';
import type { Preparation } from '../../../db/preparation.ts';
import type { AccessShape } from '../../../db/wiring.ts';
import { centreOf } from '../../../geometry/rect.ts';

export function accessJson({ deck: { rules }, options, cells }: Preparation): object {
  return {
    units: 'nm',
    method: options.method,
    viaLayer: rules.via.layer,
    accessLayer: rules.access.layer,
    cells: cells.flatMap(({ imported, access }) => {
      if (!access) return [];
      const { exact, pins = [], patterns = [] } = access.value ?? {};
      return {
        name: imported.name,
        exact,
        error: access.error,
        pins: pins.map(pinJson),
        patterns: patterns.map(patternJson),
      };
    }),
  };
}

const pinJson = ({ name, hitPoints }: PinResult): object => ({ name, hitPoints: hitPoints.map(hitPointJson) });

const hitPointJson = ({ track, lo, hi, score, directions }: HitPointResult): object => ({
  track: toNm(track),
  lo: toNm(lo),
  hi: toNm(hi),
  score,
  directions,
});

const patternJson = ({ choices, vias, wires, extension, optimal }: AccessPattern): object => ({
  extension: toNm(extension),
  optimal,
  choices,
  vias: vias.map((via) => ({ ...viaJson(via), own: via.own })),
  wires: wires.map((wire) => ({ ...wireJson(wire), own: wire.own })),
});

function viaJson({ pin, rect, mask }: AccessShape): object {
  const [x, y] = centreOf(rect).map(toNm);
  return { pin, x, y, mask };
}

const wireJson = ({ pin, rect, mask }: AccessShape): object => ({ pin, rect: rect.map(toNm), mask });

/** access.json for a design: the masters' patterns as `prepare` writes them, and each instance's choice on the die. */
export function designAccessJson(preparation: Preparation, { instances }: Design, { access }: Legalization): object {
  return {
    ...accessJson(preparation),
    instances: [...access].map(([index, { pattern, wiring }]) => ({
      name: instances[index].name,
      cell: preparation.cells[instances[index].master].imported.name,
      pattern,
      vias: wiring.vias.map(viaJson),
      wires: wiring.wires.map(wireJson),
    })),
  };
}

/** For any two cells, flips and candidates: the least gap and the overlay. */
export function abutmentJson({ site, abutment, cells }: Preparation): object {
  return {
    units: 'nm',
    siteWidth: toNm(site.width),
    cells: cells.flatMap(({ imported, coloring: { value } }) => {
      if (!value) return [];
      const candidates = value.candidates.map((masks, i) => ({ masks, ...value.edges[i] }));
      return {
        name: imported.name,
        patterns: value.features.map(({ name }) => name),
        exported: value.chosen,
        candidates,
      };
    }),
    profiles: abutment.profiles.map((profile) =>
      profile.map((edge) => ({ ...edge, depth: toNm(edge.depth), span: edge.span.map(toNm) })),
    ),
    gaps: abutment.gaps,
    overlays: abutment.overlays.map((row) => row.map(toNm)),
  };
}
