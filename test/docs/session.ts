/** What a reader of one page has: a clone with the demo's store in `data`, and at most one server. */
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cli } from '../support/cli.js';
import { serve } from '../support/server.js';
import { PROJECT } from './pages.js';

const LOCAL_SERVER = /^http:\/\/127\.0\.0\.1:\d+/;

export class Session {
  /** Files that every command is given, as if they were built in. */
  plugins = [];
  #server;
  #serveCall = { args: ['--location', 'data'], env: {} };
  #hasServed = false;

  constructor(folder, demoStore = undefined) {
    this.folder = folder;
    for (const name of ['examples', 'models', 'docs']) symlinkSync(join(PROJECT, name), join(folder, name));
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(PROJECT, join(folder, 'node_modules', 'trimaran'));
    if (demoStore) cpSync(demoStore, join(folder, 'data'), { recursive: true });
  }

  /** `trimaran ARGS`. The address of a server stands for this session's, which has a free port. */
  async trimaran(args, { input = '', env = {} } = {}) {
    if (args[0] === 'serve') return this.#serve(args.slice(1), env);
    if (args.includes('--location')) await this.stopServer();
    const aimed = [];
    for (const arg of args) aimed.push(LOCAL_SERVER.test(arg) ? arg.replace(LOCAL_SERVER, await this.url()) : arg);
    for (const plugin of this.plugins) aimed.push('--plugin', plugin);
    return cli(aimed, { input, env, cwd: this.folder });
  }

  /** Goes to the store that the page last served, or else to `data`. */
  async sparql(command, text) {
    const target = this.#hasServed ? ['--endpoint', `${await this.url()}/sparql`] : ['--location', 'data'];
    return this.trimaran([command, ...target], { input: text, env: this.#serveCall.env });
  }

  /** The server starts again when it is next needed, so a saved model is in force without any waiting. */
  async save(name, text) {
    await this.stopServer();
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${text}\n`);
  }

  async url() {
    const { args, env } = this.#serveCall;
    this.#server ??= await serve([...args, '--port', '0'], { env, cwd: this.folder });
    return this.#server.url;
  }

  async stopServer() {
    await this.#server?.stop();
    this.#server = undefined;
  }

  async #serve(args, env) {
    await this.stopServer();
    this.#serveCall = { args, env };
    this.#hasServed = true;
    await this.url();
    return { status: 0, stdout: 'listening on http://127.0.0.1:1234\n', stderr: '' };
  }
}
