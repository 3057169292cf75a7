const GRACE_MS = 2000;

let tidy: (() => Promise<void>) | undefined;

/** Runs `work`. If a signal ends the process meanwhile, `onInterrupt` gets a moment first. */
export async function interruptible<T>(work: Promise<T>, onInterrupt: () => Promise<void>): Promise<T> {
  tidy = onInterrupt;
  try {
    return await work;
  } finally {
    tidy = undefined;
  }
}

/** Exiting, unlike dying of the signal, lets half-written results be cleared away. A second signal does not wait. */
export function exitOnSignals(): void {
  for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    process.on(signal, () => {
      const [pending, exit] = [tidy, (): never => process.exit(code)];
      tidy = undefined;
      if (!pending) return exit();
      setTimeout(exit, GRACE_MS);
      return void pending().then(exit, exit);
    });
  }
}
