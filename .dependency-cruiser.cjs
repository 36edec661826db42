// A layer may import only the layers above it in this list.
const LAYERS = [
  "packages/core",
  "packages/privacy",
  "packages/host",
  "packages/web",
  "packages/table",
  "packages/channel",
  "packages/api",
  "packages/device",
  "protocols/engine",
  "protocols/primitives",
  "protocols/ops",
  "packages/report",
  "packages/party",
  "packages/coordinator",
  "packages/cli",
];

const anyOf = (folders) => `^(${folders.join("|")})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        `${layer}-imports-upward-only`,
        { path: anyOf([layer]) },
        { path: anyOf(LAYERS.slice(index + 1)) },
      ),
    ),
    forbid(
      "coordinator-sees-no-data",
      { path: "^packages/coordinator/" },
      { path: anyOf(["packages/table", "protocols", "packages/report", "packages/party"]) },
    ),
    forbid("core-does-no-io", { path: "^packages/core/" }, { pathNot: "^packages/core/|/node_modules/zod/" }),
    forbid(
      "privacy-stands-alone",
      { path: "^packages/privacy/" },
      { pathNot: "^packages/(core|privacy)/|/node_modules/zod/|^(node:)?crypto$" },
    ),
    forbid(
      "ops-see-no-file-or-socket",
      { path: "^protocols/" },
      { path: "^packages/(host|web|table|api)/|^(fs|net|https?|child_process)(/|$)|socket\\.io" },
    ),
    forbid(
      "lower-packages-do-not-import-protocols",
      { path: anyOf(LAYERS.slice(0, LAYERS.indexOf("protocols/engine"))) },
      { path: "^protocols/" },
    ),
    forbid(
      "protocols-do-not-import-their-own-index",
      { path: "^protocols/" },
      { path: "^protocols/index\\.ts$" },
    ),
    forbid(
      "no-op-imports-another",
      { path: "^protocols/ops/([^/]+)/" },
      { path: "^protocols/ops/", pathNot: "^protocols/ops/$1/" },
    ),
    forbid(
      "packages-use-only-the-index-of-protocols",
      { path: "^packages/" },
      { path: "^protocols/", pathNot: "^protocols/index\\.ts$" },
    ),
    forbid("no-cycles", {}, { circular: true }),
    forbid("everything-resolves", {}, { couldNotResolve: true, dependencyTypesNot: ["type-only"] }),
  ],
  options: {
    exclude: { path: "\\.test\\.ts$" },
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
