import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

/** The content security policy allows no style attribute, and bits-ui has this one. The directive sets it by script. */
const styleByScript = {
  markup: ({ content }) => ({ code: content.replaceAll('style="display: contents;"', 'style:display="contents"') }),
};

export default defineConfig({
  root: fileURLToPath(new URL('src-renderer', import.meta.url)),
  base: './',
  plugins: [svelte({ configFile: false, preprocess: styleByScript })],
  logLevel: 'warn',
  // The content security policy allows no data: URL for a font. The page is never fetched over a network.
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    // Of bits-ui, only the controls that are used get compiled.
    rolldownOptions: { checks: { bundlerTimings: false }, experimental: { lazyBarrel: true } },
  },
});
