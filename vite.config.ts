// Builds the workbench. Its paths are relative, so the files work from any folder of any static host.
import { defineConfig, type Plugin } from 'vite';

/** Every browser that runs the page reads WOFF2, so KaTeX's two older font formats stay out of the package. */
const woff2Only: Plugin = {
  name: 'woff2-only',
  enforce: 'pre',
  transform: (code, id) =>
    id.endsWith('katex.min.css') ? code.replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, '') : undefined,
};

export default defineConfig({
  root: 'src/web',
  base: './',
  logLevel: 'warn',
  plugins: [woff2Only],
  worker: { format: 'es' },
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // The page's content security policy allows no data: address.
    assetsInlineLimit: 0,
    rolldownOptions: { checks: { pluginTimings: false } },
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'licenses.md' },
  },
});
