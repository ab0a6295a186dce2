// access.json: what a router gets.
import type { AccessPattern, PinResult } from '../../model/access.ts';
import { centreOf } from '../../model/geometry.ts';
import type { Preparation } from '../../model/preparation.ts';
import { toNm } from '../../model/units.ts';

export function accessJson({ deck: { rules }, options, cells }: Preparation): object {
  return {
    units: 'nm',
    method: options.method,
    viaLayer: rules.via.layer,
    accessLayer: rules.access.layer,
    cells: cells.flatMap(({ imported, access }) => {
      if (!access) return [];
      const { exact, pins = [], patterns = [] } = access.value ?? {};
      return [
        {
          name: imported.name,
          exact,
          error: access.error,
          pins: pins.map(pinJson),
          patterns: patterns.map(patternJson),
        },
      ];
    }),
  };
}

function pinJson({ name, hitPoints }: PinResult): object {
  return {
    name,
    hitPoints: hitPoints.map(({ track, lo, hi, score, directions }) => ({
      track: toNm(track),
      lo: toNm(lo),
      hi: toNm(hi),
      score,
      directions,
    })),
  };
}

function patternJson({ choices, vias, wires, extension, optimal }: AccessPattern): object {
  return {
    extension: toNm(extension),
    optimal,
    choices,
    vias: vias.map(({ pin, own, rect, mask }) => ({
      pin,
      x: toNm(centreOf(rect)[0]),
      y: toNm(centreOf(rect)[1]),
      mask,
      own,
    })),
    wires: wires.map(({ pin, own, rect, mask }) => ({ pin, rect: rect.map(toNm), mask, own })),
  };
}
