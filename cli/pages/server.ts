import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { InputError } from '../../formats/input-error.js';

export interface Reply {
  readonly type: string;
  readonly body: string | Uint8Array;
  readonly status?: number;
}

/** `body` is a POST's parsed JSON, which is whatever the sender chose. An InputError becomes status 400 with its message. */
export type Handler = (request: {
  readonly query: URLSearchParams;
  readonly body: unknown;
}) => Reply | Promise<Reply>;

/** Exact paths, such as 'GET /' and 'POST /rating'. Nothing else is served, so no request can name a file. */
export type Routes = Readonly<Record<string, Handler>>;

export const htmlReply = (body: string): Reply => ({ type: 'text/html; charset=utf-8', body });
export const jsonReply = (value: unknown): Reply => ({
  type: 'application/json',
  body: JSON.stringify(value),
});
const refusal = (status: number, error: string): Reply => ({ ...jsonReply({ error }), status });

const MAX_BODY_BYTES = 2 << 20;
const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self' 'unsafe-inline' 'wasm-unsafe-eval' blob:; style-src 'unsafe-inline'; " +
    "connect-src 'self' blob: data:; img-src data:; media-src 'self' blob:; worker-src 'self' blob:; frame-ancestors 'none'",
};

async function jsonBody(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > MAX_BODY_BYTES) throw new InputError('The request is too large.');
  try {
    return JSON.parse(Buffer.concat(chunks).toString() || 'null');
  } catch {
    throw new InputError('The request is not JSON.');
  }
}

async function answer(request: IncomingMessage, routes: Routes): Promise<Reply> {
  const { host = '', origin, 'sec-fetch-site': site, 'sec-fetch-mode': mode } = request.headers;
  // Another site can reach a loopback port through the user's browser, even under a name of its own.
  const ours = ['127.0.0.1', 'localhost'].some((name) => host === `${name}:${request.socket.localPort}`);
  const foreign =
    (site === 'cross-site' || site === 'same-site') && !(mode === 'navigate' && request.method === 'GET');
  if (!ours || foreign || (origin !== undefined && origin !== `http://${host}`))
    return refusal(403, 'Only this page may use this server.');

  const [path, query] = (request.url ?? '').split(/\?(.*)/s);
  const route = `${request.method === 'HEAD' ? 'GET' : request.method} ${path}`;
  if (!Object.hasOwn(routes, route)) return refusal(404, 'There is no such page.');
  try {
    return await routes[route]({
      query: new URLSearchParams(query),
      body: request.method === 'POST' ? await jsonBody(request) : undefined,
    });
  } catch (error) {
    if (error instanceof InputError) return refusal(400, error.message);
    const message = error instanceof Error ? error.message : String(error);
    console.error(`error: ${message}`);
    return refusal(500, message);
  }
}

/** Serves on loopback until the process ends, or `close` is called. Port 0 is any free one. */
export function serve(routes: Routes, port = 0): Promise<{ url: string; close: () => void }> {
  if (!Number.isInteger(port) || port < 0 || port > 65535)
    throw new InputError(`--port: found ${port}, expected a whole number up to 65535.`);
  const server = createServer((request, response) => {
    void answer(request, routes).then(({ status = 200, type, body }) =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body),
    );
  });
  return new Promise((resolve, reject) => {
    server.on('error', ({ code }: NodeJS.ErrnoException) => {
      reject(
        new InputError(
          `--port: ${port} ${code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${code})`}. Choose another, or leave it out.`,
        ),
      );
    });
    server.listen(port, '127.0.0.1', () => {
      resolve({
        url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
        close: () => server.close().closeAllConnections(),
      });
    });
  });
}
