import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/src/**/*.test.ts", "protocols/**/*.test.ts", "test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // A backstop against hangs. No test asserts on time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
  resolve: { tsconfigPaths: true },
});
