import { Observable } from 'rxjs';

/** How long the simulation may hold the thread before signals, messages and repaints get their turn. */
const SLICE_MS = 50;
const FRAMES_BETWEEN_LOOKS = 1024;

/** Emits block starts as fast as they are consumed. */
export function freeRunningClock(totalFrames: number, blockSamples: number): Observable<number> {
  return new Observable((subscriber) => {
    let start = 0;
    const slice = (): void => {
      const deadline = performance.now() + SLICE_MS;
      while (start < totalFrames && !subscriber.closed) {
        subscriber.next(start);
        start += blockSamples;
        if (start % FRAMES_BETWEEN_LOOKS < blockSamples && performance.now() > deadline)
          return void setTimeout(slice);
      }
      subscriber.complete();
    };
    slice();
  });
}
