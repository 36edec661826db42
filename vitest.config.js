import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";
import tsconfig from "./tsconfig.base.json" with { type: "json" };

const alias = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [
    name,
    fileURLToPath(new URL(path, import.meta.url)),
  ]),
);

/** These need no bundle, and start no process of fedprep. */
const IN_PROCESS = [
  "packages/*/src/**/*.test.ts",
  "protocols/**/*.test.ts",
  "test/op-reference.test.ts",
  "test/reliable-delivery.test.ts",
];

/** A file that calls `vi.mock` belongs here, since it cannot share its modules with other files. */
const MOCKING = ["packages/coordinator/src/console/pasted-jobs.test.ts"];

/** These need a registry or a database, and each has a script of its own. */
const EXTERNAL = ["test/install.test.ts", "test/cluster/**/*.test.ts"];

// test/support/fast.ts says what `--mode fast` does within a file.
export default defineConfig(({ mode }) => {
  const fast = mode === "fast";
  const project = (name, include, exclude = [], options = {}) => ({
    resolve: { alias },
    test: {
      name,
      include,
      exclude: [...defaultExclude, ...exclude],
      provide: { fast },
      setupFiles: ["test/support/seed.ts"],
      // Backstops against hangs. No test asserts on time, and on a busy disk even removing a folder is slow.
      testTimeout: 180_000,
      hookTimeout: 600_000,
      ...options,
    },
  });
  const inProcess = [
    project("mocking", MOCKING),
    project("unit", IN_PROCESS, MOCKING, {
      // A worker loads the modules and SEAL once, and keeps them compiled from one file to the next.
      isolate: false,
      // Arithmetic on shares makes many short-lived BigInts, and no core is spare to collect them.
      execArgv: ["--min-semi-space-size=32", "--max-semi-space-size=32", "--single-threaded-gc"],
    }),
  ];
  const others = [
    project("end-to-end", ["test/**/*.test.ts"], [...IN_PROCESS, ...EXTERNAL]),
    project("external", EXTERNAL),
  ];
  return {
    test: {
      // The deployment tests spend much of their time waiting.
      maxWorkers: Math.max(2, availableParallelism() - 1),
      projects: fast ? inProcess : [...inProcess, ...others],
    },
  };
});
