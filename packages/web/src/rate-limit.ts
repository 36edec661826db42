import { FedprepError } from "@fedprep/core";
import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";

export class TooSoon extends FedprepError {
  readonly seconds: number;

  constructor(what: string, seconds: number) {
    super("too-many", `there have been too many ${what}`, { hint: `Try again in ${seconds} s.` });
    this.seconds = seconds;
  }
}

/** Allows each key `most` events per window of `seconds`. */
export class RateLimit {
  readonly #limiter: RateLimiterMemory;
  readonly #what: string;

  constructor(most: number, seconds: number, what: string) {
    this.#limiter = new RateLimiterMemory({ points: most, duration: seconds });
    this.#what = what;
  }

  /**
   * Counts one event, and returns a function that undoes the count. Over the limit, it throws and counts
   * nothing.
   */
  async count(key: string): Promise<() => Promise<unknown>> {
    await this.#limiter.consume(key).catch(async ({ msBeforeNext }: RateLimiterRes) => {
      await this.#limiter.reward(key);
      throw new TooSoon(this.#what, Math.ceil(msBeforeNext / 1000));
    });
    return () => this.#limiter.reward(key);
  }
}

const HOUR_SECONDS = 3_600;

export class LoginLimits {
  // The limit per address and user is the strictest, so that an attacker is locked out long before the user
  // is.
  readonly #perPair = new RateLimit(5, HOUR_SECONDS / 4, "failed or unfinished logins");
  readonly #perAddress = new RateLimit(30, HOUR_SECONDS / 4, "failed or unfinished logins");
  readonly #perUser = new RateLimit(100, HOUR_SECONDS, "failed or unfinished logins");

  /** Runs a login attempt under the limits. `check` returns `undefined` for a wrong password. */
  async attempt<Result>(
    user: string,
    address: string,
    check: () => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    const refunds: (() => Promise<unknown>)[] = [];
    try {
      // Attempts are counted first, or parallel guesses would all get through. Only a wrong password stays
      // counted.
      refunds.push(await this.#perPair.count(`${address} ${user}`));
      refunds.push(await this.#perAddress.count(address));
      refunds.push(await this.#perUser.count(user));
      const result = await check();
      if (result === undefined) refunds.length = 0;
      return result;
    } finally {
      for (const refund of refunds) await refund();
    }
  }
}
