import { messageOf } from '../../errors.ts';
import { FormatError } from '../../maxfile/problem.ts';
import { MANIFEST_VERSION, manifestSchema, type Manifest } from './schema.ts';
import { checkSize } from './size.ts';

const NAMED_ISSUES = 3;

/** Throws a `FormatError`: `MANIFEST_INVALID` or `MANIFEST_TOO_NEW`. */
export function parseManifest(text: string): Manifest {
  checkSize(text.length);
  const json = parseJson(text);
  const version = (json as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && Number.isInteger(version) && version > MANIFEST_VERSION) {
    const message = `it is of version ${version}, and this scenetrace reads up to ${MANIFEST_VERSION}`;
    throw new FormatError('MANIFEST_TOO_NEW', message);
  }
  const { data, error } = manifestSchema.safeParse(json);
  if (data) return data;
  const issues = error.issues
    .slice(0, NAMED_ISSUES)
    .map(({ path, message }) => `${path.join('.') || 'top level'}: ${message.slice(0, 200)}`);
  throw invalid(`it does not follow the schema (${issues.join('; ')})`);
}

function parseJson(text: string): unknown {
  try {
    // Trimming also takes a byte-order mark off a stream's text.
    return JSON.parse(text.trim());
  } catch (error) {
    throw invalid(`it is not JSON (${messageOf(error).replace(/\s+/g, ' ')})`);
  }
}

function invalid(cause: string): FormatError {
  return new FormatError('MANIFEST_INVALID', cause);
}
