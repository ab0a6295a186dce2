import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import ts from 'typescript-eslint';

// The rules on imports are in .dependency-cruiser.js.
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
  svelte.configs.recommended,
  {
    files: ['src-renderer/**/*.{ts,svelte}'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      eqeqeq: 'error',
      // svelte-check knows the browser's globals.
      'no-undef': 'off',
      // State is replaced whole, or is too large to track entry by entry.
      'svelte/prefer-svelte-reactivity': 'off',
    },
  },
);
