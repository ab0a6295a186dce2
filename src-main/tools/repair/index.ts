export { CURE_KINDS } from './model.ts';
export type { CellRepair, CureKind, LibraryRepair, OfferedCure } from './model.ts';
export { describeRepair, repairReport, repairSection } from './report.ts';
export type { RepairReport } from './report.ts';
export { curesTask } from './tasks.ts';
export { isForSadp, repairCells, repairInputs, repairLibrary } from './tool.ts';
