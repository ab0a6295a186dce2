// The one list of tools. The command line, the functions for scripts, the workers and the workbench follow from it.
export * from './flow/command.ts';
export * from './library/command.ts';
export * from './rules/command.ts';
export * from './prepare/command.ts';
export * from './migrate/command.ts';
export * from './legalize/command.ts';
export * from './route/command.ts';
export * from './masks/command.ts';
export * from './verify/command.ts';
export * from './diff/command.ts';
export * from './waive/command.ts';
export * from './sweep/command.ts';
export * from './csv/command.ts';
