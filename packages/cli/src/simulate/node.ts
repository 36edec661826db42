/** The entry point of each process that `simulate` starts: `coordinator`, or `party NAME`. */
import { pino } from "pino";

const CLEAN_UP_MS = 2_500;

const [role, name] = process.argv.slice(2);
const logger = pino(
  { level: process.env.FEDPREP_LOG ?? "silent", base: { role, name } },
  pino.destination({ dest: 2, sync: true }),
);
let stop = (): Promise<void> => Promise.resolve();

function leave(): void {
  setTimeout(() => process.kill(process.pid, "SIGKILL"), CLEAN_UP_MS);
  void stop().finally(() => process.exit(0));
}

// Ctrl-C reaches the whole process group, and the parent decides what it means. However the parent
// ends, the channel to it closes.
process.on("SIGINT", () => undefined);
process.on("SIGTERM", leave).on("SIGHUP", leave).on("disconnect", leave);
if (!process.connected) leave();

if (role === "coordinator") await (await import("./coordinator-process.ts")).startCoordinator(logger);
else stop = (await import("./party-process.ts")).startParty(name, logger);
