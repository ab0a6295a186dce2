export { compareCircuits, compareWidths, compareWithNetlist } from './compare.ts';
export { extractCircuit } from './extract.ts';
export { extractCell } from './pins.ts';
