import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { describe, onTestFinished } from 'vitest';
import { scratch } from './cli.js';
import { launch } from './process.js';

/** Tests with a real Redis server: skipped, visibly, without one, but never in CI. */
export const describeWithRedis = describe.skipIf(
  !process.env.CI && spawnSync('redis-server', ['--version']).status !== 0,
);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A server of the test's own, on loopback, with a client to look into it. */
export async function startRedis(password) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''];
  const server = launch('redis-server', password ? [...args, '--requirepass', password] : args, scratch());
  await server.says('Ready to accept connections');
  const client = new Redis({
    host: '127.0.0.1',
    port,
    password,
    retryStrategy: null,
    maxRetriesPerRequest: null,
  });
  client.on('error', () => undefined);
  onTestFinished(() => client.disconnect());
  const login = password ? `:${encodeURIComponent(password)}@` : '';
  return { server, client, port, url: `redis://${login}127.0.0.1:${port}` };
}
