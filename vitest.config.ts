import { defineConfig } from 'vitest/config';

// The time-outs only catch hangs: speed is measured in test/bench.
const timeouts = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/external/**'], ...timeouts } },
      { test: { name: 'external', include: ['test/external/**/*.test.ts'], ...timeouts } },
    ],
  },
});
