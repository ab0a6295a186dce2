export { forProcess, maskedLayers } from './design.ts';
export { withSecondCuts } from './doubling/index.ts';
export { misplacements } from './inputs.ts';
export { routingNotes, unroutedNets, wiringFigures } from './report/figures.ts';
export type { WiringFigures } from './report/figures.ts';
export { keptFigure, touchedSection } from './report/page.ts';
export { wiringRows } from './report/text.ts';
export { drawingOfRouting, routeAndCheck } from './rounds.ts';
export type { Routed, RoutingJob } from './rounds.ts';
