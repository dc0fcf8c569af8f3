// npm run test:blender. These tests need Blender, which is too large to install for every run of CI.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '.cache/vite',
  test: { include: ['test/blender/*.blender.ts'], testTimeout: 900_000, hookTimeout: 300_000 },
});
