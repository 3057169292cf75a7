// The Web Worker: the same simulator as the command's, one request at a time.
import { InputError } from '../../../../formats/input-error.js';
import { readScenario } from '../../../../sim/scenario/read.js';
import type { Answer, Request } from '../protocol.js';
import { fileReader } from './files.js';
import { driverResponse } from './response.js';
import { run } from './run.js';

let stop = new AbortController();

const send = (answer: Answer): void => postMessage(answer);

async function answer(request: Request): Promise<Answer> {
  try {
    const config = readScenario(request.text, request.name);
    const readFile = fileReader(request);
    if (request.task === 'response') return { kind: 'response', ...(await driverResponse(config, readFile)) };
    const finished = await run(config, readFile, stop.signal, (progress) =>
      send({ kind: 'progress', ...progress }),
    );
    return { kind: 'finished', ...finished };
  } catch (error) {
    if (stop.signal.aborted) return { kind: 'cancelled' };
    if (error instanceof InputError) return { kind: 'problem', message: error.message };
    console.error(error);
    return { kind: 'problem', message: `The simulator failed: ${String(error)}` };
  }
}

addEventListener('message', ({ data }: MessageEvent<Request | 'cancel'>) => {
  if (data === 'cancel') return stop.abort();
  stop = new AbortController();
  void answer(data).then(send);
});
// A request sent while the WebAssembly loads would be lost.
postMessage('ready');
