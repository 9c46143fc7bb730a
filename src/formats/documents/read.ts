import { readUpTo } from '../../maxfile/compound/source.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { FormatError } from '../../maxfile/problem.ts';
import type { DocumentFacts } from '../document.ts';
import { endsPastAscii } from '../file-names.ts';
import type { SourceFile } from '../format.ts';
import { bytesOf, openSource } from '../open-source.ts';
import { standInProblem } from '../../maxfile/stand-in.ts';
import { assumedCodePage } from '../text-file.ts';
import { Findings } from './findings.ts';
import { END_BYTES, searchBytes, searchEnds } from './search-binary.ts';
import { nameSearch } from './search-text.ts';
import { SyntaxFault, type Syntax } from './syntax.ts';
import * as stream from './text-stream.ts';
import { slide, type Pieces } from './window.ts';

/** A document while it is being read. */
export interface OpenDocument {
  file: SourceFile;
  source: ByteSource;
  head: Buffer;
  found: Findings;
}

/** Opens a file for `read`. One that cannot be read to its end is `UNREAD`, and keeps its finds. */
export async function readDocument(
  file: SourceFile,
  read: (document: OpenDocument) => Promise<void> | void,
): Promise<DocumentFacts> {
  const source = openSource(file);
  try {
    const head = readUpTo(source, 0, stream.HEAD_BYTES);
    const problem = standInProblem(head);
    if (problem) {
      const coverage = head.length === 0 ? 'FOLLOWED' : 'UNREAD';
      return { coverage, paths: [], names: [], problems: [problem] };
    }
    const document = { file, source, head, found: new Findings() };
    try {
      await read(document);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      document.found.fallShort('UNREAD', error);
    }
    return document.found.facts();
  } finally {
    source.close();
  }
}

/**
 * Parses a file that is in `syntax`. Any other is searched for names, and is `NAMES_ONLY` if it
 * has any.
 */
export async function parseOrSearch(document: OpenDocument, syntax?: Syntax): Promise<void> {
  const { file, source } = document;
  const isPacked = stream.isGzip(document.head);
  const bytes = () => (isPacked ? stream.inflatedBytesOf : bytesOf)(file);
  const head = isPacked ? await firstBytes(bytes(), stream.HEAD_BYTES) : document.head;
  const { text, encoding } = stream.sniff(head);
  const known = text !== null && syntax?.recognises(text) ? syntax : undefined;

  if (text === null) {
    if (isPacked) searchBytes(await firstBytes(bytes(), END_BYTES), document.found, file.codePage);
    else searchEnds(source, document.found, file.codePage);
  } else {
    const readAs = (name: string, mustBeUtf8: boolean) => {
      const pieces = () => stream.decoded(bytes(), name, mustBeUtf8);
      document.found = new Findings();
      return known ? parse(pieces, known, document.found) : searchAll(pieces(), document.found);
    };
    try {
      await readAs(encoding.name, encoding.name === 'utf-8');
    } catch (error) {
      if (!(error instanceof stream.NotUtf8)) throw error;
      const { name, assumed } = stream.codePageOf(file, text);
      await readAs(name, false);
      const { paths, names } = document.found.facts();
      const isAffected =
        paths.some(({ storedPath }) => /[^ -~]/.test(storedPath)) || names.some(endsPastAscii);
      if (assumed && isAffected) {
        document.found.problems.push(assumedCodePage(file.path));
      }
    }
  }
  if (!known && document.found.facts().names.length > 0) document.found.fallShort('NAMES_ONLY');
}

export async function parse(pieces: () => Pieces, syntax: Syntax, found: Findings): Promise<void> {
  try {
    await slide(pieces(), syntax.parser(found), syntax.lookahead);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    found.fallShort('NAMES_ONLY', error);
    // From the start, since a stray quote shows only some way after the text that it hid.
    await searchAll(pieces(), found);
  }
}

export function searchAll(pieces: Pieces, found: Findings): Promise<void> {
  return slide(
    pieces,
    nameSearch((text) => found.search(text)),
  );
}

async function firstBytes(pieces: AsyncIterable<Buffer>, length: number): Promise<Buffer> {
  const taken: Buffer[] = [];
  let size = 0;
  for await (const piece of pieces) {
    taken.push(piece);
    size += piece.length;
    if (size >= length) break;
  }
  return Buffer.concat(taken, Math.min(size, length));
}
