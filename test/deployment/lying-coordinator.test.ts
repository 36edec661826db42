// A real party against a coordinator that says whatever the test tells it to.
import { randomBytes, randomUUID } from "node:crypto";
import { listenOnLoopback } from "@fedprep/coordinator";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Site, customers, until } from "../support/deployment.ts";
import { readJson } from "../support/files.ts";
import { times } from "../support/pooled.ts";

const site = new Site();
const heard = [];
let server, socket, beats;

beforeAll(async () => {
  const listening = await listenOnLoopback();
  server = listening.server;
  server.on("connection", (connected) => {
    connected.onAny((event, payload) => heard.push({ event, ...payload }));
    connected
      .on("login", () => (socket = connected).emit("welcome", {}))
      .emit("challenge", { nonce: randomBytes(32) });
  });
  beats = setInterval(() => socket?.emit("beat", {}), 500);
  await site.run("bank", "party", "init", "bank");
  await site.run(
    "bank",
    "party",
    "dataset",
    "add",
    "table",
    site.write(customers(300).files.bank),
    "--id",
    "id",
    "--label",
    "y",
  );
  await site.run("bank", "party", "trust", "telco", "ab".repeat(32));
  site.configure("bank", (config) => (config.coordinator = { url: listening.url }));
  await site.start("bank");
}, 120_000);
afterAll(async () => {
  clearInterval(beats);
  await site.close();
  await server.close();
});

/** With one party, it runs to the end without a peer. */
const jobText = (bins, peers = {}) =>
  JSON.stringify({
    version: 1,
    partition: "horizontal",
    parties: { bank: { dataset: "table" }, ...peers },
    steps: [{ op: "bin", bins }],
  });

/** Says it, and gives the party's next `reply` about that job. */
function say(event, payload, reply) {
  const from = heard.length;
  socket.emit(event, payload);
  return until(() => heard.slice(from).find((each) => each.event === reply && each.runId === payload.runId));
}
const offer = (runId, job, reply = "answer") => say("offer", { runId, job, submitter: "modeller" }, reply);
const start = (runId, more) => say("start", { runId, ...more }, "end");
const starts = async (runId) =>
  (await site.audit("bank")).filter(({ event, job }) => event === "started" && job === runId).length;

async function approved() {
  const runId = randomUUID();
  expect(await offer(runId, jobText(4))).toMatchObject({ approved: false });
  await site.run("bank", "party", "approve", runId, "--yes");
  return runId;
}
const NOT_APPROVED = { failure: { code: "not-approved", party: "bank" } };

test("it cannot start a job that was never offered, or that still waits", async () => {
  const [unknown, waiting] = [randomUUID(), randomUUID()];
  await offer(waiting, jobText(4));
  for (const runId of [unknown, waiting]) {
    expect(await start(runId)).toMatchObject(NOT_APPROVED);
    expect(await starts(runId)).toBe(0);
  }
  await site.refused("bad-call", "bank", "party", "approve", waiting, "--yes");
});

test("it cannot alter an approved job", async () => {
  const runId = await approved();
  expect(await offer(runId, jobText(200), "end")).toMatchObject(NOT_APPROVED);
  expect(await start(runId)).toMatchObject(NOT_APPROVED);
  expect(await starts(runId)).toBe(0);
  expect(await site.audit("bank")).toContainEqual(
    expect.objectContaining({ job: runId, reason: "the coordinator altered a job after offering it" }),
  );
});

test("an approved job runs as approved and only once, across a restart too", async () => {
  const runId = await approved();
  socket.emit("start", { runId, job: jobText(200) });
  expect(await start(runId)).toMatchObject({ failure: null });
  expect(
    readJson(site.folder, "bank/party/results", runId, "bin.json").variables[0].split_points,
  ).toHaveLength(3);

  await site.stop("bank", "SIGKILL");
  await site.start("bank");
  expect(await offer(runId, jobText(4), "end")).toMatchObject(NOT_APPROVED);
  await start(runId);
  expect(await starts(runId)).toBe(1);
  expect(await site.jobAt("bank", runId)).toMatchObject({ state: "done" });
  expect(await offer(randomUUID(), jobText(4))).toMatchObject({ approved: false });
});

test.each([
  ["untrusted-peer", jobText(4, { puppet: { dataset: "any" } })],
  ["bad-job", "{"],
  ["bad-job", `${"[".repeat(400_000)}${"]".repeat(400_000)}`],
  ["bad-job", jobText(4).replace("bank", "telco")],
  ["bad-job", jobText(4).replace("table", "/etc/hostname")],
])("%#: an offer is refused as %s", async (code, job) => {
  expect(await offer(randomUUID(), job, "end")).toMatchObject({ failure: { code } });
});

test.each([
  ["a job of version 3", { version: 3 }],
  ['unknown op "bucket"', { steps: [{ op: "bucket" }] }],
  ['unknown option "smoothly"', { steps: [{ op: "bin", smoothly: true }] }],
])("a job for a later release is refused by name: %s", async (name, change) => {
  const [runId, job] = [randomUUID(), JSON.stringify({ ...JSON.parse(jobText(4)), ...change })];
  expect(await offer(runId, job, "end")).toMatchObject({ failure: { code: "bad-job", party: "bank" } });
  expect((await site.jobAt("bank", runId)).error.message).toContain(name);
});

test("a refusal keeps little of what the job said", async () => {
  const [runId, job] = [randomUUID(), JSON.parse(jobText(4))];
  job.parties.bank.types = { ["k".repeat(500_000)]: "string" };
  await offer(runId, JSON.stringify(job), "end");
  expect((await site.jobAt("bank", runId)).error.message.length).toBeLessThan(400);
});

test("malformed, oversized and flooding events cost it the connection, and the party little", async () => {
  const logins = () => heard.filter(({ event }) => event === "login").length;
  for (const misbehave of [
    () => socket.emit("start", { runId: "../../escape" }),
    () =>
      socket.emit("offer", { runId: `A${randomUUID().slice(1)}`, job: jobText(4), submitter: "modeller" }),
    () => socket.emit("offer", { runId: randomUUID(), job: "x".repeat(8 << 20), submitter: "modeller" }),
    () => socket.emit("challenge", { nonce: randomBytes(32) }),
  ]) {
    const before = logins();
    misbehave();
    const old = socket;
    await until(() => socket !== old);
    expect(logins()).toBe(before + 1);
  }
  const flood = times(800, () => randomUUID());
  for (let at = 0; at < flood.length; at += 100)
    await Promise.all(flood.slice(at, at + 100).map((runId) => offer(runId, "{", "end")));
  const recorded = (await site.audit("bank")).filter(({ job }) => flood.includes(job));
  expect(recorded.length).toBeGreaterThan(550);
  expect(recorded.length).toBeLessThan(640);
  expect(site.logs("bank").filter(({ jobId }) => flood.includes(jobId)).length).toBeLessThan(500);
  const unknown = randomUUID();
  await start(unknown);
  expect((await site.audit("bank")).at(-1)).toMatchObject({ job: unknown, code: "not-approved" });
  expect(heard.filter(({ event }) => event === "frame")).toEqual([]);
  expect(await site.monitor("bank", "/healthz")).toMatchObject({ status: 200 });
});
