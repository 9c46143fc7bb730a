import { readUpTo } from '../../maxfile/compound/source.ts';
import { FormatError } from '../../maxfile/problem.ts';
import type { DocumentFacts } from '../document.ts';
import { overLimit } from '../documents/findings.ts';
import { parseOrSearch, readDocument, searchAll, type OpenDocument } from '../documents/read.ts';
import { decoded } from '../documents/text-stream.ts';
import { bytesOf } from '../open-source.ts';
import type { SourceFile } from '../format.ts';
import { CRATE_MAGIC, crateTokens, damaged, type ReadBytes } from './crate.ts';
import { usdSyntax } from './syntax.ts';

const ZIP_MEMBER = 'PK\x03\x04';
const MEMBER_HEADER_BYTES = 30;
const MAX_MEMBERS = 10_000;
const MAX_STRINGS_MIB = 256;

/** The bytes say which of the three kinds a file is: `.usd` can be text or binary. */
export async function readUsd(file: SourceFile): Promise<DocumentFacts> {
  const members = new Set<string>();
  const facts = await readDocument(file, async (document) => {
    const magic = document.head.toString('latin1', 0, 8);
    if (magic !== CRATE_MAGIC && !magic.startsWith(ZIP_MEMBER)) {
      return parseOrSearch(document, usdSyntax);
    }
    document.found.fallShort('NAMES_ONLY');
    const whole = { name: '', start: 0, size: document.source.size };
    let strings = 0;
    for (const layer of magic === CRATE_MAGIC ? [whole] : membersOf(document)) {
      members.add(layer.name);
      if (layer !== whole && !/\.(?:usd[acz]?|mtlx|mdl)$/i.test(layer.name)) continue;
      strings += await searchLayer(document, layer);
      if (strings > MAX_STRINGS_MIB * 2 ** 20) throw overLimit(`${MAX_STRINGS_MIB} MiB of strings`);
    }
  });
  // What a package holds itself is no sign that a file beside it is used.
  return { ...facts, names: facts.names.filter((name) => !members.has(name.replace(/^\.\//, ''))) };
}

interface Member {
  name: string;
  start: number;
  size: number;
}

/** Gives the number of bytes that it inflated. */
async function searchLayer(document: OpenDocument, { start, size }: Member): Promise<number> {
  const read = reader(document, start, size);
  if (read(0, Math.min(size, 8)).toString('latin1') !== CRATE_MAGIC) {
    await searchAll(decoded(bytesOf(document.file, start, size), 'utf-8', false), document.found);
    return 0;
  }
  const tokens = crateTokens(read);
  for (let at = 0; at < tokens.length; at++) if (tokens[at] === 0) tokens[at] = 0x0a;
  document.found.search(tokens.toString());
  return tokens.length;
}

/** A package is a zip archive without compression, and USD itself walks it from the start. */
function* membersOf(document: OpenDocument): Generator<Member> {
  const { source } = document;
  const read = reader(document, 0, source.size);
  for (let at = 0, count = 0; read(at, 4).toString('latin1') === ZIP_MEMBER; count++) {
    if (count === MAX_MEMBERS) throw overLimit(`${MAX_MEMBERS} members`);
    const header = read(at, MEMBER_HEADER_BYTES);
    // Encrypted, with its size after the data, or compressed.
    if (header.readUInt16LE(6) & 0b1001 || header.readUInt16LE(8) !== 0) {
      throw new FormatError(
        'DOCUMENT_DAMAGED',
        'The package is compressed, which USDZ does not allow.',
      );
    }
    const name = read(at + MEMBER_HEADER_BYTES, header.readUInt16LE(26));
    const start = at + MEMBER_HEADER_BYTES + name.length + header.readUInt16LE(28);
    const size = header.readUInt32LE(18);
    yield { name: name.toString(), start, size };
    at = start + size;
  }
}

function reader({ source }: OpenDocument, start: number, size: number): ReadBytes {
  return (position, length) => {
    const fits = position + length <= Math.min(size, source.size - start);
    const bytes = fits ? readUpTo(source, start + position, length) : null;
    if (bytes?.length !== length) throw damaged('it points past its own end');
    return bytes;
  };
}
