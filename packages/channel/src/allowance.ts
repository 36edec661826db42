/** A token bucket. It is synchronous, because the code that relays a frame cannot wait for a promise. */
export class Allowance {
  readonly #burst: number;
  readonly #perSecond: number;
  #left: number;
  #filledAt = performance.now();

  constructor(burst: number, perSecond: number) {
    this.#burst = this.#left = burst;
    this.#perSecond = perSecond;
  }

  get untouched(): boolean {
    return this.#refill() === this.#burst;
  }

  spend(cost = 1): boolean {
    if (this.#refill() < cost) return false;
    this.#left -= cost;
    return true;
  }

  refund(cost: number): void {
    this.#left += cost;
  }

  #refill(): number {
    const now = performance.now();
    this.#left = Math.min(this.#burst, this.#left + ((now - this.#filledAt) / 1000) * this.#perSecond);
    this.#filledAt = now;
    return this.#left;
  }
}
