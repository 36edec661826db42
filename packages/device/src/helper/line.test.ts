import { setImmediate } from "node:timers/promises";
import { HELPER } from "@fedprep/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST, sweep } from "../../../../test/support/fast.ts";
import { atEveryParty, createMesh, inlineWorkers } from "../../../../test/support/mesh.ts";
import { intersectByTags } from "../intersect/tags.ts";
import { Shares } from "../shares/shares.ts";
import { HelperLine } from "./line.ts";
import { GREETING } from "./orders.ts";
import { serveAsHelper } from "./service.ts";

const PARTIES = ["a", "b", "c"];
const ITEMS = { a: ["1", "2", "3"], b: ["3", "4", "2"], c: ["2", "5", "3"] };
const disclosures = { common: "", listSize: "", overlapSizes: "" };

async function matchAndMultiply(session, helper) {
  const { me } = session;
  const runtime = {
    ...{ me, helper, parties: PARTIES, open: () => undefined, workers: inlineWorkers() },
    ...Object.fromEntries(
      ["send", "receive", "nextPairSecret"].map((name) => [name, session[name].bind(session)]),
    ),
  };
  await helper.open();
  const positions = await intersectByTags(runtime, helper, {
    members: PARTIES,
    items: ITEMS[me],
    disclosures,
  });
  const shares = new Shares(runtime, { fractionBits: 20, largest: 2 ** 12 });
  const [x, y] = [
    ["a", 3],
    ["b", -7],
  ].map(([owner, value]) =>
    shares.input({ rows: 1, columns: 1, bound: 10 }, me === owner ? [value] : undefined).within(10),
  );
  const [product] = await shares.reveal("", await shares.multiply(await shares.multiply(x, y), x), PARTIES);
  await session.barrier("end");
  helper.dismiss();
  session.close();
  return {
    common: Array.from(positions, (at) => ITEMS[me][at]).sort(),
    product: Math.round(1e3 * product) / 1e3,
  };
}

/** Each loss is a helper that dies after that many frames, and how long each party takes to hear of the next. */
async function runLosing(losses) {
  const { sessions } = createMesh(PARTIES);
  const [lines, helpers] = [{}, []];
  const startHelper = (delays) => {
    const [loss, name] = [losses[helpers.length], `helper ${helpers.length}`];
    let frames = 0;
    const relay = ({ frame }) => {
      if (++frames === loss?.after) void setImmediate().then(() => startHelper(loss.delays));
      return frames >= loss?.after ? [] : [frame];
    };
    const { helperSessions } = createMesh(PARTIES, { helper: true, relay });
    const helper = helperSessions[HELPER];
    helpers.push(helper);
    for (const [seat, party] of PARTIES.entries()) {
      if (!delays) lines[party] = new HelperLine(sessions[party], name, helperSessions[party]);
      else
        void (async () => {
          for (let turn = 0; turn < delays[seat]; turn++) await setImmediate();
          if (lines[party].wanted && lines[party].fingerprint < name)
            lines[party].attach(name, helperSessions[party]);
        })();
    }
    helper
      .open()
      .then(() => serveAsHelper(helper, PARTIES, { workers: inlineWorkers(), tags: { held: 0 } }))
      .catch((error) => helper.abort(error));
  };
  startHelper();
  const results = await Promise.all(PARTIES.map((party) => matchAndMultiply(sessions[party], lines[party])));
  for (const helper of helpers) helper.abandon();
  return { results, helpers: helpers.length };
}

test("a match and a product come out the same, whenever helpers are lost", async () => {
  const delays = fc.array(fc.constantFrom(0, 1, 5, 40), { minLength: 3, maxLength: 3 });
  const losses = fc.array(fc.record({ after: fc.integer({ min: 1, max: 45 }), delays }), {
    minLength: 1,
    maxLength: 3,
  });
  let replaced = 0;
  await fc.assert(
    fc.asyncProperty(fc.noBias(losses), async (each) => {
      const { results, helpers } = await runLosing(each);
      expect(results).toEqual(PARTIES.map(() => ({ common: ["2", "3"], product: -63 })));
      replaced += helpers - 1;
    }),
    { numRuns: sweep(20) },
  );
  expect(replaced).toBeGreaterThan(FAST ? 1 : 15);
});

test("a party cannot have one helper match twice by saying that it got no answer", async () => {
  const mesh = createMesh(PARTIES, { helper: true });
  const send = mesh.sessions.c.send.bind(mesh.sessions.c);
  mesh.sessions.c.send = (to, type, value) => send(to, type, type.tag === "helper/answered" ? false : value);
  let exchanges = 0;
  const running = atEveryParty(mesh, async ({ me }, line) => {
    for (;;) await line.together(async () => (exchanges += Number(me === "a")));
  });
  await expect(running).rejects.toMatchObject({ code: "tampered" });
  expect(exchanges).toBe(1);
});

test("the helper refuses a secret other than the one that its party committed to", async () => {
  const { sessions, helperSessions } = createMesh(PARTIES, { helper: true });
  const send = helperSessions.c.send.bind(helperSessions.c);
  helperSessions.c.send = (to, type, value) =>
    send(to, type, type === GREETING ? { ...value, secret: new Uint8Array(32) } : value);
  const lines = PARTIES.map((party) => new HelperLine(sessions[party], "only", helperSessions[party]));
  const helper = helperSessions[HELPER];
  await Promise.all([helper, ...lines].map((each) => each.open()));
  await expect(serveAsHelper(helper, PARTIES, {})).rejects.toThrow(
    /c sent a secret that its peers do not vouch for/,
  );
  helper.abort(new Error("over"));
});
