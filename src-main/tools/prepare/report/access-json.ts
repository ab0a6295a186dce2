// access.json: what a router gets.
import { toNm } from '../../../base/units.ts';
import type { AccessPattern, PinResult } from '../../../db/access.ts';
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
    vias: vias.map((via) => ({ ...viaJson(via), own: via.own })),
    wires: wires.map((wire) => ({ ...wireJson(wire), own: wire.own })),
  };
}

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
