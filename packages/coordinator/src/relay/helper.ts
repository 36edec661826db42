import { Identity, type Parcel, ReliableDelivery, Session } from "@fedprep/channel";
import { type Failure, HELPER, errorFrom, failureOf, locateError } from "@fedprep/core";
import { type HelperResources, serveAsHelper } from "@fedprep/device";

export interface HelperOptions {
  runId: string;
  /** The job's parties, each with its fingerprint. */
  pins: ReadonlyMap<string, string>;
  resources: HelperResources;
  post: (to: string, parcel: Parcel) => void;
  onFailure: (failure: Failure) => void;
}

/**
 * The coordinator in its role as one job's helper. It has its own encrypted link to each party, as a peer
 * does, and no key to the links between the parties.
 */
export class Helper {
  /**
   * The fingerprint of a key made for this job. A party trusts it because it comes over its connection to the
   * coordinator.
   */
  readonly fingerprint: string;
  readonly #options: HelperOptions;
  readonly #delivery: ReliableDelivery;
  readonly #session: Session;

  constructor(options: HelperOptions) {
    const { runId, pins, post } = options;
    const identity = new Identity();
    this.#options = options;
    this.fingerprint = identity.fingerprint;
    this.#delivery = new ReliableDelivery([...pins.keys()], post);
    const transport = (to: string, frame: Buffer): void => this.#delivery.send(to, frame);
    this.#session = new Session({
      me: HELPER,
      identity,
      pins,
      parties: [...pins.keys()],
      runId,
      job: "",
      transport,
    });
  }

  /** Call once the parties have been told to start. */
  async serve(): Promise<void> {
    const session = this.#session;
    const { resources, onFailure } = this.#options;
    try {
      await session.open();
      await serveAsHelper(session, session.peers, resources);
      session.close();
    } catch (error) {
      onFailure(failureOf(locateError(session.signal.reason ?? error)));
    }
  }

  deliver(from: string, parcel: Parcel): void {
    this.#delivery.deliver(from, parcel, this.#session);
  }

  resend(party: string): void {
    this.#delivery.resend(party);
  }

  stop(failure: Failure | null): void {
    this.#session.abort(errorFrom(failure ?? { code: "cancelled", party: null, step: null }));
  }
}
