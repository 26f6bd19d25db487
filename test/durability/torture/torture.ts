/** Kills a server again and again while it writes, and checks what is left. The seed decides all but the timing. */
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Repository } from '../../../src/host/repository.js';
import { startCli } from '../../support/cli.js';
import { seededRandom } from '../../support/random.js';
import { serveProcess } from '../../support/server.js';
import { WRITERS } from './writers.js';

/** The share of rounds in which the next server is killed too, while it starts and cleans up. */
const KILLED_STARTS = 0.1;

/** One writer's requests, and what the store may hold because of them. */
class Client {
  counts = { acknowledged: 0, cutAndMade: 0, cutAndNotMade: 0 };
  /** How long its last request took. */
  milliseconds = 50;
  #state;
  #unanswered;

  constructor(writer) {
    this.writer = writer;
  }

  async start(server) {
    this.#state = await this.writer.read(server);
  }

  /** Writes until the server is gone. */
  async write(server, random, { isKilled, onRequest }) {
    while (!isKilled()) {
      this.#unanswered = this.writer.plan(this.#state, random);
      onRequest(this);
      const start = performance.now();
      const response = await this.#unanswered.send(server).catch((error) => {
        if (!isKilled()) throw new Error(`${this.writer.name}: ${error.message}\n${server.output()}`);
      });
      if (!response) return;
      if (response.status >= 300) throw new Error(`${this.writer.name}: ${response.status} ${response.text}`);
      this.milliseconds = performance.now() - start;
      [this.#state, this.#unanswered] = [this.#unanswered.after, undefined];
      this.counts.acknowledged++;
    }
  }

  async check(server) {
    const found = await this.writer.read(server);
    if (isDeepStrictEqual(found, this.#state)) {
      if (this.#unanswered) this.counts.cutAndNotMade++;
    } else if (this.#unanswered && isDeepStrictEqual(found, this.#unanswered.after)) {
      this.counts.cutAndMade++;
    } else {
      throw new Error(`${this.writer.name}: an acknowledged write is lost, or one is half applied`);
    }
    [this.#state, this.#unanswered] = [found, undefined];
  }
}

/** Throws at the first fault. Gives the counts of each writer's requests. */
export async function torture({ location, kills, seed, onKill = undefined }) {
  const random = seededRandom(seed);
  const clients = WRITERS.map((writer) => new Client(writer));
  const start = performance.now();
  let server = await serveProcess(['--location', location]);
  const startMilliseconds = performance.now() - start;
  try {
    for (const client of clients) await client.start(server);
    for (let kill = 1; kill <= kills; kill++) {
      await writeAndKill(server, clients, random);
      if (random.chance(KILLED_STARTS)) await startAndKill(location, random.fraction() * startMilliseconds);
      await verify(location);
      server = await serveProcess(['--location', location]);
      for (const client of clients) await client.check(server);
      onKill?.(kill);
    }
  } finally {
    await server.stop('SIGKILL');
  }
  return Object.fromEntries(clients.map(({ writer, counts }) => [writer.name, counts]));
}

/** The kill comes at some point of one client's first, second or third request, so slow work is hit in every phase. */
async function writeAndKill(server, clients, random) {
  const [target, fraction] = [random.pick(clients), random.fraction()];
  let requestsLeft = 1 + random.below(3);
  let isKilled = false;
  let writing;
  const due = new Promise((resolve) => {
    const onRequest = (client) => {
      if (client === target && --requestsLeft === 0) resolve(sleep(fraction * client.milliseconds));
    };
    const hooks = { isKilled: () => isKilled, onRequest };
    writing = Promise.all(clients.map((client) => client.write(server, seededRandom(random.below(2 ** 31)), hooks)));
  });
  try {
    await Promise.race([due, writing]);
  } finally {
    isKilled = true;
  }
  await Promise.all([server.stop('SIGKILL'), writing]);
}

async function startAndKill(location, milliseconds) {
  const child = startCli(['serve', '--port', '0', '--location', location]);
  const closed = once(child, 'close');
  await sleep(milliseconds);
  child.kill('SIGKILL');
  await closed;
}

/** It reads the store as the kill has left it, before any writer could tidy it. */
async function verify(location) {
  const repository = await Repository.open({ location, readOnly: true, onWarning() {} });
  try {
    const { problems } = await repository.verify();
    if (problems.length > 0) throw new Error(`verify has found ${JSON.stringify(problems, undefined, 2)}`);
  } finally {
    await repository.close();
  }
}
