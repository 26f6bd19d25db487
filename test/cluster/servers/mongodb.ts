import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MongoClient } from 'mongodb';
import { freePort, programOnPath, startProcess } from './processes.js';

const ON_LOOPBACK = ['--bind_ip', '127.0.0.1', '--nounixsocket', '--quiet'];
/** So that a test can make a command fail. */
const WITH_FAIL_POINTS = ['--setParameter', 'enableTestCommands=1'];

let databases = 0;

export async function adminCommand(host, command) {
  const client = new MongoClient(`mongodb://${host}`, { directConnection: true, serverSelectionTimeoutMS: 5000 });
  try {
    return await client.db('admin').command(command);
  } finally {
    await client.close();
  }
}

async function startMember(name, role) {
  const folder = mkdtempSync(join(tmpdir(), 'trimaran-mongodb-'));
  const port = await freePort();
  const args = ['--port', `${port}`, '--dbpath', folder, '--replSet', name, '--wiredTigerCacheSizeGB', '0.5'];
  const server = startProcess(programOnPath('mongod'), [...args, ...role, ...ON_LOOPBACK, ...WITH_FAIL_POINTS]);
  const host = `127.0.0.1:${port}`;
  const stop = () => server.kill().then(() => rmSync(folder, { recursive: true, force: true }));
  await server.until(() => adminCommand(host, { hello: 1 }));
  return { ...server, host, stop };
}

/** `newAddress` names an empty database each time. */
export async function startReplicaSet({ size = 3, name = 'set', role = [] } = {}) {
  const members = await Promise.all(Array.from({ length: size }, () => startMember(name, role)));
  const hosts = members.map(({ host }) => host);
  const configuration = {
    _id: name,
    members: hosts.map((host, _id) => ({ _id, host })),
    settings: { electionTimeoutMillis: 4000 },
  };
  await adminCommand(hosts[0], { replSetInitiate: configuration });

  async function primary() {
    const isPrimary = async (member) => (await adminCommand(member.host, { hello: 1 })).isWritablePrimary;
    const answers = await Promise.all(members.map((member) => isPrimary(member).catch(() => false)));
    return members[answers.indexOf(true)];
  }
  await members[0].until(primary);
  return {
    seedList: `${name}/${hosts}`,
    primary,
    newAddress: () => `mongodb://${hosts}/store${++databases}?replicaSet=${name}`,
    stop: () => Promise.all(members.map((member) => member.stop())),
  };
}

/** Two shards of one member each, behind one router. */
export async function startShardedCluster() {
  const sets = await Promise.all([
    startReplicaSet({ size: 1, name: 'config', role: ['--configsvr'] }),
    startReplicaSet({ size: 1, name: 'first', role: ['--shardsvr'] }),
    startReplicaSet({ size: 1, name: 'second', role: ['--shardsvr'] }),
  ]);
  const [config, ...shards] = sets;
  const port = await freePort();
  const host = `127.0.0.1:${port}`;
  const args = ['--port', `${port}`, '--configdb', config.seedList, ...ON_LOOPBACK];
  const router = startProcess(programOnPath('mongos'), args);
  for (const { seedList } of shards) await router.until(() => adminCommand(host, { addShard: seedList }));
  return {
    newAddress: () => `mongodb://${host}/store${++databases}`,
    stop: () => Promise.all([router.kill(), ...sets.map((set) => set.stop())]),
  };
}
