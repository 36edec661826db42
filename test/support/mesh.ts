import { Identity, Session } from "@fedprep/channel";
import { Ledger } from "@fedprep/core";
import { runTask } from "@fedprep/device";

/** Runs tasks on the calling thread, and keeps each call so that a test can see a party's keys. */
export function inlineWorkers(calls = []) {
  return {
    threads: 2,
    async run(task, input) {
      const output = await runTask({ task, input: structuredClone(input) });
      calls.push({ task, output: structuredClone(output) });
      return output;
    },
    async close() {},
  };
}

/**
 * Real sessions over an in-memory relay. `relay` gives the frames to deliver in place of each one,
 * `terms` overrides a party's options, and `received` is every message as each party decoded it.
 */
export function createMesh(parties, { relay = ({ frame }) => [frame], terms = {} } = {}) {
  const identities = Object.fromEntries(parties.map((party) => [party, new Identity()]));
  const pins = new Map(parties.map((party) => [party, identities[party].fingerprint]));
  const sessions = {};
  const received = Object.fromEntries(parties.map((party) => [party, []]));
  for (const me of parties) {
    const transport = (to, frame) => {
      for (const passed of relay({ from: me, to, frame: Buffer.from(frame) })) {
        void Promise.resolve().then(() => sessions[to].deliver(me, passed));
      }
    };
    const session = new Session({
      me,
      identity: identities[me],
      pins,
      parties,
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
    sessions[me] = session;
  }
  return { sessions, received };
}

/** Opens every session and runs `work` at every party. Gives each one's result, or the first error. */
export async function atEveryParty({ sessions }, work) {
  const runs = Object.values(sessions).map(async (session) => {
    try {
      await session.open();
      const result = await work(session);
      await session.barrier("end");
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
  return Object.fromEntries(await Promise.all(runs));
}

/** Runs a device at every party, with the one disclosure "declared" allowed between all of them. */
export async function runDevice(parties, work) {
  const mesh = createMesh(parties);
  const tasks = [];
  const results = await atEveryParty(mesh, (session) => {
    const ledger = new Ledger(
      session.me,
      [{ id: "declared", from: parties, to: parties, what: "" }],
      () => {},
    );
    return work({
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
