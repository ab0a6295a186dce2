import type { Technology } from '../../db/technology.ts';

/** Only these layers and the vias among them, so that a change elsewhere leaves stored results in force. */
export const technologyView = (
  { layers, vias, grid, clearance }: Technology,
  names: readonly string[],
): Technology => ({
  layers: layers.filter(({ name }) => names.includes(name)),
  vias: vias.filter(({ shapes }) => shapes.every(({ layer }) => names.includes(layer))),
  grid,
  clearance,
  sites: [],
  edgeSpacing: [],
  wireRules: [],
  unreadRules: [],
});
