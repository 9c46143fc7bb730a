const steps: (() => unknown)[] = [];

/** Runs after the current test file and its own hooks, latest first. */
export function onFileFinished(step: () => unknown): void {
  steps.push(step);
}

export async function cleanUpFile(): Promise<void> {
  for (const step of steps.splice(0).reverse()) await step();
}
