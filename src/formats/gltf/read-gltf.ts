import { FormatError } from '../../maxfile/problem.ts';
import type { DocumentFacts } from '../document.ts';
import { parse, parseOrSearch, readDocument } from '../documents/read.ts';
import { decoded } from '../documents/text-stream.ts';
import { bytesOf } from '../open-source.ts';
import type { SourceFile } from '../format.ts';
import { gltfSyntax } from './syntax.ts';

/** In both versions of GLB, after the JSON's length and its type. */
const JSON_START = 20;

export function readGltf(file: SourceFile): Promise<DocumentFacts> {
  return readDocument(file, async (document) => {
    const { head, source, found } = document;
    if (head.toString('latin1', 0, 4) !== 'glTF') return parseOrSearch(document, gltfSyntax);
    const length = head.length < JSON_START ? 0 : head.readUInt32LE(12);
    const pieces = () => decoded(bytesOf(file, JSON_START, length), 'utf-8', false);
    await parse(pieces, gltfSyntax, found);
    for (const path of found.paths) path.line = null;
    if (length === 0 || JSON_START + length > source.size) {
      throw new FormatError('TRUNCATED', 'The file ends inside its JSON.');
    }
  });
}
