import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import ts from 'typescript-eslint';

/** A folder of src-main/ imports only those before it. */
const FOLDERS = [
  'base',
  'geometry',
  'db',
  'solve',
  'formats',
  'check',
  'report',
  'store',
  'runtime',
  'tools',
  'shells',
];
/** These touch no file, database or window. */
const PURE = ['base', 'geometry', 'db', 'solve', 'check'];

const layering = FOLDERS.map((folder, index) => {
  const later = FOLDERS.slice(index + 1).map((name) => ({
    regex: `^(\\.\\./)+${name}/`,
    message: `${folder}/ may import only the folders before it: see docs/architecture.md.`,
  }));
  const system = { regex: '^(node:|better-sqlite3|electron)', message: `${folder}/ is pure: model in, result out.` };
  return {
    files: [`src-main/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: PURE.includes(folder) ? [...later, system] : later }] },
  };
});

const rendererImports = {
  regex: `src-main/(store|runtime|shells)/|^(node:|electron)`,
  allowTypeImports: true,
  message: 'The renderer imports model/, check/, draw/ and the types of the api: see docs/architecture.md.',
};

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } } },
  {
    files: ['src-main/**/*.ts', 'scripts/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error', eqeqeq: 'error' },
  },
  layering,
  svelte.configs.recommended,
  {
    files: ['src-renderer/**/*.{ts,svelte}'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-restricted-imports': ['error', { patterns: [rendererImports] }],
      eqeqeq: 'error',
      // svelte-check knows the browser's globals.
      'no-undef': 'off',
      // State is replaced whole, or is too large to track entry by entry.
      'svelte/prefer-svelte-reactivity': 'off',
    },
  },
);
