export { openDemo } from './workbench/file-operations.ts';
export { importFiles } from './workbench/importing.ts';
export { libraryPath, newLibraryPath, stemOf } from './workbench/library-paths.ts';
