/**
 * The script that starts a worker. From source it lies beside the `caller` and brings a loader for
 * TypeScript. The bundle has one for each of its entries.
 */
export function workerEntry(caller: string, names: { source: string; bundled: string }): URL {
  return new URL(caller.endsWith('.ts') ? names.source : names.bundled, caller);
}
