import type { ByteSource } from '../maxfile/compound/types.ts';
import { extensionOf } from '../text/extension.ts';

/** The file that a reader is given. */
export interface SourceFile {
  path: string;
  name: string;
  /** For text without a mark of its encoding. */
  codePage: string | null;
  /** Its bytes, where the caller has opened it already. Readers get them with `openSource`. */
  source?: ByteSource | undefined;
}

/** Which files a reader takes, and the kind of facts that it gives. */
export interface Format<Kind extends string, Facts> {
  kind: Kind;
  /** In lower case, without the dot. */
  extensions: readonly string[];
  /** Whole names, in lower case. */
  fileNames?: readonly string[];
  /** Loads its parser on first use, so that asking about a name stays cheap. */
  read(file: SourceFile): Promise<Facts>;
}

export function takes(format: Format<string, unknown>, name: string): boolean {
  return (
    format.extensions.includes(extensionOf(name)) ||
    (format.fileNames?.includes(name.toLowerCase()) ?? false)
  );
}
