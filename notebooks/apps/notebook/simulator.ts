import { Lane } from './lane.js';
import type { DriverResponse, Finished, Job, Progress, Request } from './protocol.js';

/** A run waits this long after the response, so that it does not compete with a slider in motion. */
const SETTLE_MS = 150;

export interface Listener {
  /** `current` is false if the text has changed since; a slider in motion still wants it drawn. */
  response(response: DriverResponse, current: boolean): void;
  problem(message: string): void;
  /** Without these two, nothing is run. */
  progress?(progress: Progress): void;
  finished?(finished: Finished): void;
}

/** Works out the response at once in one worker, and then the run in another, so that neither waits for the other. */
export function simulator(listener: Listener): (job: Job) => void {
  let latest: Request | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const runs = new Lane((answer) => {
    if (answer.kind === 'progress') listener.progress?.(answer);
    if (answer.kind === 'finished') listener.finished?.(answer);
    if (answer.kind === 'problem') listener.problem(answer.message);
  });
  const responses = new Lane((answer, request) => {
    if (answer.kind === 'response') listener.response(answer, request === latest);
    if (request !== latest) return;
    if (answer.kind === 'problem') listener.problem(answer.message);
    else if (listener.finished) {
      timer = setTimeout(() => runs.ask({ ...request, task: 'run' }), SETTLE_MS);
    }
  });
  if (listener.finished) runs.warmUp();

  return (job) => {
    clearTimeout(timer);
    runs.cancel();
    latest = { ...job, task: 'response' };
    responses.ask(latest);
  };
}
