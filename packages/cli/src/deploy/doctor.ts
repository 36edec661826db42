/**
 * Checks the coordinator, party and login in a home folder, whichever exist, without changing their settings
 * or data.
 */
import { constants, existsSync } from "node:fs";
import { access, statfs } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { type Address, probe } from "@fedprep/api";
import { Administration, CoordinatorHome } from "@fedprep/coordinator";
import { FedprepError, counted, listed, locateError, printable, systemReason } from "@fedprep/core";
import { PartyHome, findConfigProblems, readIdentity } from "@fedprep/party";
import { showTime, tabulate } from "../terminal/layout.ts";
import { printResult } from "../terminal/output.ts";
import type { Invocation } from "./invocation.ts";
import { callAs, savedLogin } from "./login.ts";

const DAY_MS = 86_400_000;
const [CERTIFICATE_DAYS, LEAST_FREE_BYTES] = [30, 1e9];
/**
 * Limits on clock skew. Beyond the first, two parties' logs are hard to compare; beyond the second, the check
 * fails.
 */
const [WARNING_SECONDS, WRONG_SECONDS] = [5, 300];

interface Finding {
  state: "ok" | "warning" | "failed";
  detail: string;
  hint?: string;
}

const ok = (detail: string): Finding => ({ state: "ok", detail });
const warning = (detail: string, hint: string): Finding => ({ state: "warning", detail, hint });
const failed = (detail: string, hint?: string): Finding => ({ state: "failed", detail, hint });

/** Runs one check and records its findings. Returns true if none failed, so that dependent checks can run. */
type Check = (
  check: string,
  find: () => Finding | Finding[] | Promise<Finding | Finding[]>,
) => Promise<boolean>;

function certificateFinding(ends: number | undefined, pinned: boolean): Finding {
  if (ends === undefined) return ok("none: plain HTTP on loopback");
  const detail = `${pinned ? "the pinned one" : "vouched for by a known authority"}, valid until ${showTime(ends)}`;
  return ends - Date.now() > CERTIFICATE_DAYS * DAY_MS
    ? ok(detail)
    : warning(detail, "Have the coordinator's operator replace it.");
}

function clockFinding(aheadSeconds: number): Finding {
  const gap = Math.round(Math.abs(aheadSeconds));
  if (Number.isNaN(gap)) return warning("the answer gave no time", "A proxy may drop the Date header.");
  if (gap <= WARNING_SECONDS) return ok(`within ${WARNING_SECONDS} s of the coordinator's`);
  return (gap > WRONG_SECONDS ? failed : warning)(
    `${gap} s ${aheadSeconds > 0 ? "ahead of" : "behind"} the coordinator's`,
    "Set both machines' clocks by NTP.",
  );
}

async function checkConnection(check: Check, address: Address, signal: AbortSignal): Promise<boolean> {
  const answer = probe(address, signal);
  const reached = await check("reachability", async () => {
    const { status } = await answer;
    return status === 200
      ? ok(address.url)
      : failed(
          `${address.url} answers its health check with HTTP ${status}`,
          "See the coordinator's log, and any proxy's.",
        );
  });
  if (!reached) return false;
  const { certificateEnds, aheadSeconds } = await answer;
  await check("certificate", () => certificateFinding(certificateEnds, address.pin !== undefined));
  await check("clock", () => clockFinding(aheadSeconds));
  return true;
}

async function diskFinding(folder: string): Promise<Finding> {
  if (!existsSync(folder)) return diskFinding(dirname(folder));
  try {
    await access(folder, constants.W_OK);
  } catch (error) {
    return failed(`cannot write ${folder}: ${systemReason(error)}`, "Run this as the user who owns it.");
  }
  const { bavail, bsize } = await statfs(folder);
  const detail = `${((bavail * bsize) / 1e9).toFixed(1)} GB free`;
  return bavail * bsize < LEAST_FREE_BYTES ? warning(detail, "Make room.") : ok(detail);
}

const readable = ({ config }: { config: { path: string; read(): unknown } }): Finding => (
  config.read(),
  ok(config.path)
);

async function checkCoordinator(
  check: Check,
  home: CoordinatorHome,
  { signal, command, home: folder }: Invocation,
): Promise<void> {
  if (!(await check("configuration", () => readable(home)))) return;
  const hasKeys = await check(
    "keys",
    () => (
      home.tokenKey(),
      home.certificate(home.config.read()),
      ok("intact, and not readable by other users")
    ),
  );
  await check("records", async () => {
    const { parties, users } = await new Administration(folder).members();
    const detail = `${counted(parties.size, "party", "parties")} and ${counted(users.size, "user")}`;
    return parties.size > 0 && users.size > 0
      ? ok(detail)
      : warning(detail, `See: ${command("coordinator", "invite", "--help")}`);
  });
  await check("disk", () => diskFinding(home.folder));
  if (hasKeys) await checkConnection(check, home.address(), signal);
}

async function checkParty(check: Check, home: PartyHome, { signal, command }: Invocation): Promise<void> {
  if (!(await check("configuration", () => readable(home)))) return;
  const config = home.config.read();
  const { peers, datasets, coordinator } = config;
  await check("key", () => (readIdentity(home.keyPath), ok("intact, and not readable by other users")));
  await check("records", () =>
    ok(`${counted(home.records.auditLength(), "entry", "entries")} in the audit log`),
  );
  await check("peers", () =>
    peers.size > 0
      ? ok(listed([...peers.keys()]))
      : warning("none is pinned", `Run: ${command("party", "trust", "PEER", "FINGERPRINT")}`),
  );
  await check("datasets", async () => {
    const problems = await findConfigProblems(home, config);
    if (problems.length > 0) return problems.map((problem) => failed(problem));
    return datasets.size > 0
      ? ok(listed([...datasets.keys()]))
      : warning("none is offered", `Run: ${command("party", "dataset", "add", "NAME", "FILE")}`);
  });
  await check("disk", () => diskFinding(home.resolve(config.results)));
  if (coordinator) await checkConnection(check, coordinator, signal);
  else
    await check("reachability", () =>
      failed("it has joined no coordinator", `Run: ${command("party", "join", "INVITATION")}`),
    );
}

async function checkLogin(check: Check, here: Invocation): Promise<void> {
  if (
    !(await check("file", () => ok(`for ${savedLogin(here).user}`))) ||
    !(await checkConnection(check, savedLogin(here), here.signal))
  )
    return;
  await check("tokens", async () => ok(`accepted, with the role ${(await callAs(here, "me", {})).role}`));
}

export async function doctor(here: Invocation): Promise<void> {
  const findings: (Finding & { of: string; check: string })[] = [];
  const checker =
    (of: string): Check =>
    async (check, find) => {
      const found = await Promise.resolve()
        .then(find)
        .catch((thrown: unknown) => {
          here.signal.throwIfAborted();
          const { message, hint } = locateError(thrown);
          return failed(message, hint);
        });
      findings.push(...[found].flat().map((finding) => ({ of, check, ...finding })));
      return [found].flat().every(({ state }) => state !== "failed");
    };
  const [coordinator, party] = [new CoordinatorHome(here.home), new PartyHome(here.home)];
  if (existsSync(coordinator.folder)) await checkCoordinator(checker("coordinator"), coordinator, here);
  if (existsSync(party.folder)) await checkParty(checker("party"), party, here);
  if (existsSync(resolve(here.home, "login.json"))) await checkLogin(checker("login"), here);
  if (findings.length === 0)
    throw new FedprepError("bad-config", `${resolve(here.home)} holds no coordinator, party or login`, {
      hint: "Check --home. demo and simulate need none of them.",
    });

  const lines = tabulate(
    findings.flatMap(({ state, of, check, detail, hint }) => [
      [state, `${of}: ${check}`, detail],
      ...(hint ? [["", "", hint]] : []),
    ]),
    [],
  );
  printResult({ checks: findings }, lines.join("\n"));
  const faults = findings.filter(({ state }) => state === "failed");
  if (faults.length > 0)
    throw new FedprepError(
      "bad-config",
      `${counted(faults.length, "check")} failed: ${printable(listed(faults.map(({ of, check }) => `${of} ${check}`)))}`,
    );
}
