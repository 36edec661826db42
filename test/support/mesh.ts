import { Identity, Session } from "@fedprep/channel";
import { HELPER, Ledger } from "@fedprep/core";
import { HelperLine, runTask, serveAsHelper } from "@fedprep/device";
import { ed25519 } from "@noble/curves/ed25519.js";

// A test process signs thousands of times, so here a large table of the base point pays for itself.
ed25519.Point.BASE.precompute(8);

/** Each role keeps its identity from job to job, as a real party does. The keys of a session are always fresh. */
const identities = {};

/** Runs tasks on the calling thread, and keeps each call in `calls` so that a test can see a party's keys. */
export function inlineWorkers(calls) {
  return {
    threads: 2,
    async run(task, input) {
      const output = await runTask({ task, input: structuredClone(input) });
      calls?.push({ task, output: structuredClone(output) });
      return output;
    },
    async close() {},
  };
}

/**
 * Real sessions over an in-memory relay. `relay` gives the frames to deliver in place of each one,
 * `terms` overrides a party's options, and `received` is every message as each role decoded it.
 */
export function createMesh(parties, { relay = ({ frame }) => [frame], terms = {}, helper = false } = {}) {
  const roles = helper ? [...parties, HELPER] : parties;
  for (const role of roles) identities[role] ??= new Identity();
  const pins = new Map(roles.map((role) => [role, identities[role].fingerprint]));
  const [sessions, helperSessions] = [{}, {}];
  const received = Object.fromEntries(roles.map((role) => [role, []]));
  const connect = (me, members) => {
    const transport = (to, frame) => {
      const target = [me, to].includes(HELPER) ? helperSessions : sessions;
      for (const passed of relay({ from: me, to, frame: Buffer.from(frame) })) {
        void Promise.resolve().then(() => target[to].deliver(me, passed));
      }
    };
    const session = new Session({
      me,
      identity: identities[me],
      pins,
      parties: members,
      runId: "run",
      job: "job",
      transport,
      ...terms[me],
    });
    const receive = session.receive.bind(session);
    session.receive = async (from, type) => {
      const value = await receive(from, type);
      received[me].push({ from, tag: type.tag, value });
      return value;
    };
    return session;
  };
  for (const me of parties) sessions[me] = connect(me, parties);
  for (const me of helper ? roles : []) helperSessions[me] = connect(me, me === HELPER ? parties : [HELPER]);
  return { sessions, helperSessions, received };
}

/** Opens every session and runs `work` at every party. Gives each one's result, or the first error. */
export async function atEveryParty({ sessions, helperSessions }, work) {
  const helper = helperSessions[HELPER];
  const serving = helper
    ?.open()
    .then(() => serveAsHelper(helper, helper.peers, { workers: inlineWorkers(), tags: { held: 0 } }))
    .catch((error) => helper.abort(error));
  const runs = Object.values(sessions).map(async (session) => {
    const line = helper && new HelperLine(session, "first", helperSessions[session.me]);
    try {
      await (line ?? session).open();
      const result = await work(session, line);
      await session.barrier("end");
      line?.dismiss();
      return [session.me, result];
    } catch (error) {
      session.abort(error);
      throw error;
    } finally {
      session.close();
    }
  });
  const errors = (await Promise.allSettled(runs)).flatMap(({ reason }) => reason ?? []);
  if (errors.length > 0) throw errors.find((error) => !error.relayed) ?? errors[0];
  await serving;
  helper?.close();
  return Object.fromEntries(await Promise.all(runs));
}

/** Runs a device at every party, with the one disclosure "declared" allowed between all of them. */
export async function runDevice(parties, work, { helper = false } = {}) {
  const mesh = createMesh(parties, { helper });
  const tasks = [];
  const results = await atEveryParty(mesh, async (session, line) => {
    const ledger = new Ledger(
      session.me,
      [{ id: "declared", from: parties, to: [...parties, HELPER], what: "" }],
      () => {},
    );
    return work({
      helper: line,
      me: session.me,
      parties,
      send: (...args) => session.send(...args),
      receive: (...args) => session.receive(...args),
      nextPairSecret: (peer) => session.nextPairSecret(peer),
      open: (...args) => ledger.open(...args),
      workers: inlineWorkers(tasks),
    });
  });
  return { results, received: mesh.received, tasks };
}

export const tagged = (messages, tag) =>
  messages.filter((message) => message.tag === tag).map(({ value }) => value);
