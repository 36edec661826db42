/**
 * `npm run test:fast` runs a smaller case of each test that is slow by nature, and skips the few that have
 * none. `npm test` runs them all in full. Every such test says so with one of the two exports of this file.
 *
 * Neither is for a statistical test, whose power rests on its size.
 */
import { inject } from "vitest";

/** For `FAST ? small : full`, or as a last resort for `test.skipIf(FAST)`. */
export const FAST = inject("fast");

/** How many cases of a long sweep to run. The seed is fixed, so the fast ones are the first fifth. */
export const sweep = (cases) => (FAST ? Math.ceil(cases / 5) : cases);
