/** One of a party's workers. It needs Redis and the cluster's key, and never sees a peer, the coordinator or a file of data. */
import { FedprepError } from "@fedprep/core";
import { type JobWorkers, type TaskCall, isShard } from "@fedprep/device";
import { type RunningNode, connectRedis } from "@fedprep/host";
import { type Job, Worker } from "bullmq";
import type { Logger } from "pino";
import { PartyHome } from "../home/home.ts";
import { type Answer, ClusterKey, KEPT_SECONDS } from "./seal.ts";

/** A dead worker's shards go to another about this long afterwards. */
const LOCK_MS = 4_000;

/**
 * A Redis script that stores and announces an answer only if the node still waits, so a late duplicate is
 * dropped.
 */
const ANSWER = `if redis.call("exists", KEYS[1]) == 1 then
  redis.call("set", KEYS[2], ARGV[1], "EX", ARGV[2])
  redis.call("publish", ARGV[3], ARGV[4])
end`;

export async function startWorker(
  folder: string,
  logger: Logger,
  startWorkers: () => JobWorkers,
): Promise<RunningNode & { threads: number }> {
  const home = new PartyHome(folder);
  const { cluster } = home.config.read();
  if (!cluster)
    throw new FedprepError("bad-config", `${home.config.path} names no cluster`, {
      hint: "Add cluster: {redis: {url: redis://HOST:6379}}, as at the node.",
    });
  const key = new ClusterKey(home, { create: false });
  const [redis, pool, counts] = [
    await connectRedis(cluster.redis, { patient: true }),
    startWorkers(),
    { done: 0, failed: 0 },
  ];
  let stopping = false;

  const work = async ({ id: shard = "", data }: Job<{ bell: string }>): Promise<void> => {
    const sealed = await redis.getBuffer(key.place(shard, "input"));
    const call = sealed && key.open<TaskCall>(shard, "input", sealed);
    if (!call || !isShard(call.task)) return;
    logger.debug({ shard, task: call.task }, "shard taken");
    const answer: Answer = await pool.run(call.task, call.input as never).then(
      (output) => ({ output }),
      () => ({ failed: true }),
    );
    // The node resends a shard that was interrupted.
    if (stopping) return;
    if ("failed" in answer) logger.error({ shard, task: call.task }, "shard failed");
    await redis.eval(
      ANSWER,
      2,
      key.place(shard, "input"),
      key.place(shard, "output"),
      key.seal(shard, "output", answer),
      KEPT_SECONDS,
      key.place("bell", data.bell),
      shard,
    );
    counts["failed" in answer ? "failed" : "done"]++;
  };
  const worker = new Worker(key.queue, work, {
    connection: redis,
    concurrency: pool.threads,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 4,
  }).on("error", () => undefined);
  const announce = (): void =>
    void (
      redis.status === "ready" && redis.set(key.place("alive"), "", "PX", LOCK_MS).catch(() => undefined)
    );
  const heartbeat = setInterval(announce, LOCK_MS / 4);
  announce();
  await worker.waitUntilReady();
  logger.info({ url: cluster.redis.url, threads: pool.threads }, "taking shards");

  return {
    threads: pool.threads,
    trouble: () => (redis.status === "ready" ? undefined : "not-connected"),
    readings: [
      { name: "fedprep_shards_total", help: "Shards answered since the start.", read: () => counts },
    ],
    async stop() {
      stopping = true;
      clearInterval(heartbeat);
      await Promise.all([worker.close(true), pool.close()]);
      redis.disconnect();
    },
  };
}
