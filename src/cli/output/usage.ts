import type { UsageFragment } from '../generated/operations.ts';

/** A file's verdict as JSON has it. */
export function usageData({ verdict, evidence }: UsageFragment) {
  return {
    verdict,
    evidence: evidence.nodes.map(({ kind, by, text, description }) => ({
      kind,
      by: by?.path ?? null,
      text,
      description,
    })),
  };
}

/** Without what concerns every file, which is told once for the whole answer. */
export function ownEvidence(
  { evidence }: UsageFragment,
  caveats: readonly { message: string }[],
): string[] {
  const general = new Set(caveats.map(({ message }) => message));
  return evidence.nodes
    .map(({ description }) => description)
    .filter((description) => !general.has(description));
}
