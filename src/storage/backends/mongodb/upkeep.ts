import type { BlockLists } from './block-lists.js';
import type { Membership } from './membership.js';
import type { Roll } from './root-document.js';

const RENEWALS_PER_LEASE = 15;

/** What a member does in the background: it renews its lease, and deletes the blocks that no member needs any more. */
export class Upkeep {
  readonly #timer: ReturnType<typeof setInterval>;
  #renewing: Promise<unknown> | undefined;
  #collecting: Promise<unknown> | undefined;
  #mayCollect: boolean;

  constructor(
    private readonly member: Membership,
    private readonly lists: BlockLists,
    readOnly: boolean,
  ) {
    this.#mayCollect = !readOnly;
    this.#timer = setInterval(() => this.#keepUp(), member.leaseMilliseconds / RENEWALS_PER_LEASE).unref();
  }

  async collectNow(): Promise<void> {
    await this.#collect(await this.#renew());
  }

  /** Begins no further work. Resolves once that in progress has ended, and never rejects. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#mayCollect = false;
    await Promise.all([this.#renewing, this.#collecting]);
  }

  async #renew(): Promise<Roll> {
    await this.member.giveUpDoubtedName();
    return this.member.renew();
  }

  /** A failure here shows in the requests that somebody waits for, and the next round tries again. */
  #keepUp(): void {
    const collect = (roll: Roll) => {
      if (!this.#mayCollect) return;
      this.#collecting ??= this.#collect(roll)
        .catch(() => undefined)
        .finally(() => (this.#collecting = undefined));
    };
    this.#renewing ??= this.#renew()
      .then(collect, () => undefined)
      .finally(() => (this.#renewing = undefined));
  }

  async #collect(earlier: Roll): Promise<void> {
    const owners = await this.lists.ownersOfOpenLists();
    // An owner joins before it makes a list. So one that is absent from a roll taken after this has gone for good.
    const roll = owners.every((owner) => earlier.members[owner]) ? earlier : await this.member.renew();
    if (owners.length > 0) await this.lists.settleAsWon(roll.works);
    for (const owner of owners) {
      if (!roll.members[owner]) await this.lists.settleAsLost({ owner });
    }
    const leases = Object.values(roll.members).flatMap((member) => member?.version ?? []);
    await this.lists.deleteGarbage(Math.min(...leases));
  }
}
