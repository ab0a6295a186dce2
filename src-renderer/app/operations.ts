// The types of the operations that the views call.
import type { z } from 'zod';
import type { operations as legalize } from '../../src-main/tools/legalize/workbench/index.ts';
import type { operations as library } from '../../src-main/tools/library/workbench/index.ts';
import type { operations as masks } from '../../src-main/tools/masks/workbench/index.ts';
import type { operations as migrate } from '../../src-main/tools/migrate/workbench.ts';
import type { operations as prepare } from '../../src-main/tools/prepare/workbench/index.ts';
import type { operations as rules } from '../../src-main/tools/rules/workbench.ts';

export type { MigratedCellJson as MigrationRow } from '../../src-main/tools/migrate/report/json.ts';
export type { RulesJson } from '../../src-main/formats/rules/schema.ts';
export type { Progress } from '../../src-main/runtime/jobs/context.ts';
export type { Listing } from '../../src-main/runtime/workbench/folder.ts';
export type { FileKind, GivenFile } from '../../src-main/runtime/workbench/given-files.ts';
export type { DesignCheck, DesignView } from '../../src-main/tools/legalize/workbench/open-design.ts';
export type { AccessSummary, Analysis, CellResults } from '../../src-main/tools/prepare/workbench/results.ts';
export type { MaskSettings } from '../../src-main/tools/masks/workbench/index.ts';
export type { MaskSource } from '../../src-main/tools/masks/workbench/sources.ts';
export type { MaskSummary, SheetViolation, SheetView } from '../../src-main/tools/masks/workbench/run.ts';
export type { CellComparison, MigrationSettings, MigrationSummary } from '../../src-main/tools/migrate/workbench.ts';
export type * from '../../src-main/runtime/workbench/protocol.ts';
export type * from '../../src-main/runtime/workbench/views.ts';

type Table = typeof library & typeof rules & typeof prepare & typeof migrate & typeof legalize & typeof masks;

export type OperationName = keyof Table;
export type ArgumentsOf<Name extends OperationName> = z.input<Table[Name]['schema']>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Table[Name]['run']>>;
