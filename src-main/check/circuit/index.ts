export { compareCircuits, compareWidths, compareWithNetlist } from './compare.ts';
export { extractCircuit } from './extract.ts';
export { checkMigrated } from './migrated.ts';
export { checkMolShapes } from './mol.ts';
export { extractCell } from './pins.ts';
