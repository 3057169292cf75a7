import { request } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { htmlReply, jsonReply, serve } from '../../cli/pages/server.js';

async function started() {
  const { url, close } = await serve({
    'GET /': () => htmlReply('page'),
    'POST /echo': ({ body }) => jsonReply(body),
  });
  onTestFinished(close);
  const { port } = new URL(url);
  const ask = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      request({ host: '127.0.0.1', port, path, ...options }, async (response) =>
        resolve([response.statusCode, (await response.toArray()).join('')]),
      )
        .on('error', reject)
        .end(body);
    });
  return { url, port, ask };
}

it('serves its routes on loopback, to its own page', async () => {
  const { url, ask } = await started();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await ask('/?a=1')).toEqual([200, 'page']);
  expect(await ask('/echo', { method: 'POST', body: '{"a":1}', headers: { origin: url } })).toEqual([
    200,
    '{"a":1}',
  ]);
  expect(await ask('/echo', { method: 'POST', body: '{' })).toEqual([
    400,
    '{"error":"The request is not JSON."}',
  ]);
});

it.each([
  { host: 'example.org' },
  { origin: 'http://example.org' },
  { origin: 'null' },
  { 'sec-fetch-site': 'cross-site' },
])('refuses the headers %j', async (headers) => {
  expect((await (await started()).ask('/', { headers }))[0]).toBe(403);
});

it.each(['/package.json', '/../package.json', '/echo'])('has no %s', async (path) => {
  expect((await (await started()).ask(path))[0]).toBe(404);
});

it('says so when its port is taken', async () => {
  const { port } = await started();
  await expect(serve({}, Number(port))).rejects.toThrow(`--port: ${port} is in use`);
});
