/** One OpenSearch node on loopback, with all its files in a temporary folder. */
import { execFileSync } from 'node:child_process';
import { cp, mkdir, mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { freePort, programOnPath, startProcess } from './processes.js';

/** It takes long to start, so TRIMARAN_TEST_OPENSEARCH may name one that is running. */
export async function startOpenSearch() {
  const running = process.env.TRIMARAN_TEST_OPENSEARCH;
  if (running) return { url: running, stop: async () => {} };

  const program = programOnPath('opensearch');
  const home = dirname(dirname(await realpath(program)));
  const folder = await mkdtemp(join(tmpdir(), 'trimaran-opensearch-'));
  const port = await freePort();
  await configure(home, folder, port);
  const env = {
    PATH: process.env.PATH,
    OPENSEARCH_JAVA_HOME: process.env.OPENSEARCH_JAVA_HOME ?? join(dirname(program), '../lib/jvm'),
    OPENSEARCH_PATH_CONF: join(folder, 'config'),
    OPENSEARCH_TMPDIR: folder,
    OPENSEARCH_JAVA_OPTS: '-Xms512m -Xmx512m -XX:TieredStopAtLevel=1',
  };
  const [command, ...args] = [...asUnprivilegedUser(folder), program];
  const server = startProcess(command, args, { env, cwd: folder });
  const url = `http://127.0.0.1:${port}`;
  const stop = async () => {
    await server.kill();
    await rm(folder, { recursive: true, force: true });
  };
  try {
    await server.until(async () => (await fetch(`${url}/_cluster/health?wait_for_status=yellow`)).ok);
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, stop };
}

async function configure(home, folder, port) {
  // It does not start without this folder, which conda-forge's package lacks.
  await mkdir(join(home, 'plugins'), { recursive: true });
  await mkdir(join(folder, 'logs'));
  await cp(join(home, 'config'), join(folder, 'config'), { recursive: true });
  const jvmOptions = join(folder, 'config/jvm.options');
  await writeFile(
    jvmOptions,
    (await readFile(jvmOptions, 'utf8')).replace(/(?<=[=:])(logs\/|data$)/gm, `${folder}/$1`),
  );
  const settings = {
    'network.host': '127.0.0.1',
    'http.port': port,
    'transport.port': await freePort(),
    'discovery.type': 'single-node',
    'path.data': join(folder, 'data'),
    'path.logs': join(folder, 'logs'),
    'cluster.routing.allocation.disk.threshold_enabled': false,
  };
  const lines = Object.entries(settings).map(([name, value]) => `${name}: ${value}\n`);
  await writeFile(join(folder, 'config/opensearch.yml'), lines.join(''));
}

/** OpenSearch refuses to run as root. */
function asUnprivilegedUser(folder) {
  if (process.getuid() !== 0) return [];
  const group = execFileSync('id', ['-g', 'nobody'], { encoding: 'utf8' }).trim();
  execFileSync('chown', ['-R', `nobody:${group}`, folder]);
  return ['setpriv', '--reuid=nobody', `--regid=${group}`, '--clear-groups'];
}
