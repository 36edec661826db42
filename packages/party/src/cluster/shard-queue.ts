/**
 * The node's side of its cluster. BullMQ hands shard ids to workers, and requeues an id if its worker dies.
 * The shards themselves are stored encrypted, under separate Redis keys.
 *
 * A shard's task has no side effects, and only one answer is ever used, so running it twice costs only time.
 */
import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { FedprepError, printable } from "@fedprep/core";
import { type JobWorkers, type TaskCall, isShard } from "@fedprep/device";
import { type Server, connectRedis } from "@fedprep/host";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Answer, type ClusterKey, KEPT_SECONDS } from "./seal.ts";

const SWEEP_MS = 1_000;
/** Waiting shards fail after this many sweeps in a row that reach no Redis or find no worker. */
const MOST_IDLE_SWEEPS = 30;
const MOST_SENDS = 4;
/** Redis accepts larger values, but would stall every other client while it handled them. */
const MOST_SHARD_BYTES = 128 << 20;

interface Waiting {
  sealed: Buffer;
  sends: number;
  /** True while the shard is being written to Redis. */
  sending: boolean;
  settle: (outcome: Answer | Error) => void;
}

const lost = (fault: string): FedprepError =>
  new FedprepError("connection-lost", fault, {
    hint: "Check Redis, and that party worker runs with this node's cluster.key, release and Node version. Then run the job again.",
  });

export class ShardQueue {
  readonly #key: ClusterKey;
  readonly #redis: Redis;
  readonly #listener: Redis;
  readonly #queue: Queue;
  readonly #replyChannel = randomUUID();
  readonly #waiting = new Map<string, Waiting>();
  readonly #closed = new AbortController();

  private constructor(key: ClusterKey, redis: Redis, listener: Redis) {
    this.#key = key;
    this.#redis = redis;
    this.#listener = listener;
    this.#queue = new Queue(key.queue, { connection: redis, streams: { events: { maxLen: 100 } } }).on(
      "error",
      () => undefined,
    );
    void this.#keepSweeping();
  }

  static async open(server: Server, key: ClusterKey): Promise<ShardQueue> {
    const redis = await connectRedis(server, { patient: false });
    const queue = new ShardQueue(key, redis, await connectRedis(server, { patient: true }));
    queue.#listener.on("message", (_, shard) => void queue.#collect(shard).catch(() => undefined));
    await queue.#listener.subscribe(key.place("bell", queue.#replyChannel));
    return queue;
  }

  /**
   * Makes one job's workers, which keep `shards` shards in progress. Other tasks and oversized shards run on
   * `local`.
   */
  workersFor(local: JobWorkers, shards: number): JobWorkers {
    const stopped = new AbortController();
    const own = new Set<string>();
    const run = async (call: TaskCall): Promise<unknown> => {
      stopped.signal.throwIfAborted();
      const shard = randomUUID();
      const sealed = isShard(call.task) ? this.#key.seal(shard, "input", call) : undefined;
      if (sealed === undefined || sealed.length > MOST_SHARD_BYTES)
        return local.run(call.task, call.input as never);
      own.add(shard);
      const outcome = await new Promise<Answer | Error>((settle) => {
        this.#waiting.set(shard, { sealed, sends: 0, sending: false, settle });
        void this.#send(shard);
      });
      own.delete(shard);
      if (outcome instanceof Error) throw outcome;
      if ("failed" in outcome)
        throw new FedprepError("internal", `a worker failed in ${call.task}`, {
          hint: "See that worker's log.",
        });
      return outcome.output;
    };
    return {
      threads: shards,
      lean: true,
      run: (task, input) => run({ task, input }) as never,
      close: async () => {
        stopped.abort(new Error("the workers have been stopped"));
        await Promise.all([
          ...[...own].map((shard) => this.#finish(shard, stopped.signal.reason as Error)),
          local.close(),
        ]);
      },
    };
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await Promise.race([
      this.#queue.close().catch(() => undefined),
      setTimeout(SWEEP_MS, undefined, { ref: false }),
    ]);
    for (const connection of [this.#redis, this.#listener]) connection.disconnect();
  }

  /**
   * Writes a shard to Redis and queues it. Never rejects: the next sweep resends a shard that did not arrive.
   */
  async #send(shard: string): Promise<void> {
    const waiting = this.#waiting.get(shard)!;
    waiting.sending = true;
    try {
      await this.#redis.set(this.#key.place(shard, "input"), waiting.sealed, "EX", KEPT_SECONDS);
      await this.#queue.add(
        "shard",
        { bell: this.#replyChannel },
        { jobId: shard, removeOnComplete: true, removeOnFail: true },
      );
      waiting.sends++;
    } catch (error) {
      // Any other error means that Redis is unreachable, so the next sweep tries again.
      if ((error as Error).name === "ReplyError")
        await this.#finish(shard, lost(`Redis refused a shard: ${printable((error as Error).message)}`));
    }
    waiting.sending = false;
  }

  async #finish(shard: string, outcome: Answer | Error): Promise<void> {
    this.#waiting.get(shard)?.settle(outcome);
    this.#waiting.delete(shard);
    const removals = [
      this.#redis.del(this.#key.place(shard, "input"), this.#key.place(shard, "output")),
      ...(outcome instanceof Error ? [this.#queue.remove(shard)] : []),
    ];
    await Promise.race([Promise.allSettled(removals), setTimeout(SWEEP_MS, undefined, { ref: false })]);
  }

  /**
   * Fetches a shard's answer, ignoring one that fails to decrypt. Returns true if the shard is no longer
   * waiting.
   */
  async #collect(shard: string): Promise<boolean> {
    const sealed = this.#waiting.has(shard)
      ? await this.#redis.getBuffer(this.#key.place(shard, "output"))
      : null;
    const answer = sealed && this.#key.open<Answer>(shard, "output", sealed);
    if (answer) await this.#finish(shard, answer);
    return !this.#waiting.has(shard);
  }

  /**
   * Collects answers whose notification was missed, and resends lost shards. Returns whether any worker is
   * alive.
   */
  async #sweep(): Promise<boolean> {
    for (const [shard, waiting] of [...this.#waiting]) {
      // The order of these checks matters: a worker writes its answer before its BullMQ job is removed.
      if (
        waiting.sending ||
        (await this.#queue.getJobState(shard)) !== "unknown" ||
        (await this.#collect(shard))
      )
        continue;
      if (waiting.sends < MOST_SENDS) await this.#send(shard);
      else
        await this.#finish(
          shard,
          lost(`a shard was lost ${MOST_SENDS} times; workers may be running out of memory`),
        );
    }
    return (await this.#redis.exists(this.#key.place("alive"))) === 1;
  }

  async #keepSweeping(): Promise<void> {
    let [idle, sweeping] = [0, false];
    while (await setTimeout(SWEEP_MS, true, { signal: this.#closed.signal }).catch(() => false)) {
      idle = this.#waiting.size === 0 ? 0 : idle + 1;
      if (idle > MOST_IDLE_SWEEPS)
        for (const shard of [...this.#waiting.keys()])
          void this.#finish(shard, lost(`no worker has been within reach for ${MOST_IDLE_SWEEPS} s`));
      if (idle === 0 || sweeping) continue;
      // The sweep is not awaited, so that `idle` keeps counting while Redis does not respond.
      sweeping = true;
      void this.#sweep()
        .then(
          (alive) => alive && (idle = 0),
          () => undefined,
        )
        .finally(() => (sweeping = false));
    }
  }
}
