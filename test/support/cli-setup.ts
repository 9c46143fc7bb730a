import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { bundle } from '../../scripts/bundle/bundle.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** The command, as one script for Node. */
    cliBundle: string;
    /** Where it keeps its compiled code, in place of the developer's cache folder. */
    cliCache: string;
  }
}

const ROOT = join(import.meta.dirname, '../..');

/**
 * Vitest's global setup: the command as it is installed, but without the dashboard. Each run builds
 * its own, so it is never stale.
 */
export default async function setup(project: TestProject) {
  // Inside the checkout, where Node finds the packages that are left out.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.cache', 'test-cli-'));
  copyFileSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  // esbuild prints the errors. Tests that start the command then fail, and the others still run.
  const build = async () => {
    rmSync(join(folder, 'dist'), { recursive: true, force: true });
    await bundle(join(folder, 'dist/cli')).catch(() => undefined);
  };
  await build();
  project.onTestsRerun(build);
  project.provide('cliBundle', join(folder, 'dist/cli/main.js'));
  project.provide('cliCache', join(folder, 'cache'));
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
