/** Windows has no SIGTERM. It sends SIGBREAK for Ctrl+Break, and SIGHUP when the console closes. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;
/** npm and tsx pass on a Ctrl+C that the process has already had from the terminal. */
const ECHO_MS = 1000;

/** Fires at the first signal to stop. A later one ends the process at once. */
export function stopSignal(): { signal: AbortSignal; stopped: Promise<void> } {
  const stop = new AbortController();
  const stopped = new Promise<void>((resolve) => {
    const listener = () => {
      stop.abort();
      resolve();
      setTimeout(
        () => STOP_SIGNALS.forEach((name) => process.off(name, listener)),
        ECHO_MS,
      ).unref();
    };
    for (const name of STOP_SIGNALS) process.on(name, listener);
  });
  return { signal: stop.signal, stopped };
}
