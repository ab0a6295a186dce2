export { compareCircuits, compareWidths } from './compare.ts';
export { extractCircuit } from './extract.ts';
export { checkMigrated } from './migrated.ts';
export { checkMolShapes } from './mol.ts';
