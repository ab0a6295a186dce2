// The antenna areas that a pin's LEF states, worked out again from the migrated shapes.
import { sum } from '../../base/collections.ts';
import type { Macro } from '../../formats/lef/macro.ts';
import { childrenOf, nameOf } from '../../formats/lef/syntax.ts';
import { heightOf, meets, widthOf } from '../../geometry/rect.ts';
import type { Rect } from '../../geometry/rect.ts';
import { areaOf, featuresOf, subtract, union } from '../../geometry/region.ts';
import { flatDrawing } from './model.ts';
import type { MigratedCell } from './model.ts';

export interface Antenna {
  pin: string;
  keyword: string;
  /** In µm², over all the layers that the drawn pin states it for. */
  before: number;
  /** In square model units. Absent if the new shapes do not tell. */
  after?: number;
}

/** These are stated for a layer, which in a migrated pin is M1. */
export const isOfMetal = (keyword: string): boolean => keyword.startsWith('ANTENNAPARTIALMETAL');

const rectsOn = ({ shapes }: MigratedCell, layer: string, net: string): Rect[] =>
  union(shapes.filter((shape) => shape.layer === layer && shape.net === net).map(({ rect }) => rect));

function diffusionArea(cell: MigratedCell, net: string): number {
  const { active = [], poly } = flatDrawing(cell).layers;
  const contacts = rectsOn(cell, 'CA', net);
  const contacted = featuresOf(subtract(active, poly)).filter((feature) => meets(feature, contacts));
  return sum(contacted.map(areaOf));
}

const AREAS: Partial<Record<string, (cell: MigratedCell, net: string, thickness?: number) => number | undefined>> = {
  ANTENNAGATEAREA: ({ circuit }, net) =>
    sum(circuit.transistors.filter(({ gate }) => gate === net).map(({ width, length }) => width * length)),
  ANTENNADIFFAREA: diffusionArea,
  ANTENNAPARTIALMETALAREA: (cell, net) => areaOf(rectsOn(cell, 'M1', net)),
  // Each wire is one rectangle.
  ANTENNAPARTIALMETALSIDEAREA: (cell, net, thickness) =>
    thickness && 2 * thickness * sum(rectsOn(cell, 'M1', net).map((rect) => widthOf(rect) + heightOf(rect))),
};

/** `thickness` is that of M1. */
export function antennasOf({ block }: Macro, cell: MigratedCell, thickness?: number): Antenna[] {
  return cell.circuit.pins.flatMap(({ name: pin }) => {
    const stated = childrenOf(block, 'PIN')
      .filter((statement) => nameOf(statement) === pin)
      .flatMap(({ children }) => children.filter(({ keyword }) => /^ANTENNA\w+(AREA|CAR)$/.test(keyword)));
    return [...new Set(stated.map(({ keyword }) => keyword))].map((keyword) => {
      const values = stated.filter((one) => one.keyword === keyword).map(({ args }) => Number(args.at(0)?.text));
      // A gate or a diffusion is stated again for each layer that it is connected on.
      const before = keyword.startsWith('ANTENNAPARTIAL') ? sum(values) : Math.max(...values);
      return { pin, keyword, before, after: AREAS[keyword]?.(cell, pin, thickness) };
    });
  });
}
