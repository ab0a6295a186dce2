// The settings of the overlay and yield figures, and the file with the results for each bin of the die.
import { toNm } from '../../../base/units.ts';
import { formatJson } from '../../../formats/json.ts';
import type { Source } from '../../../formats/source.ts';
import type { OVERLAY_SETTINGS } from '../arguments.ts';
import type { LayerSizes } from '../layer-sizes.ts';
import type { SettingsOf } from '../settings.ts';
import { binYields } from './bins.ts';
import { ALIGNED, capacitancePerCm, delayPerMm, parasitics } from './electrical.ts';
import { readYieldModel } from './model.ts';
import type { OverlayModel } from './model.ts';

const rounded = (value: number): number => Number(value.toPrecision(5));

/** The shares of the overlay are published ones. The rest is illustrative, and scaled to the wires. */
export function overlayModel(
  sizes: LayerSizes,
  overlay: number,
  tone: OverlayModel['tone'],
  file?: Source,
): OverlayModel {
  const [width, space] = [toNm(sizes.width), toNm(sizes.space)];
  const wires = {
    tone,
    length: 100_000,
    thickness: 2 * width,
    height: 2 * width,
    permittivity: 2.5,
    resistivity: 4,
    occupancy: 0.75,
    ...(file && readYieldModel(file)),
  };
  const aligned = parasitics(wires, width, space, ALIGNED)!;
  return {
    overlay: toNm(overlay),
    width,
    space,
    minWidth: rounded(0.85 * width),
    minSpace: rounded(0.85 * space),
    maxHalfPitch: rounded(0.55 * (width + space)),
    maxDelay: rounded(1.25 * delayPerMm(aligned, wires)),
    maxCapacitance: rounded(1.15 * capacitancePerCm(aligned, wires)),
    maxResistanceChange: 0.32,
    random: 0.6,
    translation: 0.04,
    magnification: [0.092, 0.02],
    rotation: [0.228, 0.02],
    waferRadius: 150,
    fieldHalfSize: 13,
    fieldOrigin: [-80, 80],
    dieOrigin: [-4, -3],
    die: [8, 6],
    bins: [4, 4],
    distribution: [3.1, 5.5],
    ...wires,
  };
}

export function resolveOverlay(settings: SettingsOf<typeof OVERLAY_SETTINGS>, sizes: LayerSizes): OverlayModel {
  const overlay = settings.distance('overlay', (sizes.width + sizes.space) / 10, 'a fifth of the half-pitch');
  const tone = settings.value('tone', 'positive');
  settings.record('yieldModel', 'none', 'illustrative parameters');
  return overlayModel(sizes, overlay, tone, settings.given.yieldModel);
}

export const yieldNote = (file: Source | undefined): string =>
  `The yield is an estimate from a model of parallel wires, with ${
    file ? `the parameters of ${file.name}` : 'illustrative parameters that --yield-model FILE replaces'
  }. overlay.json has them.`;

export function overlayFiles(model: OverlayModel): Record<string, string> {
  const bins = binYields(model).map(({ centre, misalignment, drawn, best }) => ({
    centre: centre.map(rounded),
    shift: rounded(misalignment.shift),
    yieldEstimate: rounded(100 * drawn.yield),
    best: {
      width: rounded(best.nominal[0]),
      space: rounded(best.nominal[1]),
      yieldEstimate: rounded(100 * best.yield),
    },
  }));
  const note =
    'Estimates for wires of the usual width at the least space. Yields are in %, centres in mm, the rest in nm.';
  return { 'overlay.json': formatJson({ note, model, bins }) };
}
