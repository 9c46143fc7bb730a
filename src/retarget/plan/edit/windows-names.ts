import { parseStoredPath } from '../../../paths/stored-path.ts';

const MAX_PATH_LENGTH = 32_767;
const MAX_NAME_LENGTH = 255;
const FORBIDDEN = /[<>:"|?*]|[^ -\uffff]/;
/** Also ahead of an extension. */
const DEVICE = /^(?:con|prn|aux|nul|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;

/**
 * Why Windows could not have this path, or null. Names that `old` has too are the scene's own
 * business: renderers have tokens that we do not know.
 */
export function whyInvalid(stored: string, old: string): string | null {
  if (stored.length > MAX_PATH_LENGTH) return `The path has over ${MAX_PATH_LENGTH} characters.`;
  const { kind, root, segments } = parseStoredPath(stored);
  if (kind === 'empty') return 'The path would be empty.';
  if (kind === 'url') return null;
  const kept = new Set(['..', ...parseStoredPath(old).segments]);
  const names = segments.filter((name) => !kept.has(name));
  return (
    (kind === 'unc' ? whyForbidden(root) : null) ??
    whyNotNames(names.map((name) => name.replace(/<[^<>]+>/g, '0')))
  );
}

/** Why Windows could not give a file or a folder one of these names, or null. */
export function whyNotNames(names: readonly string[]): string | null {
  return names.map(whyNotName).find(Boolean) ?? null;
}

function whyNotName(name: string): string | null {
  if (name.length > MAX_NAME_LENGTH) {
    return `Windows allows no name of over ${MAX_NAME_LENGTH} characters.`;
  }
  if (DEVICE.test(name)) return `Windows takes "${name}" for a device.`;
  if (/[. ]$/.test(name)) return `Windows drops the dot or space at the end of "${name}".`;
  return whyForbidden(name);
}

function whyForbidden(text: string): string | null {
  const bad = FORBIDDEN.exec(text);
  return bad && `Windows allows no ${JSON.stringify(bad[0])} in a path.`;
}
