// Installs the workspace with a pinned pnpm, so that a fresh clone needs only Node and npm.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

// The last line of pnpm that runs on Node 20.
const PNPM = "pnpm@10.34.9";
const STAMP = "node_modules/.fedprep-lock-hash";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Installing from a git URL, npm has fetched the build tools itself by the time `prepare` runs.
if (process.argv.includes("--if-missing") && existsSync("node_modules/tsdown")) process.exit(0);

const lockHash = createHash("sha256").update(readFileSync("pnpm-lock.yaml")).digest("hex");
if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === lockHash) process.exit(0);

// No dependency needs an install script, and running `prepare` from here would never end.
const flags = "--frozen-lockfile --ignore-scripts --prod=false --config.confirmModulesPurge=false";
const install = spawnSync(`npx --yes ${PNPM} install ${flags} --config.updateNotifier=false`, {
  shell: true,
  // Progress goes to stderr: `npm pack` prints its own result on stdout.
  stdio: ["ignore", 2, 2],
});
if (install.status !== 0) process.exit(install.status ?? 1);
writeFileSync(STAMP, lockHash);
